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
export function castOf({ pair: [left, right] }: Material, { target }: Recipe): Pair {
  return target === right || (target !== left && left === "Answer") ? [right, left] : [left, right];
}

const nameIn = (head: string): string => head.split("(")[0] ?? "";

const answerLine = (solution: string): string => (solution === "Answer" ? "" : `\nAnswer = ${solution}`);

/** How the solution fares in the posed exercise. Its readers write the part `own`, and see the text `shown`. */
async function trial(
  text: string,
  solution: string,
  own: string,
  shown: string,
): Promise<TemplateResult | typeof nothing> {
  const needed = await engine.ask("excerpt", text, [solution]).catch(() => undefined);
  if (needed === undefined) return nothing;
  const { outcome, states, feedback } = await engine.ask("grade", needed + answerLine(solution));
  const result =
    outcome === "correct" ? `it is correct${states ? `, with ${counted(states, "state")}` : ""}.` : prose(feedback);
  const name = html`<code>${shortened(own, 30)}</code>`;
  const isShown = (await engine.ask("outline", shown, "quick")).processes.some((it) => it.name === nameIn(own));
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
  const fill = nameIn(recipe.fill);
  const options: Option[] = [
    ["target", target],
    ["relation", recipe.relation ?? material.relation],
  ];
  if (fill) options.push(["fill", fill]);
  if (bound) options.push(["max-states", bound]);
  if (isSecret) options.push(["secret", ""]);
  // Only a secret exercise explains nothing by default.
  if (explains === isSecret) options.push(["show", `text sliders graphs${explains ? " explanation" : ""}`]);
  const given = fill
    ? (await engine.ask("excerpt", material.text, [target, solution], fill)) + answerLine(solution)
    : await engine.ask("excerpt", material.text, [target]);
  const text = withOptions(options, `${`${given}\n\n${starter}`.trim()}\n`);
  const { exercise, diagnostics } = await engine.pose(text, {});
  if (!exercise) throw new Error(diagnostics.find(({ severity }) => severity === "error")?.message);
  const warning = html`<strong>Without a bound on states, a copy of the target is correct.</strong>`;
  const tried = solution === target ? nothing : await trial(material.text, solution, fill || solution, exercise.given);
  return { text, advice: html`<p role="status">${tried} ${bound || isSecret || fill ? nothing : warning}</p>` };
}

/** `fillable` has the heads of the definitions that could be left to readers. */
export function exerciseForm(
  material: Material,
  recipe: Recipe,
  fillable: string[],
  change: (part: Partial<Recipe>) => void,
): TemplateResult {
  const set = (part: keyof Recipe) => (event: Event) => change({ [part]: fieldValue(event) });
  const menu = (name: string, values: string[], chosen: string, choose: (event: Event) => void): TemplateResult =>
    html`<label>${name} <select @change=${choose}>
      ${values.map((value) => html`<option value=${value} .selected=${value === chosen}>${shortened(value, 24)}</option>`)}
    </select></label>`;
  const { isSecret, explains } = recipe;
  const own = recipe.fill || "Answer";
  // The text to start from follows the choice.
  const writing = (head: string): Partial<Recipe> => ({
    fill: head === "Answer" ? "" : head,
    starter: recipe.starter.replace(`${own} =`, () => `${head} =`),
  });
  const heads = [...new Set(["Answer", ...fillable, own])];
  return html`<div class="row fields">
      ${menu("Target", [...new Set(material.pair)], castOf(material, recipe)[0], (event) => change({ ...writing("Answer"), target: fieldValue(event) }))}
      ${heads.length > 1 ? menu("Readers write", heads, own, (event) => change(writing(fieldValue(event)))) : nothing}
      ${menu("Relation", Object.keys(RELATIONS), recipe.relation ?? material.relation, set("relation"))}
      <label>Most states <input type="number" min="1" placeholder="any" .value=${recipe.bound} @input=${set("bound")} /></label>
      ${checkbox("Secret target", isSecret, () => change({ isSecret: !isSecret, explains: isSecret }))}
      ${checkbox("Explain wrong answers", explains, () => change({ explains: !explains }))}
    </div>
    <label class="field">Readers start from
      <textarea rows="2" spellcheck="false" .value=${recipe.starter} @input=${set("starter")}></textarea>
    </label>`;
}
