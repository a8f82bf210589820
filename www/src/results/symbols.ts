// The switch between numbers and symbols, and what the symbols add to a verdict.

import { html, nothing, type TemplateResult } from "lit";
import { shortFloat } from "../common/text";
import { typesetInLine } from "../common/typeset";
import { symbolsOnShow } from "../session/aside";
import type { Session } from "../session/session";

/** A longer value is left to the hint. */
const LONGEST_VALUE = 70;

/** It is there only where it changes something. Measures are always numbers. */
export function symbolSwitch(session: Session): TemplateResult | typeof nothing {
  const { scene, focus, wantsSymbols } = session;
  const [names = [], isOn] = [symbolsOnShow(session)?.names, scene !== undefined && scene.quantities !== "numbers"];
  if ((names.length === 0 && !isOn) || focus.tab === "measure") return nothing;
  const lacksThem = wantsSymbols && !isOn && scene?.subject.symbols === true && scene.sheet.kind !== "sketch";
  const hint = lacksThem
    ? "This view has numbers: with symbols it would be too large, or tell of other values"
    : `Show ${names.join(", ") || "the constants"} in place of ${names.length === 1 ? "its value" : "their values"}`;
  return html`<button class="quiet symbol-switch" aria-pressed=${wantsSymbols} title=${hint}
    @click=${() => session.showSymbols(!wantsSymbols)}>Symbols</button>
    ${lacksThem && !session.isPlaying ? html`<span class="symbol-note muted" title=${hint}>not in this view</span>` : nothing}`;
}

/** A long fraction is rounded. The offer's hint has the exact one, and so has the text once it is taken. */
function brief(value: string): string {
  const [, top, bottom] = /^(\d{6,300})\/(\d{6,300})$/.exec(value) ?? [];
  if (top && bottom) return `≈ ${shortFloat(Number(top) / Number(bottom), 6)}`;
  return value.length > LONGEST_VALUE ? "…" : value;
}

function equation([name, value]: [string, string]): string {
  return `${name} = ${brief(value)}`.replace("= ≈", "≈");
}

/** The end of the sentence that gives the verdict. A change is offered as a button if the text is `editable`. */
export function remark(session: Session, editable: boolean): TemplateResult | undefined {
  const { remark, names = [], subject } = symbolsOnShow(session) ?? {};
  const isCurrent = subject?.text === session.text;
  const button = (content: TemplateResult, change: string, text: string): TemplateResult =>
    editable
      ? html`<button class="offer" title="Write this into the text: ${change}" @click=${() => isCurrent && session.edit(text)}>${content}</button>`
      : html`<span class="offer" title=${change}>${content}</span>`;
  const offer = (words: string, changes: [string, string][], text: string): TemplateResult =>
    button(
      html`${words} ${typesetInLine(changes.map(equation).join(", "))}`,
      changes.map((change) => change.join(" = ")).join(", "),
      text,
    );
  const wrapped = (content: TemplateResult): TemplateResult =>
    html`<span class="remark ${isCurrent ? "" : "outdated"}">${content}</span>`;
  switch (remark?.kind) {
    case undefined:
      return undefined;
    case "forAll": {
      const domain = [...names, ...remark.positive].map((each) => `${each} > 0`).join(", ");
      // That a probability lies below 1 goes without saying.
      const bounds = remark.positive.filter((each) => !names.some((name) => each === `1 − ${name}`));
      const condition = bounds.map((each, at) => html` ${at ? "and" : "with"} ${typesetInLine(`${brief(each)} > 0`)}`);
      const claim = html`for all ${typesetInLine(names.join(", "))}${condition}`;
      return wrapped(html` <span title="Proved wherever ${domain}">${claim}</span>.`);
    }
    case "onlyHere": {
      const where = `only at these values${remark.holdsElsewhere ? " and some others" : ""}`;
      return wrapped(html` ${where}. ${offer("different at", remark.changes, remark.text)}`);
    }
    case "repair":
      return wrapped(html`. ${offer("equivalent if", [remark.change], remark.text)}`);
    case "rate": {
      const content = html`equivalent with rate ${typesetInLine(brief(remark.new))} for <code>${brief(remark.old)}</code>`;
      return wrapped(html`. ${button(content, remark.new, remark.text)}`);
    }
  }
}
