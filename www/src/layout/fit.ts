// Stretches a candidate to a pane, and says how well it does there. Texts and discs keep their size.

import type { Rated } from "./candidates";
import { crowding } from "./faults";
import { type Box, centreOf, type Extent, extentOf, type Point, shifted, union } from "./geometry";
import type { Candidate, Piece, PieceNode } from "./pieces";

export interface Fitted extends Rated {
  /** The room that it takes, with its loops and captions, around the origin. */
  size: Extent;
  /** By how much it could grow in its pane from its own size, evenly. Below 1 it had to shrink. */
  slack: number;
}

export interface Room {
  size: Extent;
  /** Links get at most this much longer than they need to be. */
  spread: number;
  /** Whether it may be larger than that, if it is too crowded otherwise. */
  mayOverflow: boolean;
}

/** One axis is stretched at most so much more than the other. */
const MOST_DISTORTION: Record<Candidate["method"], number> = {
  stress: 1.75,
  layers: 2.4,
  grid: 2,
  transposed: 2,
  row: 1.6,
  folded: 1.6,
};
/** With this slack a graph has all the room that it can use. */
const AMPLE = 1.45;
const COST = { cramped: 2.2, overflow: 4, nodeOutOfSight: 0.42 };
/** From the rim of a node: the room for what may stand around it. A wide caption can shift, so it counts only so far. */
const REACH = { bare: 10, text: 18, lens: 22, lane: 13, start: 26, caption: 44, loop: 46, petal: 4 };
const GROWTH = 1.25;

/** The room that a node needs around its centre, for its caption, its loops and the arrow into it. */
function reachOf({ radius, width, loops, lens, heading }: PieceNode, { facing, method }: Candidate): Box {
  const loop = loops.length > 0 ? REACH.loop + Math.min(REACH.petal * Math.max(loops.length - 3, 0), REACH.loop) : 0;
  const text = lens === undefined ? REACH.text : REACH.lens + REACH.lane * Math.min(lens.count - 2, 4);
  const side = Math.max(
    radius + REACH.bare,
    Math.min(width / 2 + 3, REACH.caption),
    // In a turn, or running down, the labels of two opposite edges stand to the sides.
    lens !== undefined && (method === "folded" || facing === "down") ? lens.width + REACH.text : 0,
    ...loops.map((label) => label / 2 + (loops.length > 1 ? loop : 4)),
  );
  const [top, bottom] = [radius + Math.max(text, loop), radius + Math.max(text, loops.length > 2 ? loop : 0)];
  if (heading === undefined) return { left: -side, top: -top, right: side, bottom };
  return facing === "across"
    ? { left: -Math.max(side, radius + REACH.start + heading), top: -top, right: side, bottom }
    : { left: -side, top: -Math.max(top, radius + REACH.start + (heading ? REACH.text : 0)), right: side, bottom };
}

function bounds(points: Point[], reaches: Box[]): Box {
  const moved = ({ left, top, right, bottom }: Box, node: number): Box => {
    const point = points[node]!;
    return { left: point[0] + left, top: point[1] + top, right: point[0] + right, bottom: point[1] + bottom };
  };
  return union(reaches.map(moved));
}

/** The most that one axis can be stretched within a length. */
function mostStretch(points: Point[], reaches: Box[], axis: 0 | 1, length: number): number {
  const places = points.map((point) => point[axis]);
  const lows = reaches.map((reach) => (axis === 0 ? reach.left : reach.top));
  const highs = reaches.map((reach) => (axis === 0 ? reach.right : reach.bottom));
  let most = Infinity;
  for (let first = 0; first < places.length; first++) {
    for (let last = 0; last < places.length; last++) {
      const gap = places[last]! - places[first]!;
      if (gap > 1) most = Math.min(most, (length - highs[last]! + lows[first]!) / gap);
    }
  }
  return Math.max(most, 0.05);
}

/** The share of something of this size that a pane does not show. */
export function overflowOf(size: Extent, pane: Extent): number {
  const seen = (axis: 0 | 1): number => Math.min(1, (pane[axis] + 0.5) / size[axis]);
  return 1 - seen(0) * seen(1);
}

export function overflowCost(overflow: number, nodes: number): number {
  return overflow > 0 ? COST.overflow + COST.nodeOutOfSight * nodes * -Math.log(1 - overflow) : 0;
}

export function fitted(piece: Piece, candidate: Rated, room: Room): Fitted {
  const { points, method } = candidate;
  const reaches = piece.nodes.map((node) => reachOf(node, candidate));
  const most = ([0, 1] as const).map((axis) => mostStretch(points, reaches, axis, room.size[axis]));
  const slack = Math.min(...most, 2 * AMPLE);
  // Where there is room, the shape is kept. Where there is not, the axis that has room gives what it can.
  const limit = Math.min(Math.max(room.spread, slack < 1 ? 1.3 / slack : 0), slack * MOST_DISTORTION[method]);
  const stretched = (growth: number): Fitted => {
    const [sx = 1, sy = 1] = most.map((stretch) => Math.min(stretch, limit) * growth);
    const loose = points.map((point): Point => [point[0] * sx, point[1] * sy]);
    const box = bounds(loose, reaches);
    const [size, centre] = [extentOf(box), centreOf(box)];
    const cost =
      candidate.cost +
      crowding(piece, loose) +
      COST.cramped * Math.max(0, AMPLE - slack ** 0.75 * Math.min(limit, Math.max(...most)) ** 0.25) +
      overflowCost(growth > 1 ? overflowOf(size, room.size) : 0, points.length);
    return { ...candidate, points: loose.map((point) => shifted(point, centre, -1)), size, slack, cost };
  };
  let best = stretched(1);
  if (!room.mayOverflow || best.cost < candidate.cost + COST.overflow + COST.cramped * (AMPLE - slack)) return best;
  // It grows for as long as that helps. The first step has to outweigh that it no longer fits at all.
  let last = Infinity;
  for (let growth = GROWTH; growth * slack < AMPLE; growth *= GROWTH) {
    const trial = stretched(growth);
    if (trial.cost >= last) break;
    [last, best] = [trial.cost, trial.cost < best.cost ? trial : best];
  }
  return best;
}
