// What the layout worker takes and gives.

import type { Shape } from "../generated/sojourn";
import type { Box, Curve, Extent, Point } from "./geometry";

export const RADIUS: Record<Shape, number> = { state: 11, dot: 3, start: 0 };

/** All that decides where nodes go. It holds no number of the model, so that a slider moves nothing. */
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface GraphNode {
  shape: Shape;
  /** About the width of its caption, or 0. */
  width: number;
  /** Its column and row, if the model has two components or two parameters. */
  cell?: Point;
}

export interface GraphEdge {
  /** The positions of two nodes. */
  from: number;
  to: number;
  /** About the width of its label. */
  width: number;
  /** Its visible action, if it has one. */
  action?: string;
}

/** The room that two graphs share, or that one has. */
export interface Stage {
  size: Extent;
  /** The height of a pane's heading. */
  heading: number;
  /** The share of the first pane, if the reader has set it. */
  share?: number;
}

/** What a graph's layout depends on, once its nodes have their places. */
export interface Details {
  /** The measured texts, in the order of the nodes and of the edges. */
  captions: Extent[];
  labels: Extent[];
  /** For each node, where the reader has put it. */
  pins: (Point | undefined)[];
  /** The pane in which the reader did that. */
  pinnedIn?: Extent;
}

export interface LayoutJob {
  graphs: Graph[];
  details: Details[];
  stage: Stage;
}

/** The centre of a text is absent if there is no room for it. */
export interface PlacedNode {
  at: Point;
  caption?: Point;
}

export interface PlacedEdge {
  curve: Curve;
  label?: Point;
}

/** Nodes and edges are in the order of the graph. */
export interface Layout {
  /** Holds all that is drawn. */
  box: Box;
  /** The pane that it was made for, whose centre is the origin. */
  pane: Extent;
  nodes: PlacedNode[];
  edges: PlacedEdge[];
}

export interface Arrangement {
  isStacked: boolean;
  /** The share of the stage that the first pane gets. */
  share: number;
  /** How much the graphs can be enlarged. It is at least 1. */
  zoom: number;
  layouts: Layout[];
}
