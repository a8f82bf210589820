// Storm finds the same rewards in a model, in what Sojourn writes of it, and in each reduction.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fail, output, root } from "../scripts/shell.js";
import { drn, randomModel, seededDice } from "./checker.js";
import { flagsFor, MOST_WRITTEN_WHOLE, plain, tableOf } from "./guarded.js";
import { numberOf } from "./measures.js";
import { installStorm, MODELS, storm, unpacked } from "./storm.js";
import { measure, rowsOf, scratch, sojourn, table } from "./tools.js";

/**
 * @typedef {{ name: string, path: string, constants: string, goal: string }} Source
 * @typedef {Source & { rewards: string[], type: string, states: number }} Original
 * @typedef {{ reward: string, sense: string, over: string, engine: "exact" | "sound" | "default" }} Question
 * @typedef {{ path: string, constants: string, goal: string, questions: Question[] }} Job
 *   an empty `goal` is the one label
 * @typedef {Job & { title: string }} Written
 * @typedef {{ values?: string[], error?: string }} Outcome it has a value for each initial state
 * @typedef {{ value?: number, error?: string }} Wanted the error is that of Storm on the original
 */

/** Its column `file` names the models of a .soj text beside it. They are no part of the project. */
const WORKED = resolve(root, process.env.SOJOURN_WORKED ?? "../shared/properties/worked.tsv");
const RANDOM_MODELS = 120;
const TYPES = ["DTMC", "CTMC", "MDP", "Markov Automaton", "Markov Automaton"];
const FORMATS = ["drn", "jani", "prism"];
const RELATIONS = ["strong", "weak", "eds"];
/** Storm is stopped after so many seconds on one value. */
const PATIENCE = 4;
/** Storm computes with fractions in a model of at most so many states, and otherwise in its sound mode. */
const MOST_EXACT = 50;
/** The relative difference that two values may have, and the absolute one. */
const SLACK = { relative: 1e-5, absolute: 1e-9 };

const STOPPED = "stopped";
const UNBOUNDED = ['F "measured"', "C", "LRA"];
const BOUNDED = ["C<=3", "I=2"];

/**
 * The model with what the .drn file of it says, or nothing if it has no rewards.
 * @param {string} path
 * @param {{ constants?: string, goal?: string }} [settings]
 *   the default goal is the first label that does not hold at the start
 * @returns {Original[]}
 */
function described(path, { constants = "-", goal } = {}) {
  const copy = scratch("described.drn");
  output([sojourn, "compose", path, "--closed", "-o", copy, ...flagsFor(constants)]);
  const text = readFileSync(copy, "utf8");
  const header = (/** @type {string} */ key) => new RegExp(`@${key}[:\n](.*)`).exec(text)?.[1].trim() ?? "";
  if (!header("reward_models")) return [];
  const labels = Array.from(text.matchAll(/^state .*?\](.*)/gm), ([, names]) =>
    Array.from(names.matchAll(/"(.*?)"|\S+/g), ([word, quoted]) => quoted ?? word),
  );
  const initial = labels.find((names) => names.includes("init")) ?? [];
  goal ??= labels.flat().find((name) => name !== "deadlock" && !initial.includes(name)) ?? initial[1];
  const [rewards, type, states] = [header("reward_models").split(" "), header("type"), Number(header("nr_states"))];
  return [{ name: basename(path), path, constants, goal, rewards, type, states }];
}

/** The goal is that of the model's expected time, if it has one that can be a label in a .drn file. */
function benchmarks() {
  const times = tableOf("measures.tsv").filter((row) => row.measure === "time" && !row.goal.includes('"'));
  return tableOf("sizes.tsv").flatMap(({ file, constants, label }) =>
    described(plain(file), { constants, goal: times.find((row) => row.file === file)?.goal ?? label }),
  );
}

function explicitFiles() {
  const paths = existsSync(MODELS) ? readdirSync(MODELS).map((file) => join(MODELS, file)) : [];
  const packed = paths.filter((path) => /\.drn(\.gz)?$/.test(path)).map((path) => unpacked(path).path);
  // One of Storm's files is a tar archive, which Storm's binding does not read. It has no rewards.
  const earning = packed.filter((path) => /@reward_models\n\w/.test(readFileSync(path, "utf8")));
  return [...earning, ...paths.filter((path) => /\.(ma|mrm)$/.test(path))].flatMap((path) => described(path));
}

function workedModels() {
  const models = new Set(existsSync(WORKED) ? rowsOf(WORKED).map(({ file }) => file) : []);
  return [...models].flatMap((model) => described(join(dirname(WORKED), model)));
}

