// The Minimise tab: a model beside its reduction, their measures, and the state map.

import { html, nothing, type TemplateResult } from "lit";
import { isOne, plainText, written } from "../common/numerals";
import { RELATIONS } from "../common/relations";
import { SIDES } from "../common/sides";
import { capitalised, messageOf, shortened } from "../common/text";
import { typeset } from "../common/typeset";
import type { PictureState } from "../generated/sojourn";
import { statesOf } from "../graph/picture";
import { withModel } from "../guarded/option-lines";
import { countedStates, type Scene } from "../session/scene";
import type { Session } from "../session/session";

function stateMap({ panes, marks }: Scene): TemplateResult {
  const [before = [], after = []] = panes.map(({ picture }) => statesOf(picture));
  const origins = ({ classes }: PictureState): TemplateResult[] =>
    before.flatMap(({ name, classes: images }) => {
      const share = images.find(([image]) => image === classes[0]?.[0])?.[1];
      return share
        ? html`<span>${isOne(share) ? "" : html`${typeset(written(plainText(share), share))} of `}<code>${shortened(name, 100)}</code></span>`
        : [];
    });
  // Of the old states that vanish, only a start comes back, and keeps its name.
  const mixedStarts = before.filter(({ classes }) => classes.length > 1).map(({ name }) => name);
  const cell = (state: PictureState): TemplateResult[] => {
    const known = origins(state);
    const lack = mixedStarts.includes(state.name)
      ? "the old start, which is a mixture of other states"
      : "no old state";
    return known.length > 0 ? known : [html`<span class="muted">${lack}</span>`];
  };
  return html`<table class="state-map">
    <tr><th scope="col">New state</th><th scope="col">Stands for</th></tr>
    ${after.map((state) => html`<tr><td>${marks.chips(state.classes)}</td><td><div class="row">${cell(state)}</div></td></tr>`)}
  </table>`;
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

/** `text` is the reduction as definitions, if they can go into the editor. */
export function reduction(session: Session, scene: Scene, text: string | undefined): TemplateResult {
  const { subject, focus, panes } = scene;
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
      ${panes[0] && statesOf(panes[0].picture).some(isLost) ? html`<p class="muted">A state without a sign is gone: its delay is summed with others.</p>` : nothing}
    </div>
    <div class="story" role="group" tabindex="0" aria-label="Measures and state map">
      <sojourn-measures .session=${session}></sojourn-measures>${stateMap(scene)}
    </div>`;
}
