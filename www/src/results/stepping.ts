// The Step tab: the choices in the current state, and the trace so far with its clock.

import { html, nothing, type TemplateResult } from "lit";
import { written } from "../common/numerals";
import { counted, shortened, shortFloat } from "../common/text";
import { typeset } from "../common/typeset";
import type { ArrowView, Numeral, WalkView } from "../generated/sojourn";
import { arrowLabel } from "../graph/notation";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { after, type Choice, choicesIn, type Destination, type Outcome, type WalkStep } from "../session/walk";

const MOST_CHOICES = 40;
const MOST_OUTCOMES = 16;
const MOST_ROWS = 50;

function stateName({ numerals }: Scene, name: string): TemplateResult {
  return html`<code>${shortened(numerals.within(name), 60)}</code>`;
}

/** In a network, only the components that change are named. */
function destination(scene: Scene, { state, changes }: Destination): unknown {
  if (changes.length === 0) return stateName(scene, state.called);
  return changes.map(
    ([heading, name], at) => html`${at > 0 ? ", " : ""}<span class="muted">${heading}</span> ${stateName(scene, name)}`,
  );
}

function arrowName({ numerals }: Scene, arrow: ArrowView): TemplateResult {
  const { kind, text, isTypeset } = arrowLabel(arrow, numerals);
  return html`<span class="kind ${kind}">${kind === "rate" ? "rate " : ""}${typeset({ text, isTypeset })}</span>`;
}

function choiceItem(session: Session, scene: Scene, choice: Choice): TemplateResult {
  const { numerals, focus } = scene;
  const number = (numeral: Numeral): unknown => typeset(written(numerals.brief(numeral), numeral));
  const button = (content: unknown, picked?: Outcome): TemplateResult =>
    html`<button class="challenge" @click=${() => session.look({ walk: after(focus.walk, choice, picked) })}><span>${content}</span></button>`;
  const arrows = choice.kind === "race" ? choice.arrows : choice.kind === "step" ? [choice.arrow] : [];
  const [[arrow], [only]] = [arrows.length === 1 ? arrows : [], choice.outcomes.length === 1 ? choice.outcomes : []];
  const title = arrow ? arrowName(scene, arrow) : choice.kind === "race" ? "Wait for the race" : "Start";
  const mean = choice.kind === "race" ? html` <span class="muted">mean ${number(choice.mean)}</span>` : nothing;
  if (only) return html`<li>${button(html`${title} → ${destination(scene, only.to)}${mean}`)}</li>`;
  const outcome = (each: Outcome): TemplateResult => {
    const winner = !arrow && each.arrow ? html`${arrowName(scene, each.arrow)} ` : nothing;
    const chance = html`<span class="kind probability">${number(each.probability)}</span>`;
    return html`<li>${button(html`${chance} ${winner}→ ${destination(scene, each.to)}`, each)}</li>`;
  };
  const unlisted = choice.outcomes.length - MOST_OUTCOMES;
  return html`<li>
    ${button(html`${title}${arrow ? " → by chance" : ""}${mean}`)}
    <ul class="bare branches" aria-label="Or pick the outcome">
      ${choice.outcomes.slice(0, MOST_OUTCOMES).map(outcome)}
      ${unlisted > 0 ? html`<li class="muted">and ${counted(unlisted, "more outcome")}</li>` : nothing}
    </ul>
  </li>`;
}

/** A sum of fixed delays has all its digits. A sampled time has four, and at least its whole part. */
function time(value: number, isSampled: boolean): string {
  return shortFloat(value, isSampled ? Math.max(4, String(Math.round(value)).length) : 14);
}

function traceRow(scene: Scene, { arrow, to, clock, expected, count }: WalkStep): TemplateResult {
  return html`<tr><td class="muted">${count}</td><td class="kind duration">${time(clock, clock !== expected)}</td>
    <td>${arrow ? arrowName(scene, arrow) : html`<span class="muted">${count > 0 ? "…" : "start"}</span>`}</td><td>${destination(scene, to)}</td></tr>`;
}

function trace(scene: Scene): TemplateResult {
  const { walk } = scene.focus;
  if (walk.length === 0) return html`<p class="muted">Pick a step in the list or in the graph, or let it run.</p>`;
  const earlier = (walk.slice(-MOST_ROWS)[0]?.count ?? 0) - 1;
  return html`<table class="trace">
    <caption class="unseen">The trace, with the latest step first</caption>
    <tr><th scope="col">Step</th><th scope="col">Clock</th><th scope="col">Move</th><th scope="col">To</th></tr>
    ${walk
      .slice(-MOST_ROWS)
      .reverse()
      .map((stride) => traceRow(scene, stride))}
  </table>
  ${earlier > 0 ? html`<p class="muted">and ${counted(earlier, "earlier step")}</p>` : nothing}`;
}

export function stepping(session: Session, scene: Scene, view: WalkView): TemplateResult {
  const [{ walk, isRunning }, choices] = [session.focus, choicesIn(view)];
  const { clock = 0, expected = 0 } = scene.focus.walk.at(-1) ?? {};
  return html`<div class="walk-controls row">
      <button class="primary" aria-disabled=${choices.length === 0} title="Takes each action, or waits, with equal chance"
        @click=${() => session.look({ isRunning: !isRunning })}>${isRunning ? "Pause" : "Run"}</button>
      <button aria-disabled=${walk.length === 0} @click=${() => session.look({ walk: walk.slice(0, -1) })}>Undo</button>
      <button aria-disabled=${walk.length === 0} @click=${() => session.look({ walk: [] })}>Start again</button>
      <span class="clock">Clock <span class="kind duration">${time(clock, clock !== expected)}</span>
        ${expected === clock ? nothing : html`<span class="muted">sampled; the means add up to ${time(expected, true)}</span>`}</span>
    </div>
    <div class="challenges" role="group" tabindex="0" aria-label="Steps">
      <p class="challenger" aria-live=${isRunning ? "off" : "polite"}>
        ${view.state ? html`<span class="side muted">Now in</span> ${stateName(scene, view.state.name)}` : "It has several initial states."}
      </p>
      <ul class="bare">
        ${choices.slice(0, MOST_CHOICES).map((choice) => choiceItem(session, scene, choice))}
        ${choices.length === 0 ? html`<li class="muted">It has no move, and only lets time pass.</li>` : nothing}
        ${choices.length > MOST_CHOICES ? html`<li class="muted">and ${counted(choices.length - MOST_CHOICES, "more step")}</li>` : nothing}
      </ul>
    </div>
    <div class="story" role="group" tabindex="0" aria-label="Trace">${trace(scene)}</div>`;
}
