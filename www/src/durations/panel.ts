// The matched duration-indexed subdistributions: a time axis with the challenge above it and the answer below.

import { html, nothing, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import { magnitude } from "../common/fraction";
import type { Side, Two } from "../common/sides";
import { counted, prose, shortened } from "../common/text";
import type { DuelView, PlayView } from "../generated/sojourn";
import type { Marks } from "../graph/marks";
import type { Scene } from "../study/scene";
import { type Column, columnsOf, type Segment } from "./columns";

/** The duration that the reader points at. */
export interface Pointer {
  duration: string | undefined;
  pointAt: (duration: string | undefined) => void;
}

/** The height of the tallest bar, in em. */
const TALLEST = 4.6;
const MOST_SUMS = 3;

function mass(bar: Segment[]): number {
  return bar.reduce((total, { probability }) => total + magnitude(probability), 0);
}

function drawBar(bar: Segment[], role: string, unit: number, marks: Marks): TemplateResult {
  const segment = ({ classes, probability, names }: Segment): TemplateResult => {
    const own = classes.map(([id]) => marks.of(id));
    return html`<span class="segment ${own.length === 1 ? own[0]?.colour : ""}" title=${shortened(names.join("; "), 200)}
      style=${styleMap({ minHeight: `${unit * magnitude(probability)}em` })}
      ><b>${own.map(({ letter }) => letter).join("+")}</b> ${shortened(probability, 21)}</span>`;
  };
  return html`<span class="bar ${role}">${bar.length > 0 ? bar.slice(0, 12).map(segment) : html`<span class="none">none</span>`}
    ${bar.length > 12 ? html`<span class="none">${bar.length - 12} more</span>` : nothing}</span>`;
}

function inWords({ duration, differs, bars }: Column, [above, below]: Two<Side>, marks: Marks): string {
  const segment = ({ classes, probability }: Segment): string =>
    `${marks.describe(classes)} with probability ${probability}`;
  const bar = (side: Side): string => bars[side].map(segment).join(", ") || "nothing";
  const when = duration === undefined ? "Outcome" : duration === "later" ? "Later" : `Duration ${duration}`;
  return `${when}${differs ? ", unmatched" : ""}. Challenge: ${bar(above)}. Answer: ${bar(below)}.`;
}

/** "1/2 + 1/3 = 5/6", for each path of a duration. */
function sums({ paths }: PlayView, duration: string | undefined): string[] {
  const chosen = paths.filter((path) => (duration ?? path.duration) === path.duration && path.duration !== "later");
  const spelt = (terms: string[], total: string): string => {
    const shown = terms.length > 6 ? [...terms.slice(0, 3), "…", ...terms.slice(-1)] : terms;
    return terms.length === 1 ? total : `${shown.join(" + ")} = ${total}`;
  };
  return [...new Set(chosen.flatMap((path) => path.sums.map((terms) => spelt(terms, path.duration))))];
}

function legend(title: string, role: string, spelt: string[]): TemplateResult {
  return html`<div class="legend ${role}">
    <span><span class="muted">${role === "above" ? "Challenge" : "Answer"}</span> <code>${shortened(title, 14)}</code></span>
    <span class="sums">${spelt.slice(0, MOST_SUMS).map((sum) => html`<span class="sum">${sum}</span>`)}
      ${spelt.length > MOST_SUMS ? "…" : ""}</span>
  </div>`;
}

function mixture({ parts }: PlayView, role: string): TemplateResult | typeof nothing {
  if (parts.length < 2) return nothing;
  return html`<div class="mixture">
    <span class="muted">The ${role} mixes</span>
    <ul class="bare">${parts.map(([weight, title]) => html`<li><strong>${weight}</strong> × ${prose(title)}</li>`)}</ul>
  </div>`;
}

function moveFocus(event: KeyboardEvent): void {
  const column = event.currentTarget as HTMLElement;
  const next = { ArrowLeft: column.previousElementSibling, ArrowRight: column.nextElementSibling }[event.key];
  if (next instanceof HTMLButtonElement) next.focus();
}

export function durationPanel({ marks, overview, subject }: Scene, duel: DuelView, pointer: Pointer): TemplateResult {
  const order: Two<Side> = duel.challenger === 0 ? [0, 1] : [1, 0];
  const [challenge, answer] = [duel.plays[order[0]], duel.plays[order[1]]];
  const [columns, isSpan] = [columnsOf(duel, marks), duel.durations.length > 0];
  const unit = TALLEST / Math.max(...columns.flatMap(({ bars }) => bars.map(mass)), Number.MIN_VALUE);
  const tick = (duration = "outcome"): string =>
    duration === "later" && overview.horizon ? `after ${overview.horizon}` : duration;

  const drawColumn = (column: Column, at: number): TemplateResult => {
    const [point, leave] = [() => pointer.pointAt(column.duration), () => pointer.pointAt(undefined)];
    const isPointed = isSpan && pointer.duration === column.duration;
    return html`<button class="column ${column.differs ? "differs" : ""} ${isPointed ? "pointed" : ""}"
      style=${styleMap({ gridColumn: 2 * at + 2 })} data-duration=${column.duration ?? nothing}
      aria-label=${inWords(column, order, marks)}
      @pointerenter=${point} @focus=${point} @click=${point} @blur=${leave} @keydown=${moveFocus}
      @pointerleave=${(event: PointerEvent) => event.pointerType === "mouse" && leave()}>
      ${drawBar(column.bars[order[0]], "above", unit, marks)}
      <span class="tick">${shortened(tick(column.duration), 21)}${column.differs ? " ≠" : ""}</span>
      ${drawBar(column.bars[order[1]], "below", unit, marks)}
    </button>`;
  };
  const tracks = columns.map(({ gap }) => `minmax(0.2em, ${100 * gap}fr) auto`).join(" ");
  const hidden = duel.durations.length - columns.length;
  return html`<div class="durations ${isSpan ? "timed" : ""}">
      ${legend(subject.pair[order[0]], "above", sums(challenge, pointer.duration))}
      ${legend(subject.pair[order[1]], "below", sums(answer, pointer.duration))}
      <div class="chart" style=${styleMap({ gridTemplateColumns: `${tracks} minmax(1em, 12fr)` })}>
        ${isSpan ? html`<span class="axis"><span class="tick">0</span></span>` : nothing}
        ${columns.map(drawColumn)}
      </div>
      ${isSpan ? html`<span class="axis-name muted">expected<br />duration</span>` : nothing}
    </div>
    ${hidden > 0 ? html`<p class="muted">${counted(hidden, "more duration")} not shown.</p>` : nothing}
    ${mixture(challenge, "challenge")}${mixture(answer, "answer")}`;
}
