// Pictures as standalone SVG and PNG, with their highlights, in the light theme.

import { html, render, type SVGTemplateResult, svg } from "lit";
import { printable } from "../common/text";
import { boxOf, type Drawing, draw } from "../graph/drawing";
import { LABEL, measured } from "../graph/lettering";
import { type Extent, extentOf, type Point } from "../layout/geometry";

/** All that the style sheets set. Written out as attributes, they look the same in any program. */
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
export const MARGIN = 10;
const TITLE_HEIGHT = 22;
/** Browsers refuse much larger canvases. */
const LONGEST_SIDE = 8000;
const LONGEST_TITLE = 32;

export interface Stack {
  /** Each stands at the middle of its left end. */
  titles: { text: string; at: Point }[];
  /** Where the origin of each drawing goes. */
  origins: Point[];
  size: Extent;
}

/** The drawings above each other. */
export function stack(drawings: Drawing[]): Stack {
  const [titles, origins]: [Stack["titles"], Point[]] = [[], []];
  let [width, height] = [0, 0];
  for (const drawing of drawings) {
    const [box, top, text] = [boxOf(drawing), height + MARGIN + TITLE_HEIGHT, printable(drawing.title, LONGEST_TITLE)];
    titles.push({ text, at: [MARGIN, top - TITLE_HEIGHT / 2] });
    origins.push([MARGIN - box.left, top - box.top]);
    width = Math.max(width, extentOf(box)[0], measured(text, LABEL)[0]);
    height = top + extentOf(box)[1] + MARGIN;
  }
  return { titles, origins, size: [Math.ceil(width + 2 * MARGIN), Math.ceil(height)] };
}

function freezeStyles(picture: SVGSVGElement): void {
  for (const unseen of picture.querySelectorAll(".halo")) unseen.remove();
  const elements = [...picture.querySelectorAll("g *:not(title)")];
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

/** A file of what is drawn with the page's style sheet. */
export function standalone(content: unknown, size: Extent, margin = 0): string {
  const [width, height] = size.map((length) => length + 2 * margin);
  const studio = Object.assign(document.createElement("div"), { className: "sojourn unseen" });
  studio.style.colorScheme = "light";
  render(
    html`<svg width=${width} height=${height} viewBox="${-margin} ${-margin} ${width} ${height}" font-family=${LABEL.family}><rect x=${-margin} y=${-margin} width="100%" height="100%" fill="white" />${content}</svg>`,
    studio,
  );
  const picture = document.body.appendChild(studio).querySelector("svg") as SVGSVGElement;
  freezeStyles(picture);
  studio.remove();
  return new XMLSerializer().serializeToString(picture);
}

export function graphSvg(drawings: Drawing[]): string {
  const { titles, origins, size } = stack(drawings);
  const title = ({ text, at: [x, y] }: Stack["titles"][number]): SVGTemplateResult =>
    svg`<text x=${x} y=${y} dy="0.35em" font-size=${LABEL.size} font-weight="600">${text}</text>`;
  const graphs = drawings.map(
    (drawing, at) => svg`<g transform="translate(${String(origins[at])})">${draw(drawing)}</g>`,
  );
  return standalone([titles.map(title), graphs], size);
}

export async function toPng(picture: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
  await image.decode();
  const scale = Math.min(3, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}
