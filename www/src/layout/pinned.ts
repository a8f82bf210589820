// Places the nodes of a graph that the reader has arranged. Those that an edit has added go beside their neighbours.

import { same } from "../common/sides";
import {
  atAngle,
  boxOf,
  centreOf,
  centroid,
  cheapest,
  clamp,
  distance,
  type Extent,
  extentOf,
  ORIGIN,
  type Point,
  shifted,
} from "./geometry";
import type { Details, Graph } from "./job";
import { neighboursOf } from "./pieces";

const STEP = 70;
const DIRECTIONS = 12;
/** In a smaller pane the reader's figure shrinks to leave this margin, but only until a typical edge is so short. */
const MARGIN = 40;
const SHORTEST_EDGE = 58;

/** The spot near these neighbours that keeps best clear of all nodes. */
function freeSpot(neighbours: Point[], taken: Point[]): Point {
  const middle = centroid(neighbours);
  const ring = (radius: number): Point[] =>
    Array.from({ length: DIRECTIONS }, (_, at) => shifted(middle, atAngle((2 * Math.PI * at) / DIRECTIONS), radius));
  const cost = (spot: Point): number =>
    taken.reduce(
      (sum, other) => sum + Math.max(0, 1.3 * STEP - distance(spot, other)) ** 2,
      12 * distance(spot, middle),
    );
  return cheapest([middle, ...ring(STEP), ...ring(2 * STEP)], cost);
}

/** At least one node has a pin. */
function aroundPins({ nodes, edges }: Graph, pins: (Point | undefined)[]): Point[] {
  const points = [...pins];
  const placed = (among: number[]): Point[] => among.map((node) => points[node]).filter((point) => point !== undefined);
  const neighbours = (node: number): number[] => neighboursOf(node, edges);
  const loose = new Set([...nodes.keys()].filter((node) => !points[node] && nodes[node]!.shape !== "start"));
  while (loose.size > 0) {
    const next = [...loose].find((node) => placed(neighbours(node)).length > 0) ?? [...loose][0]!;
    const [near, taken] = [placed(neighbours(next)), placed([...nodes.keys()])];
    points[next] = near.length > 0 ? freeSpot(near, taken) : [boxOf(taken).left, boxOf(taken).bottom + STEP];
    loose.delete(next);
  }
  return nodes.map((_, node) => points[node] ?? ORIGIN);
}

/** The reader's figure, in a pane that may be another than the one that it was made in. */
export function asPinned(graph: Graph, { pins, pinnedIn }: Details, pane: Extent): Point[] {
  const points = aroundPins(graph, pins);
  if (same(pinnedIn, pane)) return points;
  const isPlaced = (node: number): boolean => graph.nodes[node]!.shape !== "start";
  const box = boxOf(points.filter((_, node) => isPlaced(node)));
  const lengths = graph.edges
    .filter(({ from, to }) => from !== to && isPlaced(from))
    .map(({ from, to }) => distance(points[from]!, points[to]!))
    .sort((one, other) => one - other);
  const typical = lengths[Math.floor(lengths.length / 4)] ?? 0;
  const fitting = Math.min(...extentOf(box).map((length, axis) => (pane[axis]! - 2 * MARGIN) / (length || 1)));
  const scale = clamp(fitting, Math.min(SHORTEST_EDGE / typical, 1), 1);
  return points.map((point) => shifted(ORIGIN, shifted(point, centreOf(box), -1), scale));
}
