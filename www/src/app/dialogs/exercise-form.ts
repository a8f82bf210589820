// Makes an exercise of the pair on show: one side becomes the target, and the other stays behind as its solution.

import { html, nothing, type TemplateResult } from "lit";
import { fieldValue } from "../../common/element";
import { RELATIONS } from "../../common/relations";
import { counted, prose, shortened } from "../../common/text";
import { Engine } from "../../engine/engine";
import type { Relation } from "../../generated/sojourn";
import type { Pair } from "../../session/pairs";
import type { Recipe } from "../../share/drafts";
import { type Option, withOptions } from "../../share/options";
import { checkbox } from "./checkbox";

/** What the playground has on show. */
export interface Material {
  text: string;
  pair: Pair;
  relation: Relation;
}

/** It holds the exercise, which the page's own engine must not. */
const engine = new Engine();

/** The target, and the solution. */
function castOf({ pair: [left, right] }: Material, { target }: Recipe): Pair {
  return target === right || (target !== left && left === "Answer") ? [right, left] : [left, right];
}

/** How the solution fares in the exercise that has been posed. `shown` is what its readers see of the text. */
async function trial(text: string, solution: string, shown: string): Promise<TemplateResult | typeof nothing> {
  const needed = await engine.ask("excerpt", text, solution).catch(() => undefined);
  if (needed === undefined) return nothing;
  const { outcome, states, feedback } = await engine.ask(
    "grade",
    solution === "Answer" ? needed : `${needed}\nAnswer = ${solution}`,
  );
  const result =
    outcome === "correct" ? `it is correct${states ? `, with ${counted(states, "state")}` : ""}.` : prose(feedback);
  const name = html`<code>${shortened(solution, 30)}</code>`;
  const isShown = (await engine.ask("outline", shown, "quick")).processes.some(
    (it) => it.name === solution.split("(")[0],
  );
  const sight = isShown
    ? html`<strong>Readers see ${name}</strong>, since the target uses it.`
    : html`Readers do not see ${name}.`;
  return html`${sight} As their answer: ${result}`;
}

/** The text of the exercise, and what its maker should know. Throws an error for the maker. */
export async function makeExercise(
  material: Material,
  recipe: Recipe,
): Promise<{ text: string; advice: TemplateResult }> {
  engine.interrupt();
  const [[target, solution], { bound, isSecret, explains, starter }] = [castOf(material, recipe), recipe];
  const options: Option[] = [
    ["target", target],
    ["relation", recipe.relation ?? material.relation],
  ];
  if (bound) options.push(["max-states", bound]);
  if (isSecret) options.push(["secret", ""]);
  // Only a secret exercise explains nothing by default.
  if (explains === isSecret) options.push(["show", `text sliders graphs${explains ? " explanation" : ""}`]);
  const given = await engine.ask("excerpt", material.text, target);
  const text = withOptions(options, `${`${given}\n\n${starter}`.trim()}\n`);
  const { exercise, diagnostics } = await engine.pose(text, {});
  if (!exercise) throw new Error(diagnostics.find(({ severity }) => severity === "error")?.message);
  const warning = html`<strong>Without a bound on states, a copy of the target is correct.</strong>`;
  const tried = solution === target ? nothing : await trial(material.text, solution, isSecret ? "" : given);
  return { text, advice: html`<p role="status">${tried} ${bound || isSecret ? nothing : warning}</p>` };
}

export function exerciseForm(
  material: Material,
  recipe: Recipe,
  change: (part: Partial<Recipe>) => void,
): TemplateResult {
  const set = (part: keyof Recipe) => (event: Event) => change({ [part]: fieldValue(event) });
  const menu = (name: string, part: keyof Recipe, values: string[], chosen: string): TemplateResult =>
    html`<label>${name} <select @change=${set(part)}>
      ${values.map((value) => html`<option value=${value} .selected=${value === chosen}>${shortened(value, 24)}</option>`)}
    </select></label>`;
  const { isSecret, explains } = recipe;
  return html`<div class="row fields">
      ${menu("Target", "target", [...new Set(material.pair)], castOf(material, recipe)[0])}
      ${menu("Relation", "relation", Object.keys(RELATIONS), recipe.relation ?? material.relation)}
      <label>Most states <input type="number" min="1" placeholder="any" .value=${recipe.bound} @input=${set("bound")} /></label>
      ${checkbox("Secret target", isSecret, () => change({ isSecret: !isSecret, explains: isSecret }))}
      ${checkbox("Explain wrong answers", explains, () => change({ explains: !explains }))}
    </div>
    <label class="field">Readers start from
      <textarea rows="2" spellcheck="false" .value=${recipe.starter} @input=${set("starter")}></textarea>
    </label>`;
}
