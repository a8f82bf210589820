// The fonts of a graph, and how much room a text takes in them.

import type { Extent } from "./geometry";

export interface Font {
  size: number;
  family: string;
}

export const LABEL: Font = { size: 14, family: "system-ui, sans-serif" };
export const CAPTION: Font = { size: 11.5, family: "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" };

let ruler: OffscreenCanvasRenderingContext2D | null | undefined;

/** Every render asks about every text again. */
const widths = new Map<string, number>();
const MOST_REMEMBERED = 5000;

/** Labels turn bold when they are lit, so that is how they are measured. */
export function extentOf(text: string, font: Font): Extent {
  ruler ??= new OffscreenCanvas(1, 1).getContext("2d");
  if (!text || !ruler) return [0, 0];
  const key = `${font.size} ${text}`;
  if (!widths.has(key)) {
    if (widths.size > MOST_REMEMBERED) widths.clear();
    ruler.font = `${font === LABEL ? 600 : 400} ${font.size}px ${font.family}`;
    widths.set(key, Math.ceil(ruler.measureText(text).width));
  }
  return [widths.get(key) ?? 0, Math.ceil(font.size * 1.25)];
}

/** The share of its size at which a text fits into a width. */
export function squeeze(text: string, font: Font, width: number): number {
  return text ? Math.min(1, width / extentOf(text, font)[0]) : 1;
}
