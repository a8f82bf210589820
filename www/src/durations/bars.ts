// A bar that is stacked by class, as a picture and in words.

import { html, nothing, type TemplateResult } from "lit";
import { styled } from "../common/element";
import { type Numerals, plainText, written } from "../common/numerals";
import { shortened } from "../common/text";
import { typeset } from "../common/typeset";
import { signOf } from "../graph/marks";
import type { Column, Segment } from "./columns";

const MOST_SEGMENTS = 12;

function massOf(bar: Segment[]): number {
  return bar.reduce((total, { probability }) => total + probability.size, 0);
}

/** The mass of the fullest bar, to which all others are scaled. */
export function unitOf(columns: Column[]): number {
  return Math.max(...columns.flatMap(({ bars }) => bars.map(massOf)), Number.MIN_VALUE);
}

/** The segments that are drawn, and what is said of the others, or of there being none. */
export function shownOf(bar: Segment[]): { segments: Segment[]; rest: string | false } {
  const rest = bar.length === 0 ? "none" : bar.length > MOST_SEGMENTS && `${bar.length - MOST_SEGMENTS} more`;
  return { segments: bar.slice(0, MOST_SEGMENTS), rest };
}

/** The style sheet turns each segment's `--mass` into a length. `unit` is the mass of a full bar. */
export function drawBar(bar: Segment[], role: string, unit: number, numerals: Numerals): TemplateResult {
  const segment = ({ mark, probability, names }: Segment): TemplateResult =>
    html`<span class="segment ${mark ? "tinted" : ""}" title=${shortened(names.join("; "), 200)}
      style=${styled({ "--mass": probability.size / unit, "--hue": mark?.hue })}>${mark && signOf(mark)} <i>${typeset(written(numerals.full(probability), probability))}</i></span>`;
  const { segments, rest } = shownOf(bar);
  return html`<span class="bar ${role}" aria-hidden="true">
    ${segments.map(segment)}${rest ? html`<span class="none">${rest}</span>` : nothing}
  </span>`;
}

export function barInWords(bar: Segment[]): string {
  const segment = ({ mark, probability }: Segment): string =>
    `${mark ? `class ${mark.name} with ` : ""}probability ${plainText(probability)}`;
  return bar.map(segment).join(", ") || "nothing";
}
