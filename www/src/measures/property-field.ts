// <sojourn-properties>: a field for properties, with their mistakes underlined, and their values.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { define, fieldValue, LIVE, PlainElement } from "../common/element";
import { capitalised, prose } from "../common/text";
import { diagnosticList } from "../editor/diagnostics";
import type { Diagnostic, Fix, GoalView, Location, ValuesView } from "../generated/sojourn";
import { addAsGoal, sectionsOnShow } from "../guarded/condition";
import { chooseMeasuring } from "../session/measures";
import type { Session } from "../session/session";
import { valuesInFull, valueTable } from "./values";

/** A pause in typing that is so long has the properties evaluated. */
const PAUSE_MILLISECONDS = 300;

/** The text, with a mark around each mistake. One at the very end marks a space there. */
function underlined(text: string, mistakes: Diagnostic[]): unknown[] {
  const places = mistakes
    .flatMap((each) => ("start" in each ? [each] : []))
    .sort((one, other) => one.start - other.start);
  const [padded, pieces] = [`${text} `, [] as unknown[]];
  let done = 0;
  for (const { start, end } of places) {
    if (start < done) continue;
    const after = Math.max(end, start + 1);
    pieces.push(padded.slice(done, start), html`<mark>${padded.slice(start, after)}</mark>`);
    done = after;
  }
  return [...pieces, padded.slice(done)];
}

/** A property that these models can take, about their goal if that will do. */
function example(values: ValuesView | undefined): string {
  const goals = values?.goal ? [values.goal, ...values.goals] : [];
  const isDefined = ({ kind, name }: GoalView): boolean => kind === "state" && /^\p{Lu}\w*(\([\d, ]*\))?$/u.test(name);
  const goal = goals.find((each) => each.kind === "label" || each.kind === "reward" || isDefined(each));
  return goal?.kind === "reward" ? `${goal.key}=? [C<=10]` : `P=? [F<=2 "${goal?.name ?? "deadlock"}"]`;
}

class PropertyField extends PlainElement {
  static override properties = { session: LIVE, editable: { attribute: false } };
  declare session: Session;
  declare editable: boolean;

  /** What has been typed, until the session has it. */
  #typed: string | undefined;
  #pause: ReturnType<typeof setTimeout> | undefined;
  /** Why the condition in the field was not added as a goal. */
  #refusal: string | undefined;

  get #text(): string {
    return this.#typed ?? this.session.focus.measuring.properties ?? "";
  }

  protected override render(): TemplateResult {
    const [{ session }, text] = [this, this.#text];
    const { properties, values, titles = [] } = session.measures ?? {};
    const { rows = [], unlisted = 0, mistakes = [] } = (text.trim() && properties) || {};
    const isCurrent = properties?.text === text;
    const remedies = { reveal: (place: Location) => this.#reveal(place), apply: (fix: Fix) => this.#apply(fix) };
    const valued = rows.filter(({ cells }) =>
      cells.some(([{ figure }]) => figure.kind !== "missing" || figure.decimal === "undecided"),
    );
    return html`<label class="property">Property
        <span class="typed">
          <span aria-hidden="true">${underlined(text, isCurrent ? mistakes : [])}</span>
          <textarea rows="1" .value=${live(text)} placeholder=${example(values)} aria-invalid=${isCurrent && mistakes.length > 0}
            autocomplete="off" autocapitalize="off" spellcheck="false" @input=${(event: Event) => this.#type(fieldValue(event))}></textarea>
        </span>
      </label>
      <div role="status">
        ${isCurrent ? diagnosticList(mistakes, remedies) : nothing}
        ${valued.length > 0 ? html`<div class=${isCurrent ? nothing : "outdated"}>${valueTable(titles, valued)}${valuesInFull(titles, valued)}</div>` : nothing}
        ${unlisted > 0 ? html`<p class="muted">${prose(`\`sojourn eval\` gives the other ${unlisted} too.`)}</p>` : nothing}
        ${valued.length > 0 && values?.promise && session.result?.verdict === "equivalent" ? html`<p class="muted">A property is worked out for each side by itself, with no promise.</p>` : nothing}
        ${this.#refusal ? html`<p class="refusal">${prose(`${capitalised(this.#refusal)}.`)}</p>` : nothing}
      </div>
      ${this.#offer(isCurrent && rows.length === 1 && rows[0]?.cells.every(([{ figure }]) => figure.kind === "truth") === true)}`;
  }

  /** A JANI model's own properties, or to make a condition a goal. */
  #offer(isTruth: boolean): TemplateResult | typeof nothing {
    const [{ session }, text] = [this, this.#text.trim()];
    const own = session.measures?.values?.ownProperties ?? [];
    if (!text && own.length > 0) {
      const insert = (): void => this.#commit(own.map((name) => `"${name}";`).join("\n"));
      return html`<button @click=${insert}>Evaluate the model's own ${own.length > 1 ? `${own.length} properties` : "property"}</button>`;
    }
    const sections = sectionsOnShow(session);
    if (!isTruth || /[[\n]/.test(text) || !this.editable || sections.length === 0) return nothing;
    const add = async (): Promise<void> => {
      this.#refusal = await addAsGoal(session, text);
      this.requestUpdate();
    };
    return html`<p class="row">
      <button title="Makes it a label in the text, and measures it" @click=${add}>Add as goal</button>
      ${sections.length > 1 ? html`<span class="muted">It becomes a label, which the verdicts see too.</span>` : nothing}
    </p>`;
  }

  #type(text: string): void {
    [this.#typed, this.#refusal] = [text, undefined];
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#commit(text), PAUSE_MILLISECONDS);
    this.requestUpdate();
  }

  #commit(text: string): void {
    this.#typed = undefined;
    chooseMeasuring(this.session, { properties: text || undefined });
  }

  #reveal({ start, end }: Location): void {
    const field = this.querySelector("textarea");
    field?.focus();
    field?.setSelectionRange(start, end);
  }

  #apply({ start, end, replacement }: Fix): void {
    this.#commit(this.#text.slice(0, start) + replacement + this.#text.slice(end));
    this.querySelector("textarea")?.focus();
  }
}

define("sojourn-properties", PropertyField);
