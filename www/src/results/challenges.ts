// The selected pair of states, and the challenges that each can make.

import { html, nothing, type TemplateResult } from "lit";
import { plainly, readable, saidOnButton } from "../common/prose";
import { adjectiveOf } from "../common/relations";
import { SIDES, type Side } from "../common/sides";
import { counted, shortened } from "../common/text";
import type { ChallengeView, DuelView, EvidenceView, Inspection, StateView } from "../generated/sojourn";
import { pickChallenge } from "../session/moves";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";

/** What fits in a challenge's line, and in the two lines of a state. */
const MOST_CHIPS = 2;
const LONGEST_NAME = 44;

export function stateName({ marks, numerals }: Scene, { name, classes }: StateView, longest = 160): TemplateResult {
  return html`${marks.chips(classes)} <code>${shortened(numerals.within(name), longest)}</code>`;
}

function challengeButton(
  session: Session,
  scene: Scene,
  duel: DuelView | undefined,
  challenge: ChallengeView,
): TemplateResult {
  const { side, number, line, title, movers, answered, reaches } = challenge;
  const isChosen = duel?.challenger === side && duel.number === number;
  const mover =
    movers.length > 0 &&
    movers
      .slice(0, 3)
      .map((position) => `#${position + 1}`)
      .join(" ");
  const word = answered ? "matched" : "unmatched";
  const outcome = html`<span class="verdict ${answered ? "equivalent" : "different"}" title=${word}><span aria-hidden="true">${answered ? "✓" : "✗"}</span><span class="unseen">${word}</span></span>`;
  return html`<li>
    <button class="challenge" aria-pressed=${isChosen} @click=${() => pickChallenge(session, challenge)}>
      <span><span class="move" title=${plainly(title, scene.numerals)}>${saidOnButton(line, scene.numerals)}</span>
        <span aria-hidden="true">${scene.marks.chips([...new Map(reaches.flat())].slice(0, mover ? 1 : MOST_CHIPS))}</span> ${mover ? html`<span class="muted" title="The components that move"><span class="unseen">by component</span> ${mover}</span>` : nothing}</span>
      ${outcome}
    </button>
  </li>`;
}

export function sideHeading(scene: Scene, side: Side, state: StateView): TemplateResult {
  return html`<p class="challenger" title=${state.name}><span class="side muted">${side === 0 ? "Left" : "Right"}</span> ${stateName(scene, state, LONGEST_NAME)}</p>`;
}

export function challengeList(
  session: Session,
  scene: Scene,
  { inspection, duel }: EvidenceView,
): TemplateResult | typeof nothing {
  if (!inspection) return nothing;
  const challengesOf = (side: Side): TemplateResult => {
    const own = inspection.challenges.filter((challenge) => challenge.side === side);
    return html`${sideHeading(scene, side, inspection.states[side])}
      <ul class="bare">
        ${own.map((challenge) => challengeButton(session, scene, duel, challenge))}
        ${own.length === 0 ? html`<li class="muted">It has no move.</li>` : nothing}
      </ul>`;
  };
  return html`<div class="challenges" role="group" tabindex="0" aria-label="Challenges">
    <p class="gloss muted"><dfn>Challenges</dfn>: moves to be matched</p>
    ${SIDES.map(challengesOf)}
    ${inspection.unlisted > 0 ? html`<p class="muted">and ${counted(inspection.unlisted, "more challenge")}</p>` : nothing}
  </div>`;
}

/** "X and Y are weakly bisimilar." */
export function standing(scene: Scene, { states, equivalent, horizon }: Inspection): TemplateResult | typeof nothing {
  if (equivalent === undefined) return nothing;
  const pair = html`<code>${states[0].name}</code> and <code>${states[1].name}</code>`;
  if (equivalent && horizon)
    return html`${pair} are <strong>alike up to duration ${readable(horizon, scene.numerals)}</strong>.`;
  return html`${pair} are
    <strong>${equivalent ? "" : "not "}${adjectiveOf(scene.subject.relation, scene.result)}</strong>.`;
}
