// The Explain tab: why the selected states match or differ.

import { html, nothing, type TemplateResult } from "lit";
import { RELATIONS } from "../common/relations";
import { capitalised, prose, shortened } from "../common/text";
import { durationPanel, type Pointer } from "../durations/panel";
import type { Comparison, EvidenceView, Inspection } from "../generated/sojourn";
import { goBack, goOn } from "../session/moves";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { challengeList, standing, stateName } from "./challenges";

/** Why there is no pair of states to look into. */
export function apology({ result }: Scene, { selection }: EvidenceView): TemplateResult {
  if (result?.verdict === "undecided") return html`<p><strong>Undecided:</strong> ${prose(result.reason ?? "")}.</p>`;
  if (result?.reason) return html`<p><strong>Not applicable:</strong> ${prose(capitalised(result.reason))}.</p>`;
  return selection
    ? html`<p>No challenge leads to this state, so it was not compared. Select another.</p>`
    : html`<p>The verdict is exact, but these models are too large to show its evidence here.</p>`;
}

/** The verdict in words. */
export function headline({ left, right, relation, verdict, reason }: Comparison): TemplateResult | undefined {
  if (reason) return undefined;
  return html`<code>${shortened(left, 24)}</code> and <code>${shortened(right, 24)}</code> are
    <strong>${verdict === "different" ? "not " : ""}${RELATIONS[relation].adjective}</strong>.`;
}

function wayOn(session: Session, scene: Scene, { duel }: Inspection): TemplateResult | typeof nothing {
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

/** The whole story, at its first step, without repeating the sentence that is `shown`. */
function summary(
  { focus, numerals }: Scene,
  { overview }: EvidenceView,
  shown: string,
): TemplateResult | typeof nothing {
  const whole = overview.summary ?? "";
  const [lead, text] =
    shown && whole.startsWith(shown) ? ["Further on", whole.slice(shown.length)] : ["In short", whole];
  return text && !focus.selection
    ? html`<p class="summary"><strong>${lead}.</strong> ${prose(numerals.told(text))}</p>`
    : nothing;
}

export function explanation(session: Session, scene: Scene, evidence: EvidenceView, pointer: Pointer): TemplateResult {
  const { inspection } = evidence;
  if (!inspection) return html`<div class="story">${apology(scene, evidence)}</div>`;
  const { duel } = inspection;
  return html`${challengeList(session, scene, inspection)}
    <div class="story" role="group" tabindex="0" aria-label="Explanation">
      <p class="sentence" aria-live="polite">
        ${duel ? prose(scene.numerals.told(duel.text)) : html`${standing(scene, inspection)} Select a challenge to see its answer.`}
      </p>
      ${wayOn(session, scene, inspection)}
      ${duel ? durationPanel(scene, duel, pointer) : nothing}
      ${summary(scene, evidence, duel?.text ?? "")}
    </div>`;
}
