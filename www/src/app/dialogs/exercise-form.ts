// Makes an exercise of the pair on show: one side becomes the target, and the other stays behind as its solution.

import { html, nothing, type TemplateResult } from "lit";
import { fieldValue } from "../../common/element";
import { RELATIONS } from "../../common/relations";
import { opposite, SIDES, type Side } from "../../common/sides";
import { counted, prose, shortened } from "../../common/text";
import { Engine } from "../../engine/engine";
import type { Relation } from "../../generated/sojourn";
import type { Pair } from "../../session/pairs";
import { type Option, withOptions } from "../../share/options";

/** It holds the exercise, which the page's own engine must not. */
const engine = new Engine();

export class ExerciseForm {
  readonly #text: string;
  readonly #pair: Pair;
  #side: Side;
  #relation: Relation;
  #bound = "";
  #isSecret = false;
  #starter = "Answer = 0";

  constructor(text: string, pair: Pair, relation: Relation) {
    [this.#text, this.#pair, this.#relation] = [text, pair, relation];
    this.#side = pair[0] === "Answer" ? 1 : 0;
  }

  isOf(text: string, pair: Pair): boolean {
    return text === this.#text && String(pair) === String(this.#pair);
  }

  /** The text of the exercise, and how the other side fares in it. Throws an error for the lecturer. */
  async make(): Promise<{ text: string; trial: TemplateResult | typeof nothing }> {
    engine.interrupt();
    const [target, other] = [this.#pair[this.#side], this.#pair[opposite(this.#side)]];
    const options: Option[] = [
      ["target", target],
      ["relation", this.#relation],
    ];
    if (this.#bound) options.push(["max-states", this.#bound]);
    if (this.#isSecret) options.push(["secret", ""]);
    const given = await engine.ask("excerpt", this.#text, target);
    const text = withOptions(options, `${`${given}\n\n${this.#starter}`.trim()}\n`);
    const { exercise, diagnostics } = await engine.pose(text, {});
    if (!exercise) throw new Error(diagnostics.find(({ severity }) => severity === "error")?.message);
    return { text, trial: other === target ? nothing : await this.#trial(other) };
  }

  async #trial(solution: string): Promise<TemplateResult | typeof nothing> {
    const needed = await engine.ask("excerpt", this.#text, solution).catch(() => undefined);
    if (needed === undefined) return nothing;
    const { outcome, states, feedback } = await engine.ask(
      "grade",
      solution === "Answer" ? needed : `${needed}\nAnswer = ${solution}`,
    );
    const result =
      outcome === "correct" ? `it is correct${states ? `, with ${counted(states, "state")}` : ""}.` : prose(feedback);
    return html`<p role="status">Readers do not get <code>${shortened(solution, 30)}</code>. As their answer: ${result}</p>`;
  }

  render(onChange: () => void): TemplateResult {
    const change = (set: (value: string) => unknown) => (event: Event) => {
      set(fieldValue(event));
      onChange();
    };
    const option = (value: string, text: string, isChosen: boolean): TemplateResult =>
      html`<option value=${value} .selected=${isChosen}>${text}</option>`;
    const sides = this.#pair[0] === this.#pair[1] ? [this.#side] : SIDES;
    return html`<div class="row fields">
        <label>Target <select @change=${change((value) => (this.#side = Number(value) as Side))}>
          ${sides.map((side) => option(String(side), shortened(this.#pair[side], 24), side === this.#side))}
        </select></label>
        <label>Relation <select @change=${change((value) => (this.#relation = value as Relation))}>
          ${Object.keys(RELATIONS).map((relation) => option(relation, relation, relation === this.#relation))}
        </select></label>
        <label>Most states <input type="number" min="1" placeholder="any" .value=${this.#bound} @input=${change((value) => (this.#bound = value))} /></label>
        <label><input type="checkbox" .checked=${this.#isSecret} @change=${change(() => (this.#isSecret = !this.#isSecret))} /> Secret target</label>
      </div>
      <label class="field">Readers start from
        <textarea rows="2" spellcheck="false" .value=${this.#starter} @input=${change((value) => (this.#starter = value))}></textarea>
      </label>`;
  }
}
