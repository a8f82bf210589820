// Storm's answers on random models with labels: before and after reducing them, and on pairs that are called equivalent.

import { spawnSync } from "node:child_process";
import { randomLcg } from "d3-random";
import { fail, output } from "../scripts/shell.js";
import { installStorm, storm } from "./storm.js";
import { measure, scratch, sojourn, table } from "./tools.js";

const MODELS = 300;
const ODDS = [["1"], ["1"], ["1/2", "1/2"], ["1/3", "2/3"]];
const LABELS = ["", "", " a", " b", " a b"];
const TYPES = ["Markov Automaton", "Markov Automaton", "Markov Automaton", "Markov Automaton", "MDP", "DTMC"];
const PLAIN = "--for-checker=false";

/**
 * @typedef {{ action: string, branches: [number, string][], earns?: number[] }} Choice
 * @typedef {{ rate: number, labels: string, choices: Choice[], earns?: number[] }} State
 * @typedef {{ type: string, states: State[], rewards?: string[] }} Model
 * @typedef {(bound: number) => number} Dice
 */

/** @returns {Dice} */
export function seededDice() {
  const random = randomLcg(Number(process.env.SOJOURN_SEED ?? 1));
  return (bound) => Math.floor(random() * bound);
}

/**
 * It has 4 to 12 states. Most steps lead a little further on, so that some runs of `tau` end.
 * @param {Dice} below
 * @param {string[]} [types]
 * @returns {Model}
 */
export function randomModel(below, types = TYPES) {
  const [size, type, hasActions, backwards] = [4 + below(9), types[below(types.length)], below(10) < 3, below(50)];
  let labels = "";
  const states = Array.from({ length: size }, (_, state) => {
    const waits = type === "CTMC" || (type === "Markov Automaton" && (below(100) < 45 || state === size - 1));
    if (below(10) < 4) labels = LABELS[below(LABELS.length)];
    const target = () => (below(100) < backwards ? below(size) : Math.min(size - 1, state + 1 + below(2)));
    /** @returns {Choice} */
    const choice = () => ({
      action: hasActions && !waits && below(10) < 3 ? "go" : "__NOLABEL__",
      branches: ODDS[below(ODDS.length)].map((odds) => [target(), odds]),
    });
    const count = waits || type === "DTMC" ? 1 : [1, 1, 2, 3][below(4)];
    return { rate: waits ? 1 + below(2) : 0, labels, choices: Array.from({ length: count }, choice) };
  });
  return { type, states };
}

/**
 * The same with a new state on one branch. It has a `tau`, or takes half of the delay before it.
 * @param {Model} model
 * @param {Dice} below
 */
function varied(model, below) {
  const { type, states } = structuredClone(model);
  const source = states[below(Math.min(states.length, 5))];
  const [branch, ...others] = source.choices[below(source.choices.length)].branches;
  const splitsDelay = others.length === 0 && below(2) === 0;
  if (splitsDelay) source.rate *= 2;
  const labels = [source.labels, states[branch[0]].labels, LABELS[below(LABELS.length)]][below(3)];
  states.push({
    rate: splitsDelay ? source.rate : 0,
    labels,
    choices: [{ action: "__NOLABEL__", branches: [[branch[0], "1"]] }],
  });
  branch[0] = states.length - 1;
  return { type, states };
}

/** @param {Model} model */
export function drn({ type, states, rewards = [] }) {
  const hasRates = type === "Markov Automaton" || type === "CTMC";
  const amounts = (/** @type {number[] | undefined} */ earns) => (earns ? ` [${earns.join(", ")}]` : "");
  // A CTMC's branches have rates in place of probabilities.
  const weight = (/** @type {string} */ odds, /** @type {number} */ rate) =>
    type === "CTMC" ? odds.replace(/^\d+/, (top) => String(Number(top) * rate)) : odds;
  const lines = states.flatMap(({ rate, labels, choices, earns }, state) => [
    `state ${state}${hasRates ? ` !${rate}` : ""}${amounts(earns)}${state ? "" : " init"}${labels}`,
    ...choices.flatMap(({ action, branches, earns }) => [
      `\taction ${action}${amounts(earns)}`,
      ...branches.map(([target, odds]) => `\t\t${target} : ${weight(odds, rate)}`),
    ]),
  ]);
  const counts = `@nr_states\n${states.length}\n@nr_choices\n${states.flatMap(({ choices }) => choices).length}`;
  return `@type: ${type}\n@value_type: rational\n@parameters\n\n@reward_models\n${rewards.join(" ")}\n${counts}\n@model\n${lines.join("\n")}\n`;
}

/**
 * @param {string[]} paths
 * @returns {string[]} all the answers for each file, as one text
 */
const ask = (paths) => measure([...storm, "answers", ...paths]).json.map(String);

/**
 * @param {string[]} pair
 * @param {string[]} flags the relation first
 */
function areEquivalent(pair, flags) {
  const { stdout } = spawnSync(sojourn, ["compare", ...pair, "--json", "-r", ...flags], { encoding: "utf8" });
  return JSON.parse(stdout).results[0].verdict === "equivalent";
}

export function checker() {
  installStorm();
  const below = seededDice();
  const models = Array.from({ length: MODELS }, () => randomModel(below));
  const paths = models.map((model, at) => scratch(`${at}.drn`, drn(model)));
  const variants = models.map((model, at) => scratch(`${at}-varied.drn`, drn(varied(model, below))));
  const [before, ofVariants] = [ask(paths), ask(variants)];
  const rows = [["strong"], ["weak"], ["eds"], ["weak", PLAIN], ["eds", PLAIN]].map((flags) => {
    const reduced = paths.map((_, at) => scratch(`${at}-reduced.drn`));
    const reports = paths.map((path, at) =>
      JSON.parse(output([sojourn, "minimize", path, "-o", reduced[at], "--json", "-r", ...flags])),
    );
    const after = ask(reduced);
    const changed = paths.filter((_, at) => after[at] !== before[at]);
    const apart = paths.filter((path, at) => !areEquivalent([path, reduced[at]], flags));
    const pairs = paths.map((_, at) => at).filter((at) => areEquivalent([paths[at], variants[at]], flags));
    const wrong = pairs.filter((at) => ofVariants[at] !== before[at]).map((at) => variants[at]);
    if (apart.length > 0) fail(`With -r ${flags}, ${apart[0]} is not equivalent to its reduction.`);
    if (!flags.includes(PLAIN) && changed.length + wrong.length > 0)
      fail(`With -r ${flags}, Storm's answers change for ${[...changed, ...wrong][0]}.`);
    const states = reports.reduce((sum, report) => sum + report.states_after, 0);
    return [`\`${flags.join(" ")}\``, states, changed.length, pairs.length, wrong.length];
  });
  const columns = ["Relation", "States of all reductions", "Answers changed", "Equivalent pairs", "Answers differ"];
  table(`Storm's answers on ${MODELS} random models`, [columns, ...rows]);
}
