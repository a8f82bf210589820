// Where a challenge and its answer end if they take no time, and what either is a mixture of.

import { html, nothing, type TemplateResult } from "lit";
import { styled } from "../common/element";
import { readable, said } from "../common/prose";
import { opposite, type Side } from "../common/sides";
import { shortened } from "../common/text";
import type { DuelView, PlayView, SegmentView } from "../generated/sojourn";
import { signOf } from "../graph/marks";
import type { Scene } from "../session/scene";

const MOST_SEGMENTS = 12;

/** A bar that is stacked by class. The style sheet turns each segment's `--mass` into a length. */
function bar({ marks, numerals }: Scene, { segments }: PlayView): TemplateResult {
  const segment = ({ class: id, probability }: SegmentView): TemplateResult => {
    const mark = id === undefined ? id : marks.of(id);
    return html`<span class="segment ${mark ? "tinted" : ""}" style=${styled({ "--mass": probability.size, "--hue": mark?.hue })}>
      ${mark && html`${signOf(mark)}<span class="unseen">class ${mark.name} with probability</span>`} <i>${readable(probability, numerals)}</i></span>`;
  };
  const rest =
    segments.length === 0 ? "none" : segments.length > MOST_SEGMENTS && `${segments.length - MOST_SEGMENTS} more`;
  return html`<span class="bar">${segments.slice(0, MOST_SEGMENTS).map(segment)}${rest ? html`<span class="none">${rest}</span>` : nothing}</span>`;
}

/** Nothing for a span, which has the chart instead. */
export function outcomes(scene: Scene, { plays, challenger, matched }: DuelView): TemplateResult | typeof nothing {
  const { pair } = scene.subject;
  // In an exercise a process is called `Answer`, and the role must not be mistaken for it.
  const roleOf = (side: Side): string =>
    side === challenger ? "Challenge" : pair.includes("Answer") ? "Reply" : "Answer";
  const row = (side: Side): TemplateResult =>
    html`<span><span class="muted">${roleOf(side)}</span> <code>${shortened(pair[side], 14)}</code></span>${bar(scene, plays[side])}`;
  if (plays[challenger].segments.length === 0) return nothing;
  return html`<div class="outcomes ${matched ? "" : "differs"}">${[challenger, opposite(challenger)].map(row)}</div>`;
}

export function mixtures({ numerals }: Scene, { plays, challenger }: DuelView): unknown {
  const mixture = ({ parts }: PlayView, role: string): unknown =>
    parts.length < 2
      ? nothing
      : html`<div class="mixture">
          <span class="muted">The ${role} mixes</span>
          <ul class="bare">${parts.map(([weight, title]) => html`<li><strong>${readable(weight, numerals)}</strong> × ${said(title, numerals)}</li>`)}</ul>
        </div>`;
  return [mixture(plays[challenger], "challenge"), mixture(plays[opposite(challenger)], "answer")];
}
