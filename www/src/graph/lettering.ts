// The fonts of a graph, and how much room a text takes in them.

import type { Extent } from "../layout/geometry";

export interface Font {
  size: number;
  family: string;
  /** The heaviest that it is ever set in. */
  weight: number;
}

/** Graphs are never shown smaller than these sizes, unless the reader zooms out. */
export const LABEL: Font = { size: 12.5, family: "system-ui, sans-serif", weight: 600 };
export const CAPTION: Font = {
  size: 11.25,
  family: "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace",
  weight: 400,
};
export const BADGE: Font = { ...LABEL, size: 11.25 };

let ruler: OffscreenCanvasRenderingContext2D | null | undefined;

const sizes = new Map<string, Extent>();
const MOST_REMEMBERED = 5000;

export function measured(text: string, { size, family, weight }: Font): Extent {
  ruler ??= new OffscreenCanvas(1, 1).getContext("2d");
  if (!text || !ruler) return [0, 0];
  const font = `${weight} ${size}px ${family}`;
  let extent = sizes.get(font + text);
  if (!extent) {
    if (sizes.size > MOST_REMEMBERED) sizes.clear();
    ruler.font = font;
    const { width, fontBoundingBoxAscent, fontBoundingBoxDescent } = ruler.measureText(text);
    extent = [Math.ceil(width) + 1, Math.ceil(fontBoundingBoxAscent + fontBoundingBoxDescent) + 1];
    sizes.set(font + text, extent);
  }
  return extent;
}
