// The pair, and its verdicts, which are also the buttons that choose a relation.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { fieldValue } from "../common/element";
import { isExact, RELATIONS, VERDICT_WORDS } from "../common/relations";
import { replaced, type Side } from "../common/sides";
import { capitalised, shortened } from "../common/text";
import type { Relation } from "../generated/sojourn";
import type { Session } from "../session/session";
import { symbolSwitch } from "./symbols";

/** On the right, the empty value leaves the left model alone. */
function chooser(session: Session, side: Side): TemplateResult {
  const { pair, menu, isAlone } = session;
  const titles = [...new Set([...(menu?.titles ?? []), ...(pair ? [pair[side]] : [])])];
  const chosen = isAlone && side === 1 ? "" : pair?.[side];
  const choose = (event: Event): void => {
    const title = fieldValue(event);
    if (pair && (side === 0 ? isAlone : !title)) session.chooseAlone(title || pair[0]);
    else if (pair) session.choose(replaced(pair, side, title));
  };
  const option = (title: string, text: string): TemplateResult =>
    html`<option value=${title} .selected=${live(title === chosen)}>${text}</option>`;
  return html`<select class=${chosen === "" ? "unset" : ""} aria-label=${side === 0 ? "Left process" : "Right process"} ?disabled=${!pair} @change=${choose}>
    ${side === 1 && pair ? option("", isAlone ? "compare with…" : "nothing: show it alone") : nothing}
    ${titles.map((title) => option(title, shortened(title, 40)))}
    ${menu?.outline.unlisted ? html`<option disabled>and ${menu.outline.unlisted} more: name one in a check</option>` : nothing}
  </select>`;
}

function meaningOf({ verdicts }: Session, relation: Relation): string {
  const isMilners = verdicts?.some((each) => each.relation === relation && each.known_as);
  return `${relation} ${isMilners ? "ignores hidden steps, even endless ones. Without time it is Milner's weak bisimilarity." : RELATIONS[relation].ignores}`;
}

/** A relation that does not apply is left out, unless it is the chosen one. Few pairs have a verdict under `timed`. */
function isOffered({ verdicts, isAlone, relation: chosen }: Session, relation: Relation): boolean {
  const verdict = verdicts?.find((each) => each.relation === relation)?.verdict;
  return isAlone || relation === chosen || (verdict ? verdict !== "not-applicable" : relation !== "timed");
}

/** A model that stands alone has no verdicts, but Minimise needs a relation. */
function bareRelationButton(session: Session, relation: Relation): TemplateResult {
  const choose = (): void => session.pair && session.chooseAlone(session.pair[0], relation);
  return html`<button class="bare-relation" aria-pressed=${session.relation === relation} title=${meaningOf(session, relation)} @click=${choose}>${relation}</button>`;
}

function relationButton(session: Session, relation: Relation): TemplateResult {
  const found = session.verdicts?.find((each) => each.relation === relation);
  // A game keeps its secret, but not that a relation has no yes or no.
  const isSecret = session.isPlaying && found !== undefined && isExact(found);
  const result = isSecret ? undefined : found;
  return html`<button data-relation=${relation} aria-pressed=${session.relation === relation}
    title=${[meaningOf(session, relation), capitalised(result?.reason?.replaceAll("`", "") ?? "")].join(" ").trim()}
    @click=${() => session.choose(session.pair, relation)}>
    ${relation}${found?.known_as ? " (Milner)" : nothing} <span class="verdict ${result?.verdict ?? ""}">${result ? VERDICT_WORDS[result.verdict] : isSecret ? "?" : "…"}</span>
  </button>`;
}

/** `headline` is for a page that has no other place for it. */
export function verdictBar(session: Session, headline: unknown): TemplateResult {
  const { isAlone, focus, result } = session;
  const button = isAlone ? bareRelationButton : relationButton;
  const relations = html`<fieldset class="relations row" aria-label="Relation">
    ${(Object.keys(RELATIONS) as Relation[]).filter((relation) => isOffered(session, relation)).map((relation) => button(session, relation))}
  </fieldset>
  <p class="meaning">${meaningOf(session, session.relation)}</p>`;
  return html`<div class="verdict-bar row">
    <div class="pair">${chooser(session, 0)} ${isAlone ? nothing : html`<span>and</span>`} ${chooser(session, 1)}${symbolSwitch(session)}</div>
    ${isAlone && focus.tab !== "minimise" ? nothing : relations}
    ${headline ? html`<p class="headline">${headline}</p>` : nothing}
    <span class="unseen" role="status">${result && !session.isPlaying ? `${result.relation}: ${result.verdict}` : nothing}</span>
  </div>`;
}
