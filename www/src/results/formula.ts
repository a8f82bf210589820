// The formula that tells two models apart, in one line with both values. See docs/logic.md.

import { html, nothing, type TemplateResult } from "lit";
import type { Numerals } from "../common/numerals";
import { said } from "../common/prose";
import { prose, shortened } from "../common/text";
import type { FormulaPieceView, FormulaView, FoundFormula } from "../generated/sojourn";
import { canPutIntoText, pointAt, putIntoText } from "../session/formula";
import { evidenceOf, type Scene } from "../session/scene";
import type { Session } from "../session/session";
import { attempt } from "../share/shelf";

/** Set once the reader has pointed at a formula. The line on how to read one is then left out, from the next visit on. */
const KNOWS_FORMULAS = "sojourn.knows-formulas";
const isNewcomer = !attempt(() => localStorage.getItem(KNOWS_FORMULAS));

/** Each of these reads back as the sign that it stands for. */
const SIGNS: Record<string, string> = { "<": "⟨", ">": "⟩", "<<": "⟪", ">>": "⟫", "[[": "⟦", "]]": "⟧", tau: "τ" };
/** So many equal modalities in a row are written once, with their number. */
const LONG_ROW = 5;
/** The values of a part are told for so many states of each side. */
const MOST_TOLD = 3;

