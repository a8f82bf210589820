// Drawings as standalone SVG and PNG, with their highlights, in the light theme.

import { html, render, svg } from "lit";
import { shortened } from "../common/text";
import { badgesOf, type Drawing, draw } from "../graph/drawing";
import { LABEL, measured } from "../graph/lettering";
import { type Box, boxAround, extentOf, grown, type Point, union } from "../layout/geometry";

/** All that graph.css sets. Written out as attributes, they look the same in any program. */
const STYLES = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linejoin",
  "opacity",
  "font-size",
  "font-style",
  "font-weight",
  "text-anchor",
];
const MARGIN = 10;
const TITLE_HEIGHT = 22;
/** Browsers refuse much larger canvases. */
const LONGEST_SIDE = 8000;
const LONGEST_TITLE = 32;

/** XML has no way to write most control characters. */
function printable(title: string): string {
  return shortened(title, LONGEST_TITLE).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** Its layout, and the badges that may stand out of that. */
function boxOf(drawing: Drawing): Box {
  return grown(union([drawing.layout.box, ...badgesOf(drawing).badges.map(({ at, size }) => boxAround(at, size))]), 4);
}

/** When the drawings are stacked: the top of each, where its origin goes, and the size of all. */
export function stack(drawings: Drawing[]): { tops: number[]; origins: Point[]; width: number; height: number } {
  const [tops, origins]: [number[], Point[]] = [[], []];
  let [width, height] = [0, 0];
  for (const drawing of drawings) {
    const [box, top] = [boxOf(drawing), height + MARGIN + TITLE_HEIGHT];
    tops.push(top);
    origins.push([MARGIN - box.left, top - box.top]);
    width = Math.max(width, extentOf(box)[0], measured(printable(drawing.title), LABEL)[0]);
    height = top + extentOf(box)[1] + MARGIN;
  }
  return { tops, origins, width: Math.ceil(width + 2 * MARGIN), height: Math.ceil(height) };
}

function freezeStyles(picture: SVGSVGElement): void {
  for (const unseen of picture.querySelectorAll(".halo")) unseen.remove();
  const elements = [...picture.querySelectorAll(".drawing *:not(title)")];
  const styles = elements.map((element) => STYLES.map((name) => getComputedStyle(element).getPropertyValue(name)));
  for (const [at, element] of elements.entries()) {
    for (const [which, name] of STYLES.entries()) element.setAttribute(name, styles[at]?.[which] ?? "");
    if (element.matches("text")) element.setAttribute("paint-order", "stroke");
    for (const name of ["role", "tabindex", "aria-pressed", "data-node", "style", "aria-hidden"])
      element.removeAttribute(name);
  }
  const comments = document.createNodeIterator(picture, NodeFilter.SHOW_COMMENT);
  for (let comment = comments.nextNode(); comment; comment = comments.nextNode()) (comment as Comment).remove();
}

export function toSvg(drawings: Drawing[]): string {
  const { tops, origins, width, height } = stack(drawings);
  const studio = Object.assign(document.createElement("div"), { className: "sojourn unseen" });
  studio.style.colorScheme = "light";
  const parts = drawings.map(
    (
      drawing,
      at,
    ) => svg`<text x=${MARGIN} y=${(tops[at] ?? 0) - 8} font-size=${LABEL.size} font-weight="600">${printable(drawing.title)}</text>
      <g transform="translate(${String(origins[at])})">${draw(drawing)}</g>`,
  );
  render(
    html`<svg width=${width} height=${height} viewBox="0 0 ${width} ${height}" font-family=${LABEL.family}><rect width="100%" height="100%" fill="white" />${parts}</svg>`,
    studio,
  );
  const picture = document.body.appendChild(studio).querySelector("svg") as SVGSVGElement;
  freezeStyles(picture);
  studio.remove();
  return new XMLSerializer().serializeToString(picture);
}

export async function toPng(drawings: Drawing[]): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(toSvg(drawings))}`;
  await image.decode();
  const scale = Math.min(3, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}
