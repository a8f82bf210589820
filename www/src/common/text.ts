// Small helpers for what the reader sees as text.

import { html, type TemplateResult } from "lit";

/** A diagnostic or a reason, in which pieces of the model stand in backticks. */
export function prose(sentence: string): TemplateResult {
  return html`${sentence.split("`").map((piece, at) => (at % 2 ? html`<code>${piece}</code>` : piece))}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** On one line, and with at most `most` characters. A number is left out whole, unless it is all there is. */
export function shortened(text: string, most: number): string {
  const characters = [...text.slice(0, 8 * most).replace(/\s+/g, " ")];
  if (characters.length <= most) return characters.join("");
  const beforeNumber = characters.slice(0, most).findLastIndex((character) => !/[\d./]/.test(character));
  return `${characters.slice(0, Math.min(beforeNumber + 1 || most, most - 1)).join("")}…`;
}

/** The same for a picture. XML has no way to write most control characters. */
export function printable(text: string, longest: number): string {
  return shortened(text, longest).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For the page's own floats, such as a sampled clock or a tick. The core rounds all numbers of a model. */
export function shortFloat(value: number, digits = 3): string {
  const near = Number(value.toPrecision(digits));
  return near !== 0 && (near < 1e-4 || near >= 1e7) ? near.toExponential().replace("+", "") : String(near);
}
