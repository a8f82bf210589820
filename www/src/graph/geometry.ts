// What the layout worker takes and gives.

import type { Picture, Point, Shape } from "../generated/sojourn";

export const RADIUS: Record<Shape, number> = { state: 15, dot: 3.5, start: 0 };

/** Width and height. */
export type Extent = [number, number];

/** A picture to lay out. Its texts are measured on the main thread, which is sure to have the page's fonts. */
export interface LayoutJob {
  picture: Picture;
  /** The room that each caption and each label needs, by the id of its node or edge. */
  captions: Map<string, Extent>;
  labels: Map<string, Extent>;
}

/** Room for a text: its centre and its width. */
export interface Slot {
  at: Point;
  width: number;
}

export interface PlacedNode {
  at: Point;
  caption: Slot;
  /** The centre of the probability that a highlight may put on it. */
  badge: Point;
}

export interface PlacedEdge {
  /** A point, and then three for each cubic curve. */
  curve: Point[];
  label: Slot;
}

/** Nodes and edges are in the order of the picture. */
export interface Layout {
  direction: "across" | "down";
  size: Extent;
  nodes: PlacedNode[];
  edges: PlacedEdge[];
}

/** The point at this distance from `from`, on the line to `to`. */
export function towards([x, y]: Point, to: Point, distance: number): Point {
  const share = distance / (Math.hypot(to[0] - x, to[1] - y) || 1);
  return [x + (to[0] - x) * share, y + (to[1] - y) * share];
}
