// Each measure of the growing families with default options: beside Storm, and over a sweep of sizes.

import { fail } from "../scripts/shell.js";
import { GROWING } from "./growing.js";
import { numberOf } from "./measures.js";
import { installStorm, storm } from "./storm.js";
import { against, geometricMean, measure, ms, scratch, sojourn, table } from "./tools.js";

/** @typedef {import("./growing.js").Family} Family */
/** @typedef {import("./tools.js").Measurement} Measurement */
/** @typedef {{ states: number, ours: number, theirs: number, isStopped: boolean, alone: number }} Row */

const KEYS = ["probability", "time", "share", "within"];
/** Storm is stopped after so many seconds in each mode, and a row then counts as if it had finished. */
const PATIENCE = 20;
/** The targets are for rows on which Storm needs more than this. */
const LEAST_SECONDS = 0.05;
/** A run of Sojourn that is quicker than this is repeated, and the fastest of three counts. */
const QUICK_SECONDS = 2;
/** What Storm's sound mode promises, with room to spare: relative to the value, but absolute for `within` and `share`. */
const SLACK = 2e-6;
/** With rates and choices, Storm's `within` is further off: by 3.5e-5 for 40 machines, against Runge-Kutta in small steps. */
const SLACK_WITH_CHOICE = 1e-4;

/**
 * A wide interval fails the command, so it is never timed.
 * @param {Family} family
 * @param {number} n
 * @param {string} key
 * @returns {Measurement}
 */
function ours(family, n, key) {
  const deadline = key === "within" ? ["--within", String(family.deadline(n))] : [];
  const path = scratch("growing.prism", family.text(n));
  const command = [sojourn, "measure", path, "--goal", "g", "--only", key, ...deadline, "--json"];
  const first = measure(command);
  const runs = first.seconds < QUICK_SECONDS ? [first, measure(command), measure(command)] : [first];
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/**
 * @param {string | { low: number, high: number }} found
 * @param {number} wanted
 * @param {string} key
 * @param {boolean} isAutomaton whether the model has rates and choices
 */
function holds(found, wanted, key, isAutomaton) {
  const [low, high] = typeof found === "string" ? [numberOf(found), numberOf(found)] : [found.low, found.high];
  const usual = SLACK * (key === "within" || key === "share" || wanted === Infinity ? 1 : wanted);
  const slack = key === "within" && isAutomaton ? SLACK_WITH_CHOICE : usual;
  return low - slack <= wanted && wanted <= high + slack;
}

/**
 * Where Storm's sound mode finishes, its values must be Sojourn's.
 * @param {string} name
 * @param {number} n
 * @returns {Row[]} for each key
 */
function beside(name, n) {
  const family = GROWING[name];
  const path = scratch("growing.prism", family.text(n));
  const found = measure([...storm, "solve", path, String(family.deadline(n)), String(PATIENCE)]).json;
  const isAutomaton = family.text(n).startsWith("ma");
  return KEYS.map((key) => {
    const [{ json, seconds }, theirs] = [ours(family, n, key), found[key]];
    const values = [json[key].least, json[key].greatest];
    if (theirs.isSound && !values.every((value, end) => holds(value, numberOf(theirs.values[end]), key, isAutomaton)))
      fail(`${name}, n = ${n}, ${key}: ${JSON.stringify(values).slice(0, 200)}, but Storm has ${theirs.values}`);
    if (theirs.seconds === null) fail(`${name}, n = ${n}, ${key}: Storm fails in both modes`);
    return {
      states: found.states,
      ours: seconds,
      theirs: found.build + theirs.seconds,
      isStopped: theirs.values.length === 0,
      alone: theirs.seconds > LEAST_SECONDS ? json.seconds.measure / theirs.seconds : Number.NaN,
    };
  });
}

/** @param {Row} row */
function cell({ ours, theirs, isStopped }) {
  const ratio = against(ours / theirs, theirs > LEAST_SECONDS ? 2 : Infinity);
  return `${ms(ours)}, ${isStopped ? "< " : ""}${ratio}`;
}

/**
 * Sojourn's growth for ten times the states, for each step between two sizes at which Storm's is within the target.
 * @param {Row[]} rows of one measure, by size
 */
function growths(rows) {
  return rows.slice(1).flatMap((large, at) => {
    const small = rows[at];
    const growth = (/** @type {"ours" | "theirs"} */ who) =>
      (large[who] / small[who]) ** (1 / Math.log10(large.states / small.states));
    return large.isStopped || growth("theirs") > 15 ? [] : growth("ours");
  });
}

/**
 * The two sizes of a sweep at which the smaller model takes longest beside the larger.
 * @param {Family} family
 * @param {string} key
 * @param {Row[]} rows
 */
function worstInversion(family, key, rows) {
  const known = family.sizes.map((n, at) => ({ n, seconds: rows[at].ours }));
  const between = family.between.map((n) => ({ n, seconds: ours(family, n, key).seconds }));
  const all = [...known, ...between].sort((one, other) => one.n - other.n);
  const pairs = all.flatMap((small, at) => all.slice(at + 1).map((large) => ({ small, large })));
  const ratio = (/** @type {(typeof pairs)[number]} */ { small, large }) => small.seconds / large.seconds;
  const worst = pairs.reduce((most, pair) => (ratio(pair) > ratio(most) ? pair : most));
  if (ratio(worst) <= 1) return "none";
  return `${ms(worst.small.seconds)} at ${worst.small.n}, ${ms(worst.large.seconds)} at ${worst.large.n}`;
}

export function ordinary() {
  installStorm();
  const families = Object.keys(GROWING).map((name) => ({
    name,
    sizes: GROWING[name].sizes.map((n) => beside(name, n)),
  }));
  const heads = KEYS.map((key) => `\`${key}\``);
  table("Ordinary models beside Storm (≤ 2)", [
    ["Family", "States", ...heads],
    ...families.flatMap(({ name, sizes }) => sizes.map((rows) => [name, rows[0].states, ...rows.map(cell)])),
  ]);

  const all = families.flatMap(({ sizes }) => sizes.flat());
  const ratios = all.filter(({ theirs }) => theirs > LEAST_SECONDS).map(({ ours, theirs }) => ours / theirs);
  const alone = all.map((row) => row.alone).filter((ratio) => !Number.isNaN(ratio));
  const steps = families.flatMap(({ sizes }) => KEYS.flatMap((_, at) => growths(sizes.map((rows) => rows[at]))));
  table("The same in sum", [
    ["Figure", "Rows", "Geometric mean", "Worst"],
    ["time (≤ 0.3, ≤ 2)", ratios.length, against(geometricMean(ratios), 0.3), against(Math.max(...ratios), 2)],
    [
      "the same without building",
      alone.length,
      against(geometricMean(alone), Infinity),
      against(Math.max(...alone), Infinity),
    ],
    ["ten times the states (≤ 15)", steps.length, against(geometricMean(steps), 15), against(Math.max(...steps), 15)],
  ]);

  table("Sizes that are slower than a larger one", [
    ["Family", ...heads],
    ...families.map(({ name, sizes }) => [
      name,
      ...KEYS.map((key, at) =>
        worstInversion(
          GROWING[name],
          key,
          sizes.map((rows) => rows[at]),
        ),
      ),
    ]),
  ]);
}
