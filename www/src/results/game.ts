// The Play tab: the bisimulation game. The reader challenges, and the engine answers as well as it can.

import { html, nothing, type TemplateResult } from "lit";
import type { Two } from "../common/sides";
import { prose } from "../common/text";
import { durationPanel, type Pointer } from "../durations/panel";
import type { DuelView, EvidenceView, StateView } from "../generated/sojourn";
import { goBack, goOn } from "../session/moves";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { challengeList, stateName } from "./challenges";
import { apology } from "./explanation";

function answer(session: Session, scene: Scene, duel: DuelView): TemplateResult {
  const button = (pair: Two<StateView>): TemplateResult =>
    html`<button class="outcome" @click=${() => goOn(session, pair)}>
      ${stateName(scene, pair[0])} and ${stateName(scene, pair[1])}
    </button>`;
  const nextPairs = duel.cause ? [duel.cause] : duel.nextPairs;
  const call = duel.matched ? "Answered." : duel.cause ? "A good move." : "You win.";
  return html`<p class="sentence"><strong>${call}</strong> ${prose(scene.numerals.told(duel.text))}</p>
    ${nextPairs.length > 0 ? html`<div class="row"><span>Go on from</span> ${nextPairs.map(button)}</div>` : nothing}`;
}

export function game(session: Session, scene: Scene, evidence: EvidenceView, pointer: Pointer): TemplateResult {
  const [{ inspection }, { focus }] = [evidence, scene];
  if (!inspection) return html`<div class="story">${apology(scene, evidence)}</div>`;
  const { duel } = inspection;
  const rules = "Pick a challenge of either side. You win if you find one that the other side cannot answer.";
  return html`${challengeList(session, scene, inspection)}
    <div class="story" role="group" tabindex="0" aria-label="Game">
      <div class="row">
        <strong>Round ${focus.trail.length + 1}</strong>
        <button ?disabled=${!duel && focus.trail.length === 0} @click=${() => goBack(session)}>Undo</button>
        <button ?disabled=${!focus.selection} @click=${() => session.look({ selection: undefined, trail: [] })}>Start again</button>
        <span class="muted">${focus.trail.slice(-3).map(({ move }, at) => html`${at > 0 ? "; " : "after "}${prose(move)}`)}</span>
      </div>
      <div class="turn" aria-live="polite">${duel ? answer(session, scene, duel) : html`<p class="sentence">${rules}</p>`}</div>
      ${duel ? durationPanel(scene, duel, pointer) : nothing}
    </div>`;
}
