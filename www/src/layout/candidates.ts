// The ways in which one piece could be drawn, before anything is known of its pane.

import { bent } from "./bend";
import { tangle } from "./faults";
import { cheapest, clamp, distance, ORIGIN, type Point } from "./geometry";
import { gridCandidates } from "./grid";
import { layerCandidates } from "./layers";
import { type Candidate, isGrid, type Piece } from "./pieces";
import { Stress } from "./stress";
import { isBushyTree } from "./tree";
import { turnedAcross } from "./turn";
import { untangled } from "./untangle";

export interface Rated extends Candidate {
  /** Its crossings, and what else speaks against it in any pane. */
  cost: number;
}

const COST = {
  /** Layers show which way a graph runs, unless edges point back. */
  stressWithoutCycles: 1.6,
  edgeBackInLayers: 0.5,
  down: 0.7,
  /** A reader looks for the initial state at the edge of a figure. */
  startEnclosed: 2,
  /** For each unit of stress that untangling adds. */
  stress: 14,
  /** The rows and columns of a grid mean something, and its crossings are regular. */
  method: { layers: 0, stress: 0, grid: -0.5, transposed: -0.5, row: -0.6, folded: 1.1 },
  gridFactor: 0.4,
};

/** Stress layout starts anew so many times, or as often as the work on pairs of nodes allows. */
const MOST_STARTS = 12;
const PAIRS_FOR_ALL_STARTS = 7000;
/** Likewise for untangling, which is not tried for more links. */
const LINKS_FOR_ALL_UNTANGLING = 160;
const MOST_LINKS_TO_UNTANGLE = 48;
/** Layers are not tried for more links, or where cycles close more often than once for so many nodes. */
const MOST_LINKS_IN_LAYERS = 130;
const NODES_FOR_A_CYCLE = 3;

/** With more nodes, nothing else is tried for a tree, or where layers or a grid have no fault. */
const LARGE = 40;
const USUAL_EDGES_FOR_A_NODE = 1.8;
const MOST_GROWTH = 1.3;

/** The links that close a cycle of three nodes or more. */
function linksBack({ nodes, links }: Piece): number {
  const [open, done] = [new Set<number>(), new Set<number>()];
  const search = (node: number): number => {
    if (open.has(node)) return 1;
    if (done.has(node)) return 0;
    open.add(node);
    const count = links.reduce((sum, { from, to }) => sum + (from === node ? search(to) : 0), 0);
    open.delete(node);
    done.add(node);
    return count;
  };
  return nodes.reduce((sum, _, node) => sum + search(node), 0);
}

function isRing({ nodes, links }: Piece): boolean {
  const [sources, targets] = [new Set(links.map(({ from }) => from)), new Set(links.map(({ to }) => to))];
  return [links.length, sources.size, targets.size].every((count) => count === nodes.length);
}

/** Whether the other nodes leave the first one less than a third of its horizon in one stretch. */
function isStartEnclosed([start = ORIGIN, ...others]: Point[]): boolean {
  const angles = others.map(([x, y]) => Math.atan2(y - start[1], x - start[0])).sort((one, other) => one - other);
  return angles.every((angle, at) => (angles[at + 1] ?? angles[0]! + 2 * Math.PI) - angle < (2 * Math.PI) / 3);
}

function faultsOf(piece: Piece, points: Point[]): number {
  return tangle(piece, points) + (isStartEnclosed(points) ? COST.startEnclosed : 0);
}

/** The layout of least stress that has fewest crossings and, if it has any, the best one that can be had without. */
function stressLayouts(piece: Piece, stress: Stress): Point[][] {
  const starts = Math.min(Math.ceil(PAIRS_FOR_ALL_STARTS / piece.nodes.length ** 2), MOST_STARTS);
  const cost = (points: Point[]): number => tangle(piece, points) + stress.of(points);
  const found = cheapest(
    Array.from({ length: starts }, () => stress.next(0)),
    cost,
  );
  const polished = stress.polished(found);
  const plain = tangle(piece, polished) <= tangle(piece, found) ? polished : found;
  if (tangle(piece, plain) === 0 || piece.links.length > MOST_LINKS_TO_UNTANGLE) return [plain];
  const others = Array.from(
    { length: Math.min(starts, Math.ceil(LINKS_FOR_ALL_UNTANGLING / piece.links.length)) },
    (_, at) => stress.next(1 + (at % 3)),
  );
  const trials = [plain, ...others].map((points) => untangled(piece, stress, points));
  return [plain, cheapest(trials, (points) => faultsOf(piece, points) + COST.stress * stress.of(points))];
}

function stressCandidates(piece: Piece, loose: Point[]): Candidate[] {
  const points = turnedAcross(piece, loose);
  return [
    { method: "stress", facing: "across", points },
    { method: "stress", facing: "down", points: points.map(([x, y]): Point => [y, x]) },
    ...bent(points).map((points): Candidate => ({ method: "folded", facing: "across", points })),
  ];
}

/** Enlarges a layout that has short links, or many edges for its nodes, since it needs more room for its labels. */
function roomy({ nodes, links }: Piece, points: Point[]): Point[] {
  const edges =
    links.reduce((sum, { count }) => sum + count, 0) + nodes.reduce((sum, { loops }) => sum + loops.length, 0);
  const shortness = Math.max(...links.map(({ from, to, length }) => length / distance(points[from]!, points[to]!)));
  const growth =
    clamp(Math.sqrt(shortness), 1, MOST_GROWTH) * clamp(edges / nodes.length / USUAL_EDGES_FOR_A_NODE, 1, MOST_GROWTH);
  return points.map(([x, y]) => [x * growth, y * growth]);
}

export function candidatesFor(piece: Piece): Rated[] {
  const { nodes, links } = piece;
  if (nodes.length === 1) return [{ method: "layers", facing: "across", points: [[0, 0]], cost: 0 }];
  const rate = (candidates: Candidate[], handicap: number): Rated[] =>
    candidates.map((candidate) => {
      const { method, facing, points } = candidate;
      const faults =
        faultsOf(piece, points) *
        (isGrid(candidate) && nodes.every(({ cell, isState }) => cell || !isState) ? COST.gridFactor : 1);
      return {
        ...candidate,
        points: roomy(piece, points),
        cost: faults + handicap + COST.method[method] + (facing === "down" ? COST.down : 0),
      };
    });
  if (nodes.length > LARGE && isBushyTree(piece)) return rate(layerCandidates(piece), 0);
  const [stress, back] = [new Stress(piece), linksBack(piece)];
  const suitsLayers =
    !isRing(piece) && links.length <= MOST_LINKS_IN_LAYERS && back * NODES_FOR_A_CYCLE <= nodes.length;
  const regular = [
    ...rate(suitsLayers ? layerCandidates(piece) : [], COST.edgeBackInLayers * back),
    ...rate(gridCandidates(piece, stress), 0),
  ];
  if (nodes.length > LARGE && regular.some(({ cost }) => cost <= 0)) return regular;
  const layouts = stressLayouts(piece, stress);
  const least = Math.min(...layouts.map((points) => stress.of(points)));
  const handicap = (points: Point[]): number =>
    COST.stress * (stress.of(points) - least) + (back === 0 ? COST.stressWithoutCycles : 0);
  return [...regular, ...layouts.flatMap((points) => rate(stressCandidates(piece, points), handicap(points)))];
}
