// The duration chart as standalone SVG. Its classes have their styles in chart-image.css.

import { type SVGTemplateResult, svg } from "lit";
import { drawSign, tint } from "../graph/marks";
import { drawTypeset, extentOfText } from "../graph/typeset-shape";
import { type Box, boxAround, extentOf, grown, type Point } from "../layout/geometry";
import { type Chart, type ChartShape, fontOf } from "./chart";
import { MARGIN, printable, standalone } from "./image";

function rectangle(role: string, box: Box, style?: unknown): SVGTemplateResult {
  const [width, height] = extentOf(box);
  return svg`<rect class=${role} style=${style} x=${box.left} y=${box.top} width=${width} height=${height} rx="3" />`;
}

function drawShape(shape: ChartShape): SVGTemplateResult {
  switch (shape.kind) {
    case "axis":
      return svg`<path class="time-axis" d="M${String(shape.from)}L${String(shape.to)}m-2,0l-7,-3.5v7z" />`;
    case "segment":
      return rectangle(shape.mark ? "share tinted" : "share", shape.box, tint(shape.mark));
    case "frame":
      return rectangle("mismatch", shape.box);
    case "sign":
      return svg`<g class="tinted" style=${tint(shape.mark)} transform="translate(${String(shape.at)})">${drawSign(shape.mark)}</g>`;
    case "text": {
      const [{ text, role, anchor, at }, font] = [shape, fontOf(shape.role)];
      const [width, height] = extentOfText(shape, font);
      const isOnAxis = at[1] === 0 && anchor === "middle";
      const gap = isOnAxis ? rectangle("gap", boxAround(at, [width + 6, height])) : "";
      const centre: Point = [at[0] + (anchor === "start" ? width / 2 : 0), at[1]];
      if (shape.isTypeset) return svg`${gap}${drawTypeset(`says-${role}`, text, font, centre)}`;
      return svg`${gap}
        <text class="says-${role}" x=${at[0]} y=${at[1]} dy="0.35em" text-anchor=${anchor} font-size=${font.size} font-family=${font.family}>${printable(text, 200)}</text>`;
    }
  }
}

export function chartSvg({ shapes, box }: Chart): string {
  const frame = grown(box, MARGIN);
  const [width, height] = extentOf(frame);
  const content = svg`<g class="chart-image" transform="translate(${-frame.left},${-frame.top})">${shapes.map(drawShape)}</g>`;
  return standalone(content, [Math.ceil(width), Math.ceil(height)]);
}
