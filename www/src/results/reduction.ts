// The Minimise tab: a model beside its reduction, their measures, and the state map.

import { html, nothing, type TemplateResult } from "lit";
import { item } from "../common/lists";
import { isOne } from "../common/numerals";
import { readable } from "../common/prose";
import { RELATIONS } from "../common/relations";
import { SIDES } from "../common/sides";
import { capitalised, counted, messageOf, shortened } from "../common/text";
import type { NewState, PictureState, ReductionView } from "../generated/sojourn";
import { statesOf } from "../graph/picture";
import { withModel } from "../guarded/option-lines";
import { countedStates, type Scene } from "../session/scene";
import type { Session } from "../session/session";
import { board } from "./board";

function stateMap({ marks, numerals, panes }: Scene, { map, unlisted }: ReductionView): TemplateResult {
  // Of the old states that vanish, only a start comes back, and keeps its name.
  const mixtures = statesOf(item(panes, 0).picture).flatMap(({ name, classes }) => (classes.length > 1 ? name : []));
  const named = (name: string): TemplateResult => html`<code>${shortened(numerals.within(name), 100)}</code>`;
  const origin = ([name, share]: NewState["origins"][number]): TemplateResult =>
    html`<span>${isOne(share) ? "" : html`${readable(share, numerals)} of `}${named(name)}</span>`;
  const row = ({ component, classes, name, origins, unlisted }: NewState): TemplateResult => {
    const chips = marks.chips(classes);
    const lack = mixtures.includes(name) ? "the old start, which is a mixture of other states" : "no old state";
    return html`<tr>
      <td>${component === undefined ? chips : html`<span class="muted">#${component + 1}</span>`} ${chips === nothing ? named(name) : nothing}</td>
      <td><div class="row">${origins.length > 0 ? origins.map(origin) : html`<span class="muted">${lack}</span>`}
        ${unlisted > 0 ? html`<span class="muted">and ${counted(unlisted, "more state")}</span>` : nothing}</div></td>
    </tr>`;
  };
  return html`<table class="state-map">
      <tr><th scope="col">New state${map[0]?.component === undefined ? "" : " of a component"}</th><th scope="col">Stands for</th></tr>
      ${map.map(row)}
    </table>
    ${unlisted > 0 ? html`<p class="muted">and ${counted(unlisted, "more new state")}</p>` : nothing}`;
}

/** The text with the reduction after it. It is written in the language of the text. */
async function extended(
  { engine, text, menu }: Session,
  { subject, focus }: Scene,
  name: string,
  definitions: string,
): Promise<string> {
  const title = subject.pair[focus.reduced];
  if (!menu?.outline.sections)
    return `${text.trimEnd()}\n\n${definitions.trimEnd()}\n${engine.files.has(title) ? "" : `check ${title}, ${name}\n`}`.trimStart();
  // A warning means that PRISM's language would lose a name or the components.
  const prism = await engine.ask("write", subject, focus.reduced, "prism", true);
  const written =
    prism.diagnostics.length > 0 ? await engine.ask("write", subject, focus.reduced, "jani", true) : prism;
  if (written.text === undefined) throw new Error(written.diagnostics[0]?.message);
  return withModel(text, [name, written.text]);
}

async function append(session: Session, scene: Scene, name: string, definitions: string): Promise<void> {
  const before = session.text;
  try {
    const text = await extended(session, scene, name, definitions);
    if (session.text !== before) return;
    session.look({ tab: "explain" });
    session.edit(text);
    session.choose([scene.subject.pair[scene.focus.reduced], name]);
  } catch (error) {
    session.update({ trouble: `${capitalised(messageOf(error))}.` });
  }
}

export function reduction(session: Session, scene: Scene, view: ReductionView, editable: boolean): TemplateResult {
  const [{ subject, focus, panes }, text] = [scene, editable && view.text];
  const name = panes[1]?.title ?? "";
  const [before, after] = panes.map(countedStates);
  const isLost = (state: PictureState): boolean => state.classes.length === 0;
  return html`<div class="challenges">
      <fieldset class="row" aria-label="Model to minimise">
        ${(session.isAlone ? [] : SIDES).map(
          (reduced) => html`<button class="challenge" aria-pressed=${reduced === focus.reduced}
            @click=${() => session.look({ reduced })}><code>${shortened(subject.pair[reduced], 30)}</code></button>`,
        )}
      </fieldset>
      <p class="sentence">From ${before} to <strong>${after}</strong>, ${RELATIONS[subject.relation].adjective}.</p>
      ${text ? html`<button class="primary" @click=${() => append(session, scene, name, text)}>Put into the editor</button>` : nothing}
      ${view.hasRounds ? html`<button class="challenge" aria-pressed=${view.board !== undefined} @click=${() => session.look({ step: view.board ? undefined : 0 })}>Round by round</button>` : nothing}
      ${panes[0] && statesOf(panes[0].picture).some(isLost) ? html`<p class="muted">A blank state is gone: its delay is summed with others.</p>` : nothing}
    </div>
    <div class="story" role="group" tabindex="0" aria-label=${view.board ? "Rounds" : "Measures and state map"}>
      ${view.board ? board(session, scene, view.board) : html`<sojourn-measures .session=${session}></sojourn-measures>${stateMap(scene, view)}`}
    </div>`;
}