const A_TEST = "A formula is a test.";
/** How to read each construct, if the formula has it. */
const READINGS: [RegExp, string][] = [
  [/<<(?!wait[(> ]|after\(|single |tau>|rate\(0\))/, "`⟪a⟫`: do `a`, with any hidden steps around it."],
  [/(?<!<)<(?!<)/, "`⟨a⟩`: take one step `a`."],
  [/ == /, "`⟨a == p⟩`: after it, the rest is passed with a chance of exactly p."],
  [/(<<|\[\[)tau\W/, "`⟪τ⟫`: take any hidden steps."],
  [/wait\(/, "`⟪wait(t)⟫`: a run of delays of mean t."],
  [/(<<|\[\[)wait[>\] ]/, "`⟪wait⟫`: any run of delays."],
  [/ from /, "`from`: it starts where that test is passed."],
  [/single /, "`single`: one delay that is not summed."],
  [/after\(/, "`⟪after(t)⟫`: let the time t pass."],
  [/rate\(0\)/, "`rate(0)`: time can pass."],
  [/\[/, "Square brackets: however it is done, the rest is passed."],
  [/ or /, "`or`: the better of two chances."],
];

function reading({ text }: FormulaView): string {
  const plain = text.replace(/"(?:[^"\\]|\\.)*"/g, "a");
  const entries = READINGS.flatMap(([construct, words]) => (construct.test(plain) ? words : []));
  return ["Its value is the best chance of passing it.", ...entries].join(" ");
}

/** The pieces of one part that stand together, and how often they are repeated. */
interface Stretch {
  part: number;
  pieces: FormulaPieceView[];
  times: number;
}

function stretchesOf({ pieces }: FormulaView): Stretch[] {
  const all: Stretch[] = [];
  for (const piece of pieces) {
    const last = all.at(-1);
    if (last?.part === piece.part) last.pieces.push(piece);
    else all.push({ part: piece.part, pieces: [piece], times: 1 });
  }
  const texts = all.map((stretch) => stretch.pieces.map(({ text }) => text).join(""));
  const kept: Stretch[] = [];
  for (let at = 0; at < all.length; ) {
    let end = at + 1;
    while (texts[end] === texts[at] && texts[at]?.endsWith(" ")) end++;
    const row = all.slice(at, end);
    kept.push(...(row.length < LONG_ROW ? row : row.slice(0, 1).map((first) => ({ ...first, times: row.length }))));
    at = end;
  }
  return kept;
}

function typesetPiece({ text, isAction, number }: FormulaPieceView, numerals: Numerals): unknown {
  if (isAction) return html`<span class="token-action">${text}</span>`;
  if (number) {
    const brief = numerals.brief(number);
    return brief.startsWith("≈")
      ? html`<span class="token-number" title="Rounded from ${text}">≈\u00a0${number.fine}</span>`
      : html`<span class="token-number">${brief}</span>`;
  }
  return SIGNS[text] ? html`<span class="bracket">${SIGNS[text]}</span>` : text;
}

/** The formula is one stop of the Tab key, and the arrow keys go through its parts. */
function typesetFormula(
  session: Session,
  scene: Scene,
  view: FormulaView,
  put: (() => void) | undefined,
): TemplateResult {
  // The pictures of marked models have other states than the formula is about.
  const canPoint = !evidenceOf(scene)?.marked;
  const stretches = stretchesOf(view);
  const pointed = session.pointedPart?.scene === scene ? session.pointedPart.part : undefined;
  const point = (part: number | undefined): void => {
    if (part !== undefined) attempt(() => localStorage.setItem(KNOWS_FORMULAS, "yes"));
    if (canPoint) void pointAt(session, view.text, part);
  };
  const onKey = (event: KeyboardEvent): void => {
    const parts = [...new Set(stretches.map(({ part }) => part))];
    const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (by) point(parts.at((parts.indexOf(pointed ?? 0) + by) % parts.length));
    else if (event.key === "Enter") put?.();
    else return;
    event.preventDefault();
  };
  const shown = (piece: FormulaPieceView): unknown => typesetPiece(piece, scene.numerals);
  const stretch = ({ part, pieces, times }: Stretch): TemplateResult => {
    const isLit = pointed !== undefined && part >= pointed && part < pointed + (view.lengths[pointed] ?? 0);
    const content = times > 1 ? html`${pieces.slice(0, -1).map(shown)}<sup>${times}</sup> ` : pieces.map(shown);
    // A finger cannot point without a click, so its tap only points.
    const onUp = ({ pointerType, button }: PointerEvent): unknown =>
      pointerType === "touch" ? point(part) : button === 0 && getSelection()?.isCollapsed !== false && put?.();
    return html`<span class=${isLit ? "pointed" : ""} @pointerup=${onUp}
      @pointerenter=${({ pointerType }: PointerEvent) => pointerType === "touch" || point(part)}>${content}</span>`;
  };
  return html`<span class="modal-formula ${put ? "can-put" : ""}" role="group" tabindex="0" aria-label="Formula ${view.text}"
    title="${A_TEST} ${reading(view).replaceAll("`", "")}" @keydown=${onKey} @blur=${() => point(undefined)}
    @focus=${({ target }: Event) => (target as Element).matches(":focus-visible") && point(0)}
    @pointerleave=${({ pointerType }: PointerEvent) => pointerType === "touch" || point(undefined)}>${stretches.map(stretch)}</span>`;
}

/** The values of the part that the reader points at, in words. */
function partValues({ pointedPart }: Session, scene: Scene): string {
  if (pointedPart?.scene !== scene || !pointedPart.figures) return "";
  const told = pointedPart.figures.map((figures, side) => {
    const passing = figures.filter(({ size }) => size !== 0);
    const values = passing.slice(0, MOST_TOLD).map(({ brief, name }) => `${brief} in \`${shortened(name, 24)}\``);
    const more = passing.length > MOST_TOLD ? ", …" : "";
    return `${side === 0 ? "Left" : "Right"}: ${values.join(", ") || "0 in each state on show"}${more}.`;
  });
  return told.join(" ");
}

export function formulaLine(session: Session, scene: Scene, found: FoundFormula, editable: boolean): TemplateResult {
  if ("missing" in found) return html`<p class="muted">${found.missing}</p>`;
  const view = found.found;
  const put = editable && canPutIntoText(session, scene) ? () => putIntoText(session, scene, view.text) : undefined;
  const pointing = evidenceOf(scene)?.marked ? "" : " Point at a part to see its values.";
  return html`<p class="formula-line">${typesetFormula(session, scene, view, put)} is ${said(view.values, scene.numerals)}.
      ${put ? html`<button class="quiet" aria-label="Edit the formula" title="Put it into the text" @click=${put}>Edit</button>` : nothing}</p>
    <p class="unseen part-values gloss" aria-live="polite">${prose(partValues(session, scene))}</p>
    ${isNewcomer ? html`<p class="muted gloss reading">${A_TEST} <span class="in-full">${prose(reading(view))}</span>${pointing}</p>` : nothing}`;
}
