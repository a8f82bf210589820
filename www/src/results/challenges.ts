// The selected pair of states, and the challenges that each can make.

import { html, nothing, type TemplateResult } from "lit";
import { RELATIONS } from "../common/relations";
import { SIDES, type Side } from "../common/sides";
import { counted, prose } from "../common/text";
import type { ChallengeView, Inspection, StateView } from "../generated/sojourn";
import { pickChallenge } from "../session/moves";
import { horizonOf, type Scene } from "../session/scene";
import type { Session } from "../session/session";

export function stateName({ marks, numerals }: Scene, { name, classes }: StateView): TemplateResult {
  return html`${marks.chips(classes)} <code>${numerals.within(name)}</code>`;
}

function challengeButton(
  session: Session,
  scene: Scene,
  { duel }: Inspection,
  challenge: ChallengeView,
): TemplateResult {
  const { side, number, title, movers, answered, reaches } = challenge;
  const isChosen = duel?.challenger === side && duel.number === number;
  const mover = movers.length > 0 && `by component ${movers.map((position) => `#${position + 1}`).join(" and ")}`;
  const outcome = html`<span class="verdict ${answered ? "equivalent" : "different"}">${answered ? "matched" : "unmatched"}</span>`;
  return html`<li>
    <button class="challenge" aria-pressed=${isChosen} @click=${() => pickChallenge(session, challenge)}>
      <span><span class="move" title=${title.replaceAll("`", "")}>${prose(scene.numerals.told(title))}</span>
        <span aria-hidden="true">${scene.marks.chips([...new Map(reaches.flat())])}</span> ${mover ? html`<span class="muted">${mover}</span>` : nothing}</span>
      ${scene.focus.tab === "play" ? nothing : outcome}
    </button>
  </li>`;
}

function challengesOf(session: Session, scene: Scene, inspection: Inspection, side: Side): TemplateResult {
  const own = inspection.challenges.filter((challenge) => challenge.side === side);
  return html`<p class="challenger" title=${inspection.states[side].name}><span class="side muted">${side === 0 ? "Left" : "Right"}</span> ${stateName(scene, inspection.states[side])}</p>
    <ul class="bare">
      ${own.map((challenge) => challengeButton(session, scene, inspection, challenge))}
      ${own.length === 0 ? html`<li class="muted">It has no move, and only lets time pass.</li>` : nothing}
    </ul>`;
}

export function challengeList(session: Session, scene: Scene, inspection: Inspection): TemplateResult {
  return html`<div class="challenges" role="group" tabindex="0" aria-label="Challenges">
    ${SIDES.map((side) => challengesOf(session, scene, inspection, side))}
    ${inspection.unlisted > 0 ? html`<p class="muted">and ${counted(inspection.unlisted, "more challenge")}</p>` : nothing}
  </div>`;
}

/** "X and Y are weakly bisimilar." */
export function standing(scene: Scene, { states, equivalent }: Inspection): TemplateResult | typeof nothing {
  if (equivalent === undefined) return nothing;
  const [pair, horizon] = [html`<code>${states[0].name}</code> and <code>${states[1].name}</code>`, horizonOf(scene)];
  if (equivalent && horizon) return html`${pair} are <strong>alike up to duration ${horizon}</strong>.`;
  return html`${pair} are
    <strong>${equivalent ? "" : "not "}${RELATIONS[scene.subject.relation].adjective}</strong>.`;
}
