// Where a pane shows only a part of its graph: a small map of all of it, with that part framed.

import { html, svg, type TemplateResult } from "lit";
import { styled } from "../common/element";
import { item } from "../common/lists";
import { type Box, cheapest, type Extent, extentOf, grown, type Point } from "../layout/geometry";
import type { Drawing } from "./drawing";

/** The most pixels that it takes, and the least for either side. */
const LARGEST: Extent = [96, 64];
const SMALLEST = 22;
/** A node this near to it counts as hidden, since its texts may be. */
const CLEARANCE = 45;

/** The corner of the pane in which it hides least. That at the bottom right has the zoom buttons. */
function freestCorner(
  { picture, layout, highlight }: Drawing,
  seen: Box,
  [width, height]: Extent,
): Record<string, string> {
  const hidden = ([x, y]: ["left" | "right", "top" | "bottom"]): number =>
    layout.nodes.reduce((sum, { at }, node) => {
      const isUnder = Math.abs(at[0] - seen[x]) < width + CLEARANCE && Math.abs(at[1] - seen[y]) < height + CLEARANCE;
      const { id } = item(picture.nodes, node);
      return sum + (isUnder ? (highlight.selected.has(id) ? 400 : highlight.lit?.nodes.has(id) ? 20 : 1) : 0);
    }, 0);
  const corner = cheapest<["left" | "right", "top" | "bottom"]>(
    [
      ["left", "bottom"],
      ["right", "top"],
      ["left", "top"],
    ],
    hidden,
  );
  return Object.fromEntries(corner.map((side) => [side, "4px"]));
}

/** `goTo` is told the point of the layout that the reader picks. */
export function minimap(drawing: Drawing, seen: Box, paneScale: number, goTo: (point: Point) => void): TemplateResult {
  const { picture, layout, highlight } = drawing;
  const all = grown(layout.box, 12);
  const [width, height] = extentOf(all);
  const scale = Math.min(LARGEST[0] / width, LARGEST[1] / height);
  const size: Extent = [Math.max(width * scale, SMALLEST), Math.max(height * scale, SMALLEST)];
  const pick = (event: PointerEvent): void => {
    const toLayout = (event.currentTarget as SVGSVGElement).getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toLayout);
    if (event.buttons === 1) goTo([x, y]);
  };
  const lines = layout.edges.map(({ curve: [start, ...rest] }) => `M${start}C${rest.join(" ")}`).join("");
  const dot = ({ at: [x, y] }: { at: Point }, node: number): unknown => {
    const { id, state } = item(picture.nodes, node);
    const isLit = highlight.selected.has(id) || highlight.lit?.nodes.has(id);
    return state && svg`<circle class=${isLit ? "here" : ""} cx=${x} cy=${y} r=${(isLit ? 2 : 1.3) / scale} />`;
  };
  const corner = freestCorner(drawing, seen, [size[0] / paneScale, size[1] / paneScale]);
  return html`<svg class="minimap" style=${styled(corner)} width=${size[0]} height=${size[1]} viewBox="${all.left} ${all.top} ${width} ${height}"
    role="img" aria-label="Map of the whole graph, of which the pane shows a part" @pointerdown=${pick} @pointermove=${pick}>
    <rect x=${seen.left} y=${seen.top} width=${extentOf(seen)[0]} height=${extentOf(seen)[1]} />
    <path d=${lines} />${layout.nodes.map(dot)}
  </svg>`;
}
