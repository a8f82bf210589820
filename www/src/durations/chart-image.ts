// The duration chart as SVG, for the page and for its exports. The classes have their styles in durations.css.

import { type SVGTemplateResult, svg } from "lit";
import { drawSign, tint } from "../graph/marks";
import { drawTypeset } from "../graph/typeset-shape";
import { type Box, extentOf } from "../layout/geometry";
import type { Chart } from "./chart";
import { type ChartShape, type ChartText, fontOf } from "./shapes";

function rectangle(role: string, box: Box, style?: unknown): SVGTemplateResult {
  const [x, y, width, height] = [box.left, box.top, ...extentOf(box)].map((length) => length.toFixed(2));
  return svg`<rect class=${role} style=${style} x=${x} y=${y} width=${width} height=${height} />`;
}

function drawText({ text, isTypeset, isUpright, role, at }: ChartText): SVGTemplateResult {
  const { size, family, weight } = fontOf(role);
  if (isTypeset) return svg`<g font-weight=${weight}>${drawTypeset(`says-${role}`, text, fontOf(role), at)}</g>`;
  return svg`<text class="says-${role}" transform="translate(${String(at.map((length) => length.toFixed(1)))})${isUpright ? " rotate(-90)" : ""}"
    dy="0.35em" text-anchor="middle" font-size=${size} font-weight=${weight} font-family=${family}>${text}</text>`;
}

function drawShape(shape: ChartShape): SVGTemplateResult {
  switch (shape.kind) {
    case "path":
      return svg`<path class="is-${shape.role}" d="M${shape.points.map((point) => point.map((length) => length.toFixed(1))).join("L")}" />`;
    case "segment":
      return rectangle(
        `share ${shape.mark ? "tinted" : ""} ${shape.isPale ? "pale" : ""}`,
        shape.box,
        tint(shape.mark),
      );
    case "frame":
      return rectangle(`is-${shape.role}`, shape.box);
    case "sign":
      return svg`<g class="tinted" style=${tint(shape.mark)} transform="translate(${String(shape.at)})">${drawSign(shape.mark)}</g>`;
    case "text":
      return drawText(shape);
  }
}

export function drawChart({ shapes }: Chart): SVGTemplateResult {
  return svg`<g class="chart-shapes">${shapes.map(drawShape)}</g>`;
}
