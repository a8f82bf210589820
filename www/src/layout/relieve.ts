// Eases a stress layout where its pane has squeezed it: nodes make way for each other, for links and for labels.

import { crowding, LINK_GAP, leastLength, NODE_GAP, tangle } from "./faults";
import { boxOf, clamp, direction, distance, gapTo, nearestOn, type Point } from "./geometry";
import type { Piece } from "./pieces";

/** A large graph gets fewer rounds. */
const ROUNDS = 30;
const NODES_FOR_ALL_ROUNDS = 500;
/** In one round, a node moves by this share of the room that it lacks. */
const PACE = 0.3;
/** It asks for this much more than the least room. */
const COMFORT = 1.2;

/** How far each node wants to move. */
function pushes(piece: Piece, points: Point[]): Point[] {
  const { nodes, links } = piece;
  const moves = points.map((): Point => [0, 0]);
  const push = (node: number, from: Point, lack: number): void => {
    const [move, [dx, dy]] = [moves[node]!, direction(from, points[node]!)];
    move[0] += PACE * lack * dx;
    move[1] += PACE * lack * dy;
  };
  const part = (one: number, other: number, need: number): void => {
    const lack = COMFORT * need - distance(points[one]!, points[other]!);
    if (lack <= 0) return;
    push(one, points[other]!, lack);
    push(other, points[one]!, lack);
  };
  for (let one = 0; one < nodes.length; one++) {
    for (let other = 0; other < one; other++) part(one, other, nodes[one]!.radius + nodes[other]!.radius + NODE_GAP);
  }
  for (const link of links) {
    const [from, to] = [points[link.from]!, points[link.to]!];
    part(link.from, link.to, leastLength(piece, link, from, to));
    for (let node = 0; node < nodes.length; node++) {
      const need = nodes[node]!.radius + 2 * LINK_GAP;
      const lack = need - gapTo(from, to, points[node]!, need);
      if (lack > 0 && node !== link.from && node !== link.to) push(node, nearestOn(from, to, points[node]!), lack);
    }
  }
  return moves;
}

/** The result takes no more room, and is no worse. */
export function relieved(piece: Piece, start: Point[]): Point[] {
  const { left, top, right, bottom } = boxOf(start);
  let points = start;
  for (let round = 0; round < Math.min(ROUNDS, NODES_FOR_ALL_ROUNDS / points.length); round++) {
    const moves = pushes(piece, points);
    if (moves.every(([dx, dy]) => Math.abs(dx) + Math.abs(dy) < 0.2)) break;
    points = points.map(([x, y], node) => {
      const [dx, dy] = moves[node]!;
      return [clamp(x + dx, left, right), clamp(y + dy, top, bottom)];
    });
  }
  const cost = (trial: Point[]): number => tangle(piece, trial) + crowding(piece, trial);
  return cost(points) <= cost(start) ? points : start;
}
