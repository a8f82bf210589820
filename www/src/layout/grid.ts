// Grids, for the product of two components and for a process with two parameters. One parameter gives a single row.

import { bent } from "./bend";
import { crowding, tangle } from "./faults";
import { centroid, cheapest, direction, distance, leftOf, ORIGIN, type Point, shifted } from "./geometry";
import { adjacency, type Candidate, type Piece } from "./pieces";
import type { Stress } from "./stress";

/** The nodes must fill at least this share of the cells. A protocol, whose components take turns, does not. */
const LEAST_FILLED = 0.45;
const FEWEST_CELLS = 3;
/** A way between two cells that passes other nodes is no straight line, so the cells are nearer than its length. */
const DETOUR = 0.8;
/** If neighbours in the grid are more links apart than this, it is not the shape of the graph. */
const MOST_PITCH = 3.1;
const ROUNDS = 12;
const OFFSET = 35;
/** A node between the cells heeds little but its neighbours. */
const LOCALITY = 4;

type Cells = (Point | undefined)[];

/** For each node that has a cell, its column and row among those that this piece uses. */
function ranked({ nodes }: Piece): Cells {
  const used = (axis: 0 | 1): number[] =>
    [...new Set(nodes.flatMap(({ cell }) => cell?.[axis] ?? []))].sort((one, other) => one - other);
  const [columns, rows] = [used(0), used(1)];
  const count = nodes.filter(({ cell }) => cell).length;
  const isGrid = count >= Math.max(FEWEST_CELLS, LEAST_FILLED * columns.length * rows.length);
  return isGrid ? nodes.map(({ cell }) => cell && [columns.indexOf(cell[0]), rows.indexOf(cell[1])]) : [];
}

/** The distance between neighbours along an axis: the median of what it is in the graph. */
function pitchOf(cells: Cells, stress: Stress, axis: 0 | 1): number {
  const lengths = cells.flatMap((cell, node) => {
    const next = cells.findIndex(
      (other) => cell && other?.[axis] === cell[axis] + 1 && other[1 - axis] === cell[1 - axis],
    );
    return next < 0 ? [] : stress.between(node, next);
  });
  const median = lengths.sort((one, other) => one - other)[lengths.length >> 1] ?? stress.unit;
  return Math.max(stress.unit, DETOUR * median);
}

/** Puts the nodes without a cell, such as the dots of coins, between their neighbours and to the left of their way. */
function filledIn({ links }: Piece, fixed: Cells, offset: number): Point[] {
  const free = [...fixed.keys()].filter((node) => !fixed[node]);
  const points = fixed.map((point) => point ?? ORIGIN);
  const { sources, targets } = adjacency(fixed.length, links);
  const before = (node: number): Point[] => sources[node]!.map((source) => points[source]!);
  const behind = (node: number): Point[] => targets[node]!.map((target) => points[target]!);
  for (let round = 0; round < ROUNDS; round++) {
    for (const node of free) points[node] = centroid([...before(node), ...behind(node)]);
  }
  const middle = centroid(fixed.filter((point) => point !== undefined));
  return points.map((point, node) => {
    if (fixed[node]) return point;
    const [from, to] = [before(node), behind(node)].map((ends) => (ends.length > 0 ? centroid(ends) : point)) as [
      Point,
      Point,
    ];
    if (distance(from, to) > OFFSET / 2) return shifted(point, leftOf(direction(from, to)), offset + (node % 3) / 2);
    // A branch that leads to no other cell points outwards. No two nodes may start on the same spot.
    const outwards = direction(middle, point);
    return shifted(shifted(point, outwards, OFFSET + node), leftOf(outwards), node % 2);
  });
}

export function gridCandidates(piece: Piece, stress: Stress): Candidate[] {
  const cells = ranked(piece);
  if (cells.length === 0) return [];
  const pitches = [pitchOf(cells, stress, 0), pitchOf(cells, stress, 1)];
  if (pitches.some((pitch) => pitch > MOST_PITCH * stress.unit)) return [];
  const along = (axis: 0 | 1): Point[] => {
    const place = (cell: Point, own: number): number => cell[own]! * pitches[own]!;
    const fixed = cells.map((cell): Point | undefined => cell && [place(cell, axis), place(cell, 1 - axis)]);
    // A parameter may count down.
    const first = fixed.find((point) => point !== undefined) ?? ORIGIN;
    const middle = centroid(fixed.filter((point) => point !== undefined));
    const sign = (own: 0 | 1): number => (first[own] > middle[own] ? -1 : 1);
    const forwards = fixed.map((point): Point | undefined => point && [point[0] * sign(0), point[1] * sign(1)]);
    const isFixed = forwards.map((point) => point !== undefined);
    const rough = filledIn(piece, forwards, OFFSET / 2);
    // No shifting of the nodes between the cells can save a grid that is this tangled.
    if (!isFixed.includes(false) || tangle(piece, rough) > 2 * piece.links.length) return rough;
    const trials = [OFFSET, 0].map((offset) => stress.polished(filledIn(piece, forwards, offset), isFixed, LOCALITY));
    trials.push(filledIn(piece, forwards, 0));
    // The first has all nodes on the same side of their way, which another must clearly beat.
    const cost = (points: Point[]): number =>
      tangle(piece, points) + crowding(piece, points) + (points === trials[0] ? 0 : 1);
    return cheapest([...trials, rough], cost);
  };
  const spans = (axis: 0 | 1): boolean => cells.some((cell) => cell?.[axis]);
  if (spans(0) && spans(1)) {
    // Without a mesh, as where two components take turns along one chain, a grid would only add bends.
    if (piece.links.length < piece.nodes.length) return [];
    return ([0, 1] as const).map((axis) => ({
      method: axis === 0 ? "grid" : "transposed",
      facing: "across",
      points: along(axis),
    }));
  }
  const row = along(spans(0) ? 0 : 1).map(([x, y]): Point => [x, Math.abs(y) < OFFSET / 4 ? 0 : y]);
  return [
    { method: "row", facing: "across", points: row },
    ...bent(row).map((points): Candidate => ({ method: "folded", facing: "across", points })),
  ];
}
