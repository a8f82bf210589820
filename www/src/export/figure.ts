// Drawings as the figure from which the core writes DOT.

import { item } from "../common/lists";
import type { Figure, Point } from "../generated/sojourn";
import type { Drawing } from "../graph/drawing";
import { shifted } from "../layout/geometry";
import { RADIUS } from "../layout/job";
import { stack } from "./image";

/** A state is 24 points wide in DOT and TikZ. */
export const POINTS_PER_UNIT = 12 / RADIUS.state;

export function toFigure(drawings: Drawing[]): Figure {
  const figure: Figure = { nodes: [], edges: [] };
  const { origins } = stack(drawings);
  for (const [part, { picture, texts, layout, highlight }] of drawings.entries()) {
    const point = (at: Point): Point =>
      shifted(at, item(origins, part)).map((length) => Math.round(length * POINTS_PER_UNIT)) as Point;
    const positions = new Map(picture.nodes.map(({ id }, at) => [id, figure.nodes.length + at]));
    for (const [at, { id, shape }] of picture.nodes.entries()) {
      const placed = item(layout.nodes, at);
      figure.nodes.push({
        shape,
        name: placed.caption ? item(texts.captions, at) : "",
        lit: highlight.lit?.nodes.has(id) ?? false,
        at: point(placed.at),
      });
    }
    for (const [at, { id, from, to, stroke }] of picture.edges.entries()) {
      figure.edges.push({
        from: positions.get(from) ?? 0,
        to: positions.get(to) ?? 0,
        stroke,
        label: item(texts.labels, at).text,
        lit: highlight.lit?.edges.has(id) ?? false,
      });
    }
  }
  return figure;
}
