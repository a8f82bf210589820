// Places all nodes of one graph in a pane: picks a candidate for each piece, and sets the pieces in rows.

import { Recent } from "../common/recent";
import { candidatesFor, type Rated } from "./candidates";
import type { Placed } from "./facing";
import { type Fitted, fitted, overflowCost, overflowOf, type Room } from "./fit";
import { cheapest, type Extent, ORIGIN, type Point, shifted } from "./geometry";
import type { Graph } from "./job";
import { type Candidate, isGrid, type Piece, piecesOf } from "./pieces";
import { relieved } from "./relieve";

/** A choice of candidates for a pane. */
export interface Placing {
  facing: Candidate["facing"];
  cost: number;
  slack: number;
  /** For each piece: its candidate, and where its centre goes. The centre of the pane is the origin. */
  parts: { fitted: Fitted; centre: Point }[];
}

/** A graph of up to so many states is shown whole, wherever each of them has so much room. */
const ALWAYS_WHOLE = 16;
const AREA_FOR_A_STATE = 6500;
const SPREAD = 1.45;
/** Several pieces are tried at these sizes, each within these shares of the pane's width and height. */
const SPREADS = [1.3, 1.1, 0.95, 0.8, 0.68];
const TILES: Extent[] = [
  [1, 1],
  [1, 0.7],
  [1, 0.5],
  [1, 0.33],
  [0.66, 1],
  [0.5, 1],
  [0.5, 0.5],
];
/** Rows may stop at these shares of the width, if that leaves more room to enlarge them, up to an ample scale. */
const ROW_WIDTHS = [1, 0.8];
const AMPLE = 1.2;
/** Several pieces count their overflow so many times, since each adds its own crowding. */
const COST_OF_OVERFLOW = { loose: 4, forbidden: 50 };
const COST_OF_SMALLNESS = 3;
const MOST_GAP = 36;

export function mayOverflow({ nodes }: Graph, pane: Extent): boolean {
  const states = nodes.filter(({ shape }) => shape === "state").length;
  return states > ALWAYS_WHOLE || pane[0] * pane[1] < states * AREA_FOR_A_STATE;
}

/** The other graph of a pair may need either of a grid's two ways, so each counts as a way of facing. */
function wayOf(candidate: Candidate): string {
  return isGrid(candidate) ? candidate.method : candidate.facing;
}

/** Sets pieces in rows, in their order, and spreads what room is left between them. */
function inRows(pieces: Fitted[], [width, height]: Extent, longest: number): { parts: Placing["parts"]; size: Extent } {
  const lengthOf = (row: Fitted[]): number => row.reduce((sum, { size }) => sum + size[0], 0);
  const heightOf = (row: Fitted[]): number => Math.max(...row.map(({ size }) => size[1]));
  const rows: Fitted[][] = [];
  for (const piece of pieces) {
    const last = rows.at(-1);
    if (last && lengthOf([...last, piece]) <= longest) last.push(piece);
    else rows.push([piece]);
  }
  const size: Extent = [Math.max(...rows.map(lengthOf)), rows.reduce((sum, row) => sum + heightOf(row), 0)];
  const gap = (spare: number, count: number): number => Math.max(0, Math.min(spare / (count + 1), MOST_GAP));
  const [across, down] = [
    gap(width - size[0], Math.max(...rows.map(({ length }) => length))),
    gap(height - size[1], rows.length),
  ];
  const left = -Math.max(...rows.map((row) => lengthOf(row) + across * (row.length - 1))) / 2;
  const parts: Placing["parts"] = [];
  let y = -(size[1] + down * (rows.length - 1)) / 2;
  for (const row of rows) {
    let x = left;
    for (const fitted of row) {
      parts.push({ fitted, centre: [x + fitted.size[0] / 2, y + heightOf(row) / 2] });
      x += fitted.size[0] + across;
    }
    y += heightOf(row) + down;
  }
  return { parts, size };
}

export class Placer {
  readonly #graph: Graph;
  readonly #pieces: Piece[];
  readonly #candidates: Rated[][];
  readonly #placings = new Recent<Placing[]>(8);

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#pieces = piecesOf(graph);
    this.#candidates = this.#pieces.map((piece) => candidatesFor(piece).sort((one, other) => one.cost - other.cost));
  }

  /** The best placing for each way of facing. */
  placings(pane: Extent): Placing[] {
    return this.#placings.get(String(pane), () => this.#search(pane));
  }

  #search(pane: Extent): Placing[] {
    if (this.#pieces.length !== 1) return [this.#ofSeveral(pane)];
    const ways = [...new Set(this.#candidates[0]!.map(wayOf))];
    return ways.map((way) => {
      const best = this.#best(0, { size: pane, spread: SPREAD, mayOverflow: mayOverflow(this.#graph, pane) }, way);
      return { facing: best.facing, cost: best.cost, slack: best.slack, parts: [{ fitted: best, centre: ORIGIN }] };
    });
  }

  /** The graph as a placing has it. */
  placed(placing: Placing): Placed {
    return { graph: this.#graph, facing: placing.facing, points: this.#points(placing) };
  }

  #points({ parts }: Placing): Point[] {
    const points = this.#graph.nodes.map(() => ORIGIN);
    for (const [position, { fitted, centre }] of parts.entries()) {
      const piece = this.#pieces[position]!;
      const isRegular = fitted.method !== "stress" && fitted.method !== "folded";
      const own = isRegular ? fitted.points : relieved(piece, fitted.points);
      for (const [node, { index }] of piece.nodes.entries()) points[index] = shifted(own[node]!, centre);
    }
    return points;
  }

  /** The best candidate of one piece. A pane only adds to a candidate's cost, so most need not be tried in it. */
  #best(position: number, room: Room, way?: string): Fitted {
    const [first, ...others] = this.#candidates[position]!.filter((each) => way === undefined || wayOf(each) === way);
    let best = fitted(this.#pieces[position]!, first!, room);
    for (const candidate of others) {
      const trial = candidate.cost < best.cost ? fitted(this.#pieces[position]!, candidate, room) : best;
      if (trial.cost < best.cost) best = trial;
    }
    return best;
  }

  #ofSeveral(pane: Extent): Placing {
    const isLoose = mayOverflow(this.#graph, pane);
    const trial = (spread: number, [across, down]: Extent): Placing => {
      const room: Room = { size: [pane[0] * across, pane[1] * down], spread, mayOverflow: isLoose };
      const pieces = this.#pieces.map((_, position) => this.#best(position, room));
      const fitting = ({ size }: { size: Extent }): number => Math.min(pane[0] / size[0], pane[1] / size[1]);
      const rows = ROW_WIDTHS.map((share) => inRows(pieces, pane, share * pane[0]));
      const best = cheapest(rows, (each) => -Math.min(fitting(each), AMPLE) + overflowOf(each.size, pane));
      const overflow =
        overflowCost(overflowOf(best.size, pane), this.#graph.nodes.length) *
        (isLoose ? COST_OF_OVERFLOW.loose : COST_OF_OVERFLOW.forbidden);
      const smallness = COST_OF_SMALLNESS * (SPREAD - spread);
      const cost = pieces.reduce((sum, piece) => sum + piece.cost, overflow + smallness);
      return { facing: "across", cost, slack: fitting(best) * Math.min(spread, 1.15), parts: best.parts };
    };
    return cheapest(
      SPREADS.flatMap((spread) => TILES.map((tile) => trial(spread, tile))),
      ({ cost }) => cost,
    );
  }
}
