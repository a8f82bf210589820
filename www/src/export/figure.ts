// Drawings as the figure from which the core writes DOT and TikZ.

import type { Figure, Point } from "../generated/sojourn";
import type { Drawing } from "../graph/drawing";
import { stack } from "./image";

/** A state is 30 units wide on screen, and 24 points wide in TikZ. */
const POINTS_PER_UNIT = 0.8;

export function toFigure(drawings: Drawing[]): Figure {
  const figure: Figure = { nodes: [], edges: [] };
  const { tops } = stack(drawings);
  for (const [part, { picture, layout, highlight }] of drawings.entries()) {
    const point = ([x, y]: Point): Point => [
      Math.round(x * POINTS_PER_UNIT),
      Math.round((y + (tops[part] ?? 0)) * POINTS_PER_UNIT),
    ];
    const positions = new Map(picture.nodes.map(({ id }, at) => [id, figure.nodes.length + at]));
    for (const [at, { id, shape, caption }] of picture.nodes.entries()) {
      const placed = layout.nodes[at];
      figure.nodes.push({
        shape,
        name: caption,
        lit: highlight.lit?.nodes.has(id) ?? false,
        at: placed && point(placed.at),
        name_at: placed && point(placed.caption.at),
      });
    }
    for (const [at, { id, from, to, stroke, label }] of picture.edges.entries()) {
      const placed = layout.edges[at];
      figure.edges.push({
        from: positions.get(from) ?? 0,
        to: positions.get(to) ?? 0,
        stroke,
        label,
        lit: highlight.lit?.edges.has(id) ?? false,
        route: placed && [placed.curve.map(point), point(placed.label.at)],
      });
    }
  }
  return figure;
}
