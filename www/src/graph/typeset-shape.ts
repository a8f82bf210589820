// Typeset text in a drawing: the room that it takes, and its SVG.

import { type SVGTemplateResult, svg } from "lit";
import { type Part, partsOf, runsOf, unwrapped, type Written } from "../common/typeset";
import type { Extent, Point } from "../layout/geometry";
import { type Font, measured } from "./lettering";

/** In units of the font's size: from the bar of a fraction to the middle of a storey, and down to an index. */
const STOREY = 0.62;
const INDEX = { drop: 0.25, size: 0.75 };
/** The bar of a fraction is so much longer than its storeys, in pixels. */
const OVERHANG = 3;

function storeysOf({ above, below }: Part): string[] {
  return below === undefined ? [above] : [above, below].map((storey) => unwrapped(storey)[1]);
}

function widthOf(part: Part, font: Font): number {
  const widths = storeysOf(part).map((storey) => measured(storey.replaceAll("_", ""), font)[0]);
  return Math.max(...widths) + (part.below === undefined ? 0 : OVERHANG);
}

export function extentOfText({ text, isTypeset }: Written, font: Font): Extent {
  const [parts, plain] = [isTypeset ? partsOf(text) : [], measured(text, font)];
  if (parts.every(({ below }) => below === undefined)) return plain;
  const width = parts.reduce((total, part) => total + widthOf(part, font), 0);
  return [width, Math.ceil(plain[1] + 2 * STOREY * font.size) + 2];
}

/** The characters that stand side by side once its fractions are stacked. */
export function widestLine(text: string): string {
  const longest = (part: Part): string => storeysOf(part).sort((one, other) => other.length - one.length)[0] ?? "";
  return partsOf(text).map(longest).join("");
}

function line(text: string, { size }: Font): SVGTemplateResult[] {
  // A text in SVG would lose the spaces at its ends.
  return runsOf(text.replaceAll(" ", "\u00a0")).map(({ kind, text }, at, all) => {
    const drop = INDEX.drop * size * (Number(kind === "index") - Number(all[at - 1]?.kind === "index"));
    const own = kind === "index" ? INDEX.size * size : size;
    return svg`<tspan class=${kind} dy=${drop} font-size=${own}>${text}</tspan>`;
  });
}

/** Around a centre. `role` is the class of its texts. */
export function drawTypeset(role: string, text: string, font: Font, [x, y]: Point): SVGTemplateResult {
  let left = x - extentOfText({ text, isTypeset: true }, font)[0] / 2;
  const drawPart = (part: Part, _: number, all: Part[]): SVGTemplateResult => {
    const [width, storeys] = [widthOf(part, font), storeysOf(part)];
    const middle = all.length === 1 ? x : left + width / 2;
    left += width;
    const storey = (content: string, at: number): SVGTemplateResult => {
      const height = y + font.size * (0.35 + (storeys.length > 1 ? STOREY * (2 * at - 1) : 0));
      return svg`<text class=${role} x=${middle.toFixed(1)} y=${height.toFixed(1)} text-anchor="middle" font-size=${font.size}
        font-family=${font.family}>${line(content, font)}</text>`;
    };
    const bar = svg`<rect class="${role} over" x=${middle - width / 2 + 1} y=${y + 0.4} width=${width - 2} height="1" />`;
    return svg`${storeys.map(storey)}${storeys.length > 1 ? bar : ""}`;
  };
  return svg`<g class="formula">${partsOf(text).map(drawPart)}</g>`;
}
