// The benchmarks' own properties beside Storm's sound mode: the time to read, build and check one of them.

import { join } from "node:path";
import { fail } from "../scripts/shell.js";
import { FOLDER, flagsFor, plain, tableOf } from "./guarded.js";
import { numberOf } from "./measures.js";
import { storm } from "./storm.js";
import { against, geometricMean, measure, ms, ROUNDS, race, sojourn, table } from "./tools.js";

/** @typedef {Record<string, string>} Row */
/** @typedef {{ row: Row, theirs: number | null, ours: number, error?: string }} Timing */
/** @typedef {Timing & { theirs: number, ratio: number }} Comparison */

/** Storm is stopped after so many seconds, and a row then counts as if it had finished. */
const PATIENCE = 20;
/** The worst ratio is that of the rows on which Storm is slower than this. */
const LEAST_SECONDS = 0.05;
const TARGETS = { mean: 0.5, worst: 3 };
/** The tables' decimals may be off by this share. */
const SLACK = 1e-5;
/** @type {Record<string, number>} The greatest relative width of an interval, by the row's `kind`. */
const WIDTHS = { about: 1.001e-6, choices: 1.001e-4 };

/**
 * The kind `exact` needs that very fraction. For the others, a narrow interval near the value will do.
 * @param {boolean | string | { low: number, high: number }} found
 * @param {Row} row its value may be a range, such as `0.5..0.6`
 */
function isValue(found, { value, kind }) {
  if (typeof found === "boolean" || kind === "exact" || value === "infinity") return String(found) === value;
  const [low, high] = typeof found === "string" ? [numberOf(found), numberOf(found)] : [found.low, found.high];
  const [least, greatest = least] = value.split("..").map(numberOf);
  const slack = SLACK * greatest;
  return low - slack <= greatest && least <= high + slack && high - low <= WIDTHS[kind] * greatest;
}

/**
 * A wrong value fails here, so it is never timed. Neither tool's time has the start of its process.
 * @param {Row} row
 * @returns {Timing}
 */
function timed(row) {
  const { file, constants, properties: list, formula } = row;
  const [path, listPath] = [plain(file), list === "-" ? list : join(FOLDER, list)];
  const flags = [...(list === "-" ? [] : ["--properties", listPath]), ...flagsFor(constants)];
  const time = (/** @type {import("./tools.js").Measurement} */ { json }) => json.seconds.read + json.seconds.measure;
  const [fastest] = race([[sojourn, "eval", path, formula, ...flags]], time);
  const [{ value }] = fastest.json.values;
  if (!isValue(value, row))
    fail(`${file}, ${formula}: ${JSON.stringify(value).slice(0, 200)}, but the table has ${row.value}`);
  const name = formula.replaceAll('"', "");
  const { json } = measure([...storm, "check", path, constants, listPath, name, String(ROUNDS), String(PATIENCE)]);
  return { row, theirs: json.seconds, ours: time(fastest), error: json.error };
}

/**
 * The rows on which Storm does not fail, the worst first.
 * @param {Timing[]} timings
 * @returns {Comparison[]}
 */
function compared(timings) {
  return timings
    .flatMap(({ theirs, ...rest }) => (theirs === null ? [] : { ...rest, theirs, ratio: rest.ours / theirs }))
    .sort((a, b) => b.ratio - a.ratio);
}

/** @param {Timing[]} timings */
function summary(timings) {
  const counted = compared(timings);
  const worst = counted.find(({ theirs }) => theirs > LEAST_SECONDS);
  return [
    `${counted.length} of ${timings.length}`,
    `${counted.filter(({ theirs }) => theirs === PATIENCE).length} / ${timings.length - counted.length}`,
    counted.length > 0 ? against(geometricMean(counted.map(({ ratio }) => ratio)), TARGETS.mean) : "",
    worst ? against(worst.ratio, TARGETS.worst) : "",
  ];
}

export function properties() {
  const timings = ["properties.tsv", "timed-properties.tsv"].flatMap(tableOf).map(timed);
  if (timings.length === 0) return;
  const types = [...new Set(timings.map(({ row }) => row.type))];
  table("Properties of the benchmarks, beside Storm's sound mode", [
    [
      "Type",
      "Rows counted",
      "Storm stopped / failed",
      `Geometric mean (≤ ${TARGETS.mean})`,
      `Worst where Storm needs over ${ms(LEAST_SECONDS)} (≤ ${TARGETS.worst})`,
    ],
    ...types.map((type) => [`\`${type}\``, ...summary(timings.filter(({ row }) => row.type === type))]),
    ["all", ...summary(timings)],
  ]);
  const named = (/** @type {Row} */ { file, formula }) => [file, `\`${formula}\``];
  table("The three worst rows", [
    ["Model", "Property", "Storm", "Sojourn", "Ratio"],
    ...compared(timings)
      .slice(0, 3)
      .map(({ row, theirs, ours, ratio }) => [...named(row), ms(theirs), ms(ours), against(ratio, Infinity)]),
  ]);
  const unanswered = timings.flatMap(({ row, error }) => (error ? [[...named(row), error.split("\n")[0]]] : []));
  if (unanswered.length > 0) table("Rows that Storm does not answer", [["Model", "Property", "Why"], ...unanswered]);
}