/** States, delays and actions with or without a name earn at random. Most earn nothing, so some can merge. */
function randomModels() {
  const below = seededDice();
  return Array.from({ length: RANDOM_MODELS }, (_, at) => {
    const model = { ...randomModel(below, TYPES), rewards: ["cost", "gain"].slice(below(2)) };
    const percent = 5 + below(30);
    const earning = () => model.rewards.map(() => (below(100) < percent ? 1 + below(2) : 0));
    for (const earner of model.states.flatMap((state) => [state, ...state.choices])) earner.earns = earning();
    // A goal near the end is reached often enough for most rewards to be finite.
    for (const [number, state] of model.states.entries())
      state.labels = number === model.states.length - 1 || (number > 2 && below(4) === 0) ? " a" : "";
    return described(scratch(`random-${at}.drn`, drn(model)), { goal: "a" });
  }).flat();
}

/**
 * What a relation promises to keep. Without one, that is everything.
 * @param {Original} original
 * @param {string} [relation]
 * @returns {Question[]}
 */
function questionsFor({ rewards, type, states }, relation = "strong") {
  // Storm has no rewards by a time in a Markov automaton.
  const keepsBounds = type === "CTMC" ? relation !== "eds" : relation === "strong" && type !== "Markov Automaton";
  const senses = type.endsWith("TMC") ? ["max"] : ["min", "max"];
  // The sound mode may never end on a reward by a time.
  /** @type {(over: string) => Question["engine"]} */
  const engineFor = (over) => (BOUNDED.includes(over) ? "default" : states <= MOST_EXACT ? "exact" : "sound");
  return rewards.flatMap((reward) =>
    [...UNBOUNDED, ...(keepsBounds ? BOUNDED : [])].flatMap((over) =>
      senses.map((sense) => ({ reward, sense, over, engine: engineFor(over) })),
    ),
  );
}

/** @param {Question} question */
const formulaOf = ({ reward, sense, over }) => `R{"${reward}"}${sense}=? [${over}]`;

/**
 * Writes the model whole and reduced, each in every format. It is also reduced with its actions in sight.
 * @param {Original} original
 * @returns {Written[]}
 */
function written(original) {
  const { name, path, constants, goal, rewards, states } = original;
  const kept = ["--labels", [goal, ...rewards.map((reward) => `R{"${reward}"}`)].join(), ...flagsFor(constants)];
  const commands = [
    ["compose"],
    ...RELATIONS.map((relation) => ["minimize", "-r", relation, "--closed"]),
    ["minimize", "-r", "weak"],
  ];
  return commands.flatMap((words, at) =>
    FORMATS.filter((format) => format === "drn" || states <= MOST_WRITTEN_WHOLE).map((format) => {
      const copy = scratch(`${name.replace(/\W/g, "-")}-${at}.${format}`);
      output([sojourn, ...words, path, ...kept, "-o", copy]);
      const questions = questionsFor(original, words[2]);
      return { title: `${name}, ${words.join(" ")} as .${format}`, path: copy, constants: "-", goal: "", questions };
    }),
  );
}

/**
 * A reward's name in a file. JANI has one namespace, so there a reward may have made way for a label.
 * @param {string} path
 * @param {string} reward
 * @returns {string}
 */
