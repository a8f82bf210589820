// Why two states differ: the sentence, its known cause, and the way there in steps.

import { html, nothing, type TemplateResult } from "lit";
import { said, saidOnButton } from "../common/prose";
import type { CounterexampleView, Prose } from "../generated/sojourn";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { formulaLine } from "./formula";

/** Where links to examples lead. */
export interface Examples {
  /** The address of the playground: empty in the playground itself, and absent if none is known. */
  home: string | undefined;
  /** The fragment of the example on show, which needs no link. */
  current: string | undefined;
}

function exampleLink(example: string, { home, current }: Examples): TemplateResult | typeof nothing {
  if (home === undefined || current === `#example=${example}`) return nothing;
  return html`<a href="${home}#example=${example}" target=${home ? "_blank" : nothing} rel="noopener">See an example</a>.`;
}

function way(
  session: Session,
  { numerals }: Scene,
  counterexample: CounterexampleView,
): TemplateResult | typeof nothing {
  if (counterexample.prefix.length === 0) return nothing;
  const button = (title: unknown, step: number | undefined): TemplateResult =>
    html`<li><button aria-pressed=${counterexample.step?.[0] === step} @click=${() => session.look({ step })}>${title}</button></li>`;
  const steps = counterexample.prefix.map((title: Prose, at) => button(saidOnButton(title, numerals), at));
  return html`<ol class="way bare" aria-label="The way there">${steps}${button("the difference", undefined)}</ol>
    <p class="stride" aria-live="polite">${counterexample.step ? said(counterexample.step[1], numerals) : nothing}</p>`;
}

export function counterexample(
  session: Session,
  scene: Scene,
  view: CounterexampleView,
  examples: Examples,
  editable: boolean,
): TemplateResult {
  const { summary, formula, cause } = view;
  return html`<p class="sentence" aria-live="polite">${said(summary, scene.numerals)}</p>
    ${formula ? formulaLine(session, scene, formula, editable) : nothing}
    ${cause ? html`<p class="cause">${said(cause[0], scene.numerals)} ${exampleLink(cause[1], examples)}</p>` : nothing}
    ${way(session, scene, view)}`;
}
