// Makes an exercise of the pair on show: one side becomes the target, and the other stays behind as its solution.
// Or both are given, and readers write a formula that tells them apart.

import { html, nothing, type TemplateResult } from "lit";
import { fieldValue } from "../../common/element";
import { RELATIONS } from "../../common/relations";
import { counted, prose, shortened } from "../../common/text";
import { Engine } from "../../engine/engine";
import type { ExerciseView, Relation } from "../../generated/sojourn";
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

interface Made {
  text: string;
  advice: TemplateResult;
}

/** The entry of the menu "Readers write" that is no definition. */
const FORMULA = "a formula";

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

async function posed(text: string): Promise<ExerciseView> {
  const { exercise, diagnostics } = await engine.pose(text, {});
  if (!exercise) throw new Error(diagnostics.find(({ severity }) => severity === "error")?.message);
  return exercise;
}

async function makeFormulaExercise({ text: source, pair, relation }: Material, recipe: Recipe): Promise<Made> {
  const options: Option[] = [
    ["target", pair[0]],
    ["against", pair[1]],
    ["relation", recipe.relation ?? relation],
  ];
  if (recipe.bound) options.push(["max-size", recipe.bound]);
  const text = withOptions(options, `${await engine.ask("excerpt", source, pair)}\n\n${recipe.starter.trim()}\n`);
  await posed(text);
  const solution = await engine.ask("solution");
  if (solution === undefined) return { text, advice: html`<p role="status">Sojourn has found no formula itself.</p>` };
  const { outcome, size } = await engine.ask("grade", solution);
  const bound = outcome === "correct" ? "." : html`, <strong>more than the bound</strong>.`;
  return {
    text,
    advice: html`<p role="status">Sojourn’s own answer is <code>${shortened(solution, 200)}</code>, of size ${size}${bound}</p>`,
  };
}

/** The text of the exercise, and what its maker should know. Throws an error for the maker. */
export async function makeExercise(material: Material, recipe: Recipe): Promise<Made> {
  engine.interrupt();
  if (recipe.asksFormula) return makeFormulaExercise(material, recipe);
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
  const exercise = await posed(text);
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
  const { isSecret, explains, asksFormula } = recipe;
  const own = recipe.fill || "Answer";
  // The text to start from follows the choice.
  const writing = (head: string): Partial<Recipe> => {
    if (head === FORMULA) return { asksFormula: true, fill: "", bound: "", starter: "formula Answer = true" };
    const fill = head === "Answer" ? "" : head;
    if (asksFormula) return { asksFormula: false, fill, bound: "", starter: `${head} = 0` };
    return { fill, starter: recipe.starter.replace(`${own} =`, () => `${head} =`) };
  };
  const heads = [...new Set(["Answer", ...fillable, own, ...(material.pair[0] === material.pair[1] ? [] : [FORMULA])])];
  const target = menu("Target", [...new Set(material.pair)], castOf(material, recipe)[0], (event) =>
    change({ ...writing("Answer"), target: fieldValue(event) }),
  );
  const flags = html`${checkbox("Secret target", isSecret, () => change({ isSecret: !isSecret, explains: isSecret }))}
    ${checkbox("Explain wrong answers", explains, () => change({ explains: !explains }))}`;
  return html`<div class="row fields">
      ${asksFormula ? nothing : target}
      ${heads.length > 1 || asksFormula ? menu("Readers write", heads, asksFormula ? FORMULA : own, (event) => change(writing(fieldValue(event)))) : nothing}
      ${menu("Relation", Object.keys(RELATIONS), recipe.relation ?? material.relation, set("relation"))}
      <label>${asksFormula ? "Largest size" : "Most states"} <input type="number" min="1" placeholder="any" .value=${recipe.bound} @input=${set("bound")} /></label>
      ${asksFormula ? nothing : flags}
    </div>
    <label class="field">Readers start from
      <textarea rows="2" spellcheck="false" .value=${recipe.starter} @input=${set("starter")}></textarea>
    </label>`;
}