function nameIn(path, reward) {
  /** @type {Record<string, string>[]} */
  const variables = path.endsWith(".jani")
    ? (JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")).variables ?? [])
    : [];
  return variables.find((it) => it.type === "real" && it["x-sojourn-name"] === reward)?.name ?? reward;
}

/**
 * @param {Job[]} jobs
 * @returns {{ error?: string, answers: Outcome[] }[]} with an error if Storm cannot read the file
 */
function ask(jobs) {
  const spelled = jobs.map(({ path, constants, goal, questions }) => {
    const rewards = new Set(questions.map(({ reward }) => reward));
    const names = Object.fromEntries([...rewards].map((reward) => [reward, nameIn(path, reward)]));
    return { path, constants, goal, questions: questions.map((it) => ({ ...it, reward: names[it.reward] })) };
  });
  /** @type {Outcome[][]} */
  const outcomes = measure([...storm, "rewards", scratch("jobs.json", JSON.stringify(spelled)), String(PATIENCE)]).json;
  return outcomes.map(([{ error }, ...answers]) => ({ error, answers }));
}

/**
 * The least or the greatest value over the initial states, if Storm has an answer.
 * @param {Outcome} outcome
 * @param {Question} question
 */
const numberIn = ({ values }, { sense }) => values && (sense === "min" ? Math.min : Math.max)(...values.map(numberOf));

/**
 * Sojourn's own values, but for those that it refuses.
 * @param {Original} original
 * @param {Question[]} questions
 * @returns {(number | undefined)[]}
 */
function evaluated({ path, constants, goal }, questions) {
  const formulas = questions.map((it) => formulaOf(it).replace('"measured"', /^\w+$/.test(goal) ? `"${goal}"` : goal));
  const words = ["eval", path, ...formulas, "--schedulers", "all", ...flagsFor(constants)];
  const { values } = JSON.parse(spawnSync(sojourn, words, { encoding: "utf8" }).stdout);
  return questions.map((_, at) => {
    const value = values?.[at].value;
    return typeof value === "string" ? numberOf(value) : value?.low;
  });
}

/**
 * @param {number} found
 * @param {number} wanted
 */
const agrees = (found, wanted) =>
  found === wanted || Math.abs(found - wanted) <= SLACK.relative * Math.min(found, wanted) + SLACK.absolute;

/**
 * Storm's values in the original, or where it has none Sojourn's, by formula.
 * @param {Original} original
 * @param {Outcome[]} answers
 * @returns {Map<string, Wanted>}
 */
function wantedIn(original, answers) {
  const questions = questionsFor(original);
  const ours = answers.some(({ error }) => error) ? evaluated(original, questions) : [];
  return new Map(
    questions.map((question, at) => {
      const { error } = answers[at];
      return [formulaOf(question), { value: numberIn(answers[at], question) ?? ours[at], error }];
    }),
  );
}

/**
 * @param {Question} question
 * @param {Outcome} answer
 * @param {Wanted} [wanted]
 * @returns {{ isAgreed?: boolean, fault?: string }} neither if there is nothing to compare
 */
function judged(question, answer, { value, error } = {}) {
  const [formula, found] = [formulaOf(question), numberIn(answer, question)];
  if (answer.error && answer.error !== STOPPED && !error)
    return { fault: `${formula} fails only here: ${answer.error}` };
  if (found === undefined || value === undefined) return {};
  if (agrees(found, value)) return { isAgreed: true };
  return { fault: `${formula} is ${found}, but ${error ? "Sojourn" : "Storm"} finds ${value} in the original` };
}

/** @param {Original[]} originals */
function tallied(originals) {
  const before = ask(originals.map((original) => ({ ...original, questions: questionsFor(original) })));
  const files = originals.flatMap((original, at) => {
    const wanted = wantedIn(original, before[at].answers);
    // What takes Storm too long in the original would do so again in each file.
    const isQuick = (/** @type {Question} */ question) => wanted.get(formulaOf(question))?.error !== STOPPED;
    return written(original).map((file) => ({
      ...file,
      wanted,
      all: file.questions.length,
      questions: file.questions.filter(isQuick),
    }));
  });
  const tally = { read: before.filter(({ error }) => !error).length, files: 0, agreed: 0, uncompared: 0 };
  const faults = [];
  for (const [at, { error, answers }] of ask(files).entries()) {
    const { title, questions, wanted, all } = files[at];
    const verdicts = error
      ? [{ fault: `Storm cannot read it: ${error}` }]
      : questions.map((question, number) => judged(question, answers[number], wanted.get(formulaOf(question))));
    const own = verdicts.flatMap(({ fault }) => (fault ? `${title}: ${fault}` : []));
    const agreed = verdicts.filter(({ isAgreed }) => isAgreed).length;
    faults.push(...own);
    tally.files += Number(own.length === 0);
    tally.agreed += agreed;
    tally.uncompared += all - agreed - own.length;
  }
  return { ...tally, faults };
}

export function rewards() {
  installStorm();
  const sources = {
    "PRISM and JANI": benchmarks,
    "explicit files": explicitFiles,
    "`.soj`": workedModels,
    random: randomModels,
  };
  const rows = Object.entries(sources).map(([name, source]) => {
    const originals = source();
    return { name, models: originals.length, ...tallied(originals) };
  });
  table("Rewards that Storm finds the same in what is written, whole and reduced", [
    ["Originals", "Models", "Read by Storm", "Files that agree", "Values that agree", "Not compared", "Faults"],
    ...rows.map((row) => [row.name, row.models, row.read, row.files, row.agreed, row.uncompared, row.faults.length]),
  ]);
  const faults = rows.flatMap((row) => row.faults);
  if (faults.length > 0) fail(faults.join("\n"));
}
