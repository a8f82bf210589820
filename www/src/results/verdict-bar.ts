// The pair, and its verdicts, which are also the buttons that choose a relation.

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { fieldValue } from "../common/element";
import { RELATIONS, VERDICT_WORDS } from "../common/relations";
import { replaced, type Side } from "../common/sides";
import { shortened } from "../common/text";
import type { Relation } from "../generated/sojourn";
import type { Session } from "../session/session";

function chooser(session: Session, side: Side): TemplateResult {
  const { pair, menu } = session;
  const titles = [...new Set([...(menu?.titles ?? []), ...(pair ? [pair[side]] : [])])];
  const choose = (event: Event): void => pair && session.choose(replaced(pair, side, fieldValue(event)));
  return html`<select aria-label=${side === 0 ? "Left process" : "Right process"} ?disabled=${!pair} @change=${choose}>
    ${titles.map(
      (title) =>
        html`<option value=${title} .selected=${live(title === pair?.[side])}>${shortened(title, 40)}</option>`,
    )}
  </select>`;
}

function relationButton(session: Session, relation: Relation): TemplateResult {
  const result = session.verdicts?.find((each) => each.relation === relation);
  return html`<button data-relation=${relation} aria-pressed=${session.relation === relation}
    title=${result?.reason?.replaceAll("`", "") ?? `Are they ${RELATIONS[relation].adjective}?`}
    @click=${() => session.choose(session.pair, relation)}>
    ${relation} <span class="verdict ${result?.verdict ?? ""}">${result ? VERDICT_WORDS[result.verdict] : "…"}</span>
  </button>`;
}

export function verdictBar(session: Session): TemplateResult {
  const result = session.verdicts?.find(({ relation }) => relation === session.relation);
  return html`<div class="verdict-bar row">
    <div class="pair">${chooser(session, 0)} <span>and</span> ${chooser(session, 1)}</div>
    <fieldset class="relations row" aria-label="Relation">
      ${(Object.keys(RELATIONS) as Relation[]).map((relation) => relationButton(session, relation))}
    </fieldset>
    <span class="unseen" role="status">${result && `${result.relation}: ${result.verdict}`}</span>
  </div>`;
}
