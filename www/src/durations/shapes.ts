// The plain shapes of which the duration chart is made, and from which its SVG and its TikZ are written.

import type { Written } from "../common/typeset";
import { BADGE, type Font, LABEL } from "../graph/lettering";
import type { Mark } from "../graph/marks";
import { extentOfText } from "../graph/typeset-shape";
import { type Box, boxAround, type Extent, type Point } from "../layout/geometry";
import type { Phrase, TextRole } from "./words";

/** Its centre is `at`. If it has a `start`, it keeps its left end there in a font of another width. */
export type ChartText = { kind: "text"; at: Point; role: TextRole; isUpright?: boolean; start?: number } & Written;

export type ChartShape =
  | ChartText
  /** An arrowhead is filled, and marks a mean or a bar that is clipped. */
  | { kind: "path"; role: "axis" | "grid" | "mean" | "parting" | "arrowhead"; points: Point[] }
  /** A pale one has room for a text. */
  | { kind: "segment"; box: Box; mark: Mark | undefined; isPale: boolean }
  | { kind: "frame"; role: "pointed" | "parting"; box: Box }
  | { kind: "sign"; at: Point; mark: Mark };

/** In pixels: a line of text, the room of a class's sign, and the space between two things. */
export const LINE = 17;
export const SIGN = 13;
export const GAP = 5;

export function fontOf(role: TextRole): Font {
  return role === "note" ? { ...BADGE, weight: 400 } : role === "probability" ? { ...LABEL, weight: 400 } : LABEL;
}

export function sizeOf(part: Phrase[number]): Extent {
  if (!("text" in part)) return [SIGN, SIGN];
  const [width, height] = extentOfText(part, fontOf(part.role));
  return [width, part.isTypeset ? height : LINE - 3];
}

export function widthOf(phrase: Phrase): number {
  return phrase.reduce((total, part) => total + sizeOf(part)[0] + GAP, -GAP);
}

export function heightOf(phrase: Phrase): number {
  return Math.max(0, ...phrase.map((part) => sizeOf(part)[1]));
}

export function boxOf(phrase: Phrase, centre: Point): Box {
  return boxAround(centre, [widthOf(phrase), heightOf(phrase)]);
}

/** The phrase around a centre. */
export function placed(phrase: Phrase, [x, y]: Point): ChartShape[] {
  let left = x - widthOf(phrase) / 2;
  return phrase.map((part) => {
    const at: Point = [left + sizeOf(part)[0] / 2, y];
    left += sizeOf(part)[0] + GAP;
    return "text" in part ? { kind: "text", at, ...part } : { kind: "sign", at, mark: part };
  });
}

/** A text at the left edge. */
export function flush(role: TextRole, text: string, y: number): ChartText {
  return { kind: "text", role, text, at: [widthOf([{ role, text }]) / 2, y], start: 0 };
}

/** Whether phrases around these places, from left to right, keep clear of each other and of the bounds. */
export function fitInRow(row: [Phrase, number][], left: number, right: number): boolean {
  let end = left - 2 * GAP;
  for (const [phrase, x] of row) {
    if (x - widthOf(phrase) / 2 < end + 2 * GAP) return false;
    end = x + widthOf(phrase) / 2;
  }
  return end <= right;
}

/** The words in lines of at most this width. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf([{ role: "note", text: longer }]) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
