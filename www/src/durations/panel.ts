// The matched duration-indexed subdistributions: a time axis with the challenge above it and the answer below.

import { html, nothing, type TemplateResult } from "lit";
import { styled } from "../common/element";
import { written } from "../common/numerals";
import { said } from "../common/prose";
import type { Side } from "../common/sides";
import { counted, shortened } from "../common/text";
import { typeset } from "../common/typeset";
import type { DuelView, PlayView } from "../generated/sojourn";
import type { Scene } from "../session/scene";
import { barInWords, drawBar, unitOf } from "./bars";
import { type Column, columnsOf, orderOf, roleOf, segmentsOf, tickOf } from "./columns";
import { briefSums } from "./sums";

/** The duration that the reader points at. */
export interface Pointer {
  duration: string | undefined;
  pointAt: (duration: string | undefined) => void;
}

function player({ subject }: Scene, duel: DuelView, side: Side): TemplateResult {
  const role = roleOf(duel, side, subject.pair);
  return html`<span><span class="muted">${role}</span> <code>${shortened(subject.pair[side], 14)}</code></span>`;
}

function moveFocus(event: KeyboardEvent): void {
  const column = event.currentTarget as HTMLElement;
  const next = { ArrowLeft: column.previousElementSibling, ArrowRight: column.nextElementSibling }[event.key];
  if (next instanceof HTMLButtonElement) next.focus();
}

function timeAxis(scene: Scene, duel: DuelView, pointer: Pointer): TemplateResult {
  const [[above, below], columns] = [orderOf(duel), columnsOf(duel, scene.marks)];
  const { numerals } = scene;
  const unit = unitOf(columns);

  function legend(side: Side): TemplateResult {
    const { sums, hasMore } = briefSums(duel, side, pointer.duration, numerals);
    const most = briefSums(duel, side, undefined, numerals).sums.length;
    return html`<div class="legend ${side === above ? "above" : "below"}" style=${styled({ "--sums": most })}>
      ${player(scene, duel, side)} ${sums.map((sum) => html`<span class="sum">${typeset(sum)}</span>`)}
      ${hasMore ? html`<span class="muted">and more</span>` : nothing}
    </div>`;
  }

  function drawColumn(column: Column, at: number): TemplateResult {
    const [{ duration, differs, gap, bars }, tick] = [column, tickOf(column, duel, numerals)];
    const [point, leave] = [(): void => pointer.pointAt(duration), (): void => pointer.pointAt(undefined)];
    const words = `Challenge: ${barInWords(bars[above])}. Answer: ${barInWords(bars[below])}.`;
    return html`<button class="column ${differs ? "differs" : ""} ${pointer.duration === duration ? "pointed" : ""}"
      style=${styled({ "grid-column": 2 * at + 3, "--gap": gap })} data-duration=${duration}
      @pointerenter=${point} @focus=${point} @click=${point} @blur=${leave} @keydown=${moveFocus}
      @pointerleave=${(event: PointerEvent) => event.pointerType === "mouse" && leave()}>
      ${drawBar(bars[above], "above", unit, numerals)}
      <span class="unseen">Duration ${tick.plain}${differs ? ", unmatched" : ""}. ${words}</span>
      <span class="tick" aria-hidden="true">${typeset(tick.marked)}</span>
      ${drawBar(bars[below], "below", unit, numerals)}
    </button>`;
  }

  const tracks = columns.map(({ gap }) => `minmax(0.2em, ${100 * gap}fr) max-content`).join(" ");
  const hidden = duel.durations.length - columns.length;
  return html`<div class="durations ${scene.quantities}">
      ${legend(above)}${legend(below)}
      <div class="chart" style=${styled({ "grid-template-columns": `1.2em ${tracks} minmax(1em, 12fr)` })}>
        <span class="axis"><span class="tick">0</span></span>${columns.map(drawColumn)}
      </div>
      <span class="axis-name muted">expected duration</span>
    </div>
    ${hidden > 0 ? html`<p class="muted">${counted(hidden, "more duration")} not shown.</p>` : nothing}`;
}

/** A step that is no span has just one distribution on each side. */
function outcomes(scene: Scene, duel: DuelView): TemplateResult {
  const row = (side: Side): TemplateResult => {
    const bar = segmentsOf(duel.plays[side].segments, scene.marks);
    return html`${player(scene, duel, side)}<span role="img" aria-label=${barInWords(bar)}>${drawBar(bar, "", 1, scene.numerals)}</span>`;
  };
  return html`<div class="outcomes ${duel.matched ? "" : "differs"}">${orderOf(duel).map(row)}</div>`;
}

function mixture({ numerals }: Scene, { parts }: PlayView, role: string): TemplateResult | typeof nothing {
  if (parts.length < 2) return nothing;
  return html`<div class="mixture">
    <span class="muted">The ${role} mixes</span>
    <ul class="bare">${parts.map(([weight, title]) => html`<li><strong>${typeset(written(numerals.full(weight), weight))}</strong> × ${said(title, numerals)}</li>`)}</ul>
  </div>`;
}

export function durationPanel(scene: Scene, duel: DuelView, pointer: Pointer): TemplateResult {
  const [challenge, answer] = orderOf(duel);
  return html`${duel.durations.length > 0 ? timeAxis(scene, duel, pointer) : outcomes(scene, duel)}
    ${mixture(scene, duel.plays[challenge], "challenge")}${mixture(scene, duel.plays[answer], "answer")}`;
}
