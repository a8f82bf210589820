// Stress layout: puts each two nodes as far apart as they are in the graph. Cycles become rings.
//
// The method is stochastic gradient descent (Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient Descent").
// Its random numbers are seeded, so a graph always gets the same layout.

import { randomLcg } from "d3-random";
import { clamp, distance, type Point } from "./geometry";
import { neighboursOf, type Piece } from "./pieces";

const SWEEPS = 30;
/** In the last sweep, two neighbours move by this share of their error. */
const LAST_STEP = 0.03;
/** Rounds of majorisation at the end, which make a symmetric graph look symmetric. */
const POLISHES = 40;
const PAIRS_FOR_ALL_POLISHES = 25_000;

/** A link to a dot is so much shorter than one between states. */
const TO_A_DOT = 0.85;
/** Around a node with more than so many links they grow longer, to leave room between them. */
const HUB = { links: 6, growth: 0.2, most: 2.2 };

/** All links get one length, whatever their labels, so that a ring is round and a renaming moves nothing but the scale. */
function unitOf({ links }: Piece): number {
  const lengths = links.map(({ length }) => length);
  return (2 * (lengths.reduce((sum, length) => sum + length, 0) / lengths.length) + Math.max(...lengths)) / 3;
}

export class Stress {
  /** The length of a link between two states. */
  readonly unit: number;
  readonly #count: number;
  /** The shortest paths, row by row. */
  readonly #distances: Float64Array;
  /** Each two nodes once, as positions in `#distances`. */
  readonly #pairs: number[] = [];
  readonly #random = randomLcg(0.5);

  constructor(piece: Piece) {
    const [{ nodes, links }, count] = [piece, piece.nodes.length];
    const distances = new Float64Array(count * count).fill(Infinity);
    const degree = (node: number): number => neighboursOf(node, links).length;
    this.unit = unitOf(piece);
    for (const { from, to } of links) {
      const hub = clamp(1 + HUB.growth * (Math.max(degree(from), degree(to)) - HUB.links), 1, HUB.most);
      const length = this.unit * hub * (nodes[from]!.isState && nodes[to]!.isState ? 1 : TO_A_DOT);
      distances[from * count + to] = distances[to * count + from] = length;
    }
    for (let via = 0; via < count; via++) {
      for (let from = 0; from < count; from++) {
        const first = distances[from * count + via]!;
        for (let to = 0; to < count && first < Infinity; to++) {
          const length = first + distances[via * count + to]!;
          if (length < distances[from * count + to]!) distances[from * count + to] = length;
        }
      }
    }
    for (let from = 0; from < count; from++) for (let to = 0; to < from; to++) this.#pairs.push(from * count + to);
    [this.#count, this.#distances] = [count, distances];
  }

  /** The length of the shortest way between two nodes. */
  between(one: number, other: number): number {
    return this.#distances[one * this.#count + other]!;
  }

  /**
   * A layout from a new random start. Nodes that are far apart in the graph weigh less the higher `locality` is, which
   * may let a layout without crossings win.
   */
  next(locality: number): Point[] {
    const [count, distances, pairs, random] = [this.#count, this.#distances, this.#pairs, this.#random];
    const xs = Float64Array.from({ length: count }, () => 100 * random());
    const ys = Float64Array.from({ length: count }, () => 100 * random());
    const weights = distances.map(
      (length) => (locality === 0 ? 1 : (this.unit / length) ** locality) / (length * length),
    );
    const longest = pairs.reduce((most, pair) => Math.max(most, distances[pair]!), 0);
    const shortest = pairs.reduce((least, pair) => Math.min(least, distances[pair]!), longest);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const step = longest ** 2 * ((LAST_STEP * shortest ** 2) / longest ** 2) ** (sweep / (SWEEPS - 1));
      for (let left = pairs.length; left > 0; left--) {
        const drawn = Math.floor(random() * left);
        const pair = pairs[drawn]!;
        pairs[drawn] = pairs[left - 1]!;
        pairs[left - 1] = pair;
        const a = Math.floor(pair / count);
        const b = pair % count;
        const dx = xs[a]! - xs[b]!;
        const dy = ys[a]! - ys[b]!;
        const wanted = distances[pair]!;
        const move = (Math.min(1, step * weights[pair]!) * (1 - wanted / (Math.sqrt(dx * dx + dy * dy) || 1))) / 2;
        xs[a] = xs[a]! - dx * move;
        ys[a] = ys[a]! - dy * move;
        xs[b] = xs[b]! + dx * move;
        ys[b] = ys[b]! + dy * move;
      }
    }
    return Array.from(xs, (x, node) => [x, ys[node]!]);
  }

  /** Where all other nodes would have this one. `locality` is as for `next`. */
  bestPlace(points: Point[], node: number, locality = 0): Point {
    const here = points[node]!;
    const row = node * this.#count;
    let x = 0;
    let y = 0;
    let total = 0;
    for (let other = 0; other < this.#count; other++) {
      if (other === node) continue;
      const there = points[other]!;
      const wanted = this.#distances[row + other]!;
      const stretch = wanted / (distance(here, there) || 1);
      const weight = (locality === 0 ? 1 : wanted ** -locality) / (wanted * wanted);
      x += (there[0] + (here[0] - there[0]) * stretch) * weight;
      y += (there[1] + (here[1] - there[1]) * stretch) * weight;
      total += weight;
    }
    return [x / total, y / total];
  }

  /** Moves each node in turn to its best place, unless it is fixed. */
  polished(start: Point[], isFixed: boolean[] = [], locality = 0): Point[] {
    const [points, rounds] = [[...start], Math.min(POLISHES, PAIRS_FOR_ALL_POLISHES / this.#pairs.length)];
    for (let round = 0; round < rounds; round++) {
      for (const node of points.keys()) if (!isFixed[node]) points[node] = this.bestPlace(points, node, locality);
    }
    return points;
  }

  /** How far the distances of a node would be from the graph's if it stood there, as a sum of squared shares. */
  ofNode(points: Point[], node: number, at: Point): number {
    let sum = 0;
    for (let other = 0; other < this.#count; other++) {
      if (other !== node) sum += (distance(at, points[other]!) / this.between(node, other) - 1) ** 2;
    }
    return sum;
  }

  /** The same for a whole layout, as a mean over all pairs. It is below 1. */
  of(points: Point[]): number {
    return points.reduce((sum, at, node) => sum + this.ofNode(points, node, at), 0) / (2 * this.#pairs.length);
  }
}
