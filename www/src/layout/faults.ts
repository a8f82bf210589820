// What is wrong with the places of a piece's nodes, judged with straight edges. The unit of cost is one crossing.

import { cross, distance, gapTo, type Point } from "./geometry";
import type { Link, Piece } from "./pieces";

const COST = {
  /** A link that must bend around a node. */
  nodeInTheWay: 0.6,
  /** In a small graph a crossing stands out, and counts as one more for each so many links that it lacks to 20. */
  linksForACrossing: 12,
  /** Two nodes on the same spot, and a link of no length. Both fall with the square of the room that there is. */
  nodesTooClose: 14,
  linkTooShort: 9,
  captionsClash: 0.3,
};

/** The gap that two nodes should keep, rim to rim, and that a link should keep from a node. */
export const NODE_GAP = 20;
export const LINK_GAP = 7;

/** The least length at which a link has room for its arrowheads and labels, when it runs between these points. */
export function leastLength({ nodes }: Piece, link: Link, from: Point, to: Point): number {
  const level = Math.abs(to[0] - from[0]) / (distance(from, to) || 1);
  const label = Math.max(18, 0.72 * level * link.width + 8);
  return nodes[link.from]!.radius + nodes[link.to]!.radius + label + (link.count > 1 ? 6 : 2);
}

/** The crossings, and the nodes that lie on links. Stretching changes neither much. */
export function tangle({ nodes, links }: Piece, points: Point[]): number {
  const crossing = 1 + Math.max(0, 20 - links.length) / COST.linksForACrossing;
  let cost = 0;
  for (let position = 0; position < links.length; position++) {
    const link = links[position]!;
    const from = points[link.from]!;
    const to = points[link.to]!;
    for (let earlier = 0; earlier < position; earlier++) {
      const other = links[earlier]!;
      if (cross(from, to, points[other.from]!, points[other.to]!))
        cost += crossing * Math.sqrt(link.count * other.count);
    }
    for (let node = 0; node < nodes.length; node++) {
      if (node === link.from || node === link.to) continue;
      const need = nodes[node]!.radius + 3;
      if (gapTo(from, to, points[node]!, need) < need) cost += COST.nodeInTheWay * crossing * link.count;
    }
  }
  return cost;
}

/** How much nodes and texts lack room. */
export function crowding(piece: Piece, points: Point[]): number {
  const { nodes, links } = piece;
  const lack = (have: number, need: number): number => Math.max(0, 1 - have / need) ** 2;
  let cost = 0;
  for (const link of links) {
    const from = points[link.from]!;
    const to = points[link.to]!;
    cost += COST.linkTooShort * link.count * lack(distance(from, to), leastLength(piece, link, from, to));
  }
  for (let one = 0; one < nodes.length; one++) {
    for (let other = 0; other < one; other++) {
      const dy = Math.abs(points[one]![1] - points[other]![1]);
      const dx = Math.abs(points[one]![0] - points[other]![0]);
      const a = nodes[one]!;
      const b = nodes[other]!;
      if (dy > 2 * NODE_GAP || dx > 2 * NODE_GAP + a.width) continue;
      cost += COST.nodesTooClose * lack(Math.sqrt(dx * dx + dy * dy), a.radius + b.radius + NODE_GAP);
      if (a.width > 0 && b.width > 0 && dy < 14 && 2 * dx < a.width + b.width) cost += COST.captionsClash;
    }
  }
  return cost;
}
