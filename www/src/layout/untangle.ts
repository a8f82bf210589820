// Takes crossings out of a small stress layout, by moving one node at a time to where it does least harm.

import { LINK_GAP, NODE_GAP } from "./faults";
import { atAngle, between, centroid, cheapest, cross, distance, gapTo, type Point, shifted } from "./geometry";
import { neighboursOf, type Piece } from "./pieces";
import type { Stress } from "./stress";

const ROUNDS = 14;
/** In these first rounds a node may jump. Afterwards it only settles. */
const ROUNDS_WITH_JUMPS = 4;
const DIRECTIONS = 8;
const JUMPS = [35, 75];
const COST = { crossing: 2.2, tooClose: 3 };

class Untangler {
  readonly points: Point[];
  readonly #piece: Piece;
  readonly #stress: Stress;
  readonly #neighbours: number[][];

  constructor(piece: Piece, stress: Stress, points: Point[]) {
    [this.#piece, this.#stress, this.points] = [piece, stress, [...points]];
    this.#neighbours = piece.nodes.map((_, node) => neighboursOf(node, piece.links));
  }

  move(node: number, mayJump: boolean): void {
    const [here, wanted] = [this.points[node]!, this.#stress.bestPlace(this.points, node)];
    const trials = [here, wanted, between(here, wanted, 0.4)];
    if (mayJump && this.#faults(node, here) >= COST.crossing) {
      const middle = centroid(this.#neighbours[node]!.map((other) => this.points[other]!));
      trials.push(middle);
      for (let turn = 0; turn < DIRECTIONS; turn++) {
        const way = atAngle((2 * Math.PI * turn) / DIRECTIONS);
        for (const length of JUMPS) trials.push(shifted(middle, way, length), shifted(here, way, length));
      }
    }
    this.points[node] = cheapest(trials, (at) => this.#faults(node, at) + this.#stress.ofNode(this.points, node, at));
  }

  /** The crossings and the lack of room that a node and its links would have there. */
  #faults(node: number, at: Point): number {
    const [{ nodes, links }, { points }] = [this.#piece, this];
    const lack = (have: number, need: number): number => (have < need ? COST.tooClose * (1 - have / need) ** 2 : 0);
    const clearance = (one: number): number => nodes[one]!.radius + 3 * LINK_GAP;
    let cost = 0;
    for (const { from, to } of links) {
      if (from === node || to === node) continue;
      const a = points[from]!;
      const b = points[to]!;
      cost += lack(gapTo(a, b, at, clearance(node)), clearance(node));
      for (const other of this.#neighbours[node]!) if (cross(a, b, at, points[other]!)) cost += COST.crossing;
    }
    for (let third = 0; third < nodes.length; third++) {
      if (third === node) continue;
      const point = points[third]!;
      cost += lack(distance(at, point), nodes[node]!.radius + nodes[third]!.radius + 1.5 * NODE_GAP);
      for (const other of this.#neighbours[node]!) {
        if (other !== third) cost += lack(gapTo(at, points[other]!, point, clearance(third)), clearance(third));
      }
    }
    return cost;
  }
}

export function untangled(piece: Piece, stress: Stress, points: Point[]): Point[] {
  const untangler = new Untangler(piece, stress, points);
  for (let round = 0; round < ROUNDS; round++) {
    for (const node of points.keys()) untangler.move(node, round < ROUNDS_WITH_JUMPS);
  }
  return untangler.points;
}
