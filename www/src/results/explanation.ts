// The Explain tab: why the selected states match or differ.

import { html, nothing, type TemplateResult } from "lit";
import { said } from "../common/prose";
import { adjectiveOf } from "../common/relations";
import { capitalised, prose, shortened } from "../common/text";
import "../durations/durations-view";
import { mixtures, outcomes } from "../durations/outcomes";
import { canDraw, type Pointed } from "../durations/slots";
import type { Comparison, EvidenceObstacle, EvidenceView, Quantities } from "../generated/sojourn";
import { goBack, goOn } from "../session/moves";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { standing, stateName } from "./challenges";
import { counterexample, type Examples } from "./counterexample";

/** With symbols, the counterexample may not be that of the values in the text. */
const CAVEATS: Partial<Record<Quantities, string>> = {
  differing: "In general the two differ, as follows. Turn Symbols off to see why they match at these values.",
  coinciding: "In general the two differ as follows. At these values the cause is another: turn Symbols off to see it.",
};

export const OBSTACLES: Record<EvidenceObstacle, string> = {
  size: "these models are too large",
  durations: "their runs of delays can take too many different times before the two can be told apart or matched",
};

/** The steps that the graphs of a labelled pair can have, and the text lacks. */
const MARKS: [RegExp, string][] = [
  [/^enter \{/, "`enter` where labels change"],
  [/^step′*$/, "`step` for a hidden step that counts as time"],
  [/^(tau|wait) for ever/, "`for ever` where a run need not get any further"],
];

function aboutMarks({ panes }: Scene): string {
  const labels = panes.flatMap(({ picture }) => picture.edges.map(({ label }) => label));
  const drawn = MARKS.filter(([mark]) => labels.some((label) => mark.test(label))).map(([, meaning]) => meaning);
  const list = drawn.length > 0 ? `: ${drawn.join(", ")}` : "";
  return `State labels are facts, so the graphs show what a model checker sees${list}.`;
}

/** Why there is nothing to look into: the verdict is not exact, or else `otherwise`. */
export function apology({ result }: Scene, otherwise: string): TemplateResult {
  if (result?.verdict === "undecided") return html`<p><strong>Undecided:</strong> ${prose(result.reason ?? "")}.</p>`;
  if (result?.reason) return html`<p><strong>Not applicable:</strong> ${prose(capitalised(result.reason))}.</p>`;
  return html`<p>${otherwise}</p>`;
}

/** The verdict in words. `ending` takes the place of the full stop. */
export function headline(result: Comparison, ending: unknown = "."): TemplateResult | undefined {
  const { left, right, relation, verdict, reason } = result;
  if (reason) return undefined;
  return html`<code>${shortened(left, 24)}</code> and <code>${shortened(right, 24)}</code> are
    <strong>${verdict === "different" ? "not " : ""}${adjectiveOf(relation, result)}</strong>${ending}`;
}

function wayOn(session: Session, scene: Scene, { duel }: EvidenceView): TemplateResult | typeof nothing {
  const [cause, canGoBack] = [duel?.cause, scene.focus.trail.length > 0];
  if (!cause && !canGoBack) return nothing;
  return html`<div class="row">
    ${canGoBack ? html`<button @click=${() => goBack(session)}>Back</button>` : nothing}
    ${
      cause
        ? html`<button class="primary" @click=${() => goOn(session, cause)}>Why do these differ?</button>
          <span>${stateName(scene, cause[0])} and ${stateName(scene, cause[1])}</span>`
        : nothing
    }
  </div>`;
}

/** `onPoint` is told what the reader points at in the chart. */
export function explanation(
  session: Session,
  scene: Scene,
  evidence: EvidenceView,
  onPoint: (pointed: Pointed) => void,
  { examples, hasChallenges, editable }: { examples: Examples; hasChallenges: boolean; editable: boolean },
): TemplateResult {
  const { inspection, duel, chart, selection } = evidence;
  if (!inspection && !duel && !evidence.counterexample) {
    const why = selection
      ? "This state lies inside a run of delays, or beyond what was compared. Select another."
      : `The verdict is exact, but its evidence cannot be shown: ${OBSTACLES[evidence.obstacle]}.`;
    return html`<div class="story">${apology(scene, why)}</div>`;
  }
  const caveat = CAVEATS[scene.quantities] ?? (evidence.marked ? prose(aboutMarks(scene)) : undefined);
  const sentence = duel?.text
    ? said(duel.text, scene.numerals)
    : inspection &&
      html`${standing(scene, inspection)}${hasChallenges ? " Select a challenge to see its answer." : nothing}`;
  return html`<div class="story" role="group" tabindex="0" aria-label="Explanation">
      ${caveat ? html`<p class="muted">${caveat}</p>` : nothing}
      ${evidence.counterexample ? counterexample(session, scene, evidence.counterexample, examples, editable) : html`<p class="sentence" aria-live="polite">${sentence}</p>`}
      ${wayOn(session, scene, evidence)}
      ${chart && canDraw(chart) ? html`<sojourn-durations .scene=${scene} .chart=${chart} .onPoint=${onPoint}></sojourn-durations>` : nothing}
      ${duel ? [outcomes(scene, duel), mixtures(scene, duel)] : nothing}
    </div>`;
}
