// PRISM and JANI beside Storm: the time to read and build real models, and whether the two tools agree on them.

import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { fail, root } from "../scripts/shell.js";
import { numberOf } from "./measures.js";
import { installStorm, storm } from "./storm.js";
import { against, geometricMean, mb, measure, ms, race, rowsOf, scratch, sojourn, table } from "./tools.js";

/** Other people's models, with `sizes.tsv` and `measures.tsv`. They are no part of the project. */
export const FOLDER = resolve(root, process.env.SOJOURN_BENCHMARKS ?? "../shared/qvbs");

/** Each with the constants for about a hundred thousand states, and for about a million. */
const RAISED = [
  ["cluster.prism", "N=52", "N=166"],
  ["tandem.jani", "c=223,T=1,t=1", "c=707,T=1,t=1"],
  ["brp.prism", "N=400,MAX=18", "N=4000,MAX=18"],
  ["breakdown-queues.jani", "K=38", "K=383"],
];

/** Storm refuses its choice of a number. */
const NOT_FOR_STORM = "polling-system.jani";
/** Storm tries every command of a PRISM module in every state, so of a larger model it gets only the reduction. */
export const MOST_WRITTEN_WHOLE = 5000;

/** @param {string} name */
export function tableOf(name) {
  if (!existsSync(FOLDER)) {
    console.log("\nPRISM and JANI are left out: set SOJOURN_BENCHMARKS to a folder of models.");
    return [];
  }
  installStorm();
  return rowsOf(join(FOLDER, name));
}

/**
 * A model as a scratch file that Storm can read, which a packed one is not.
 * @param {string} file
 */
export function plain(file) {
  const bytes = readFileSync(join(FOLDER, file));
  return scratch(file.replace(/\.gz$/, ""), file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
}

/** @param {string} constants */
export const flagsFor = (constants) => (constants === "-" ? ["--json"] : ["--const", constants, "--json"]);

/**
 * Both tools must find the same number of states. Storm's time is without its start, and Sojourn's is that of its whole process.
 * @param {string} file
 * @param {string} constants
 */
function build(file, constants) {
  const path = plain(file);
  const commands = [
    [...storm, "build", path, constants],
    [sojourn, "compose", path, "--closed", ...flagsFor(constants)],
  ];
  const [theirs, ours] = race(commands, ({ json, seconds }) => json.seconds ?? seconds);
  if (theirs.json.states !== ours.json.states)
    fail(`${file}: ${ours.json.states} states, but Storm has ${theirs.json.states}`);
  return { file, states: ours.json.states, theirs, ours, ratio: ours.seconds / theirs.json.seconds };
}

export function building() {
  const rows = tableOf("sizes.tsv").filter(({ file }) => file !== NOT_FOR_STORM);
  if (rows.length === 0) return;
  const small = rows.map(({ file, constants }) => build(file, constants));
  const [ratios, slowest] = [small.map(({ ratio }) => ratio), small.reduce((a, b) => (a.ratio > b.ratio ? a : b))];
  table("Reading and building the benchmarks", [
    ["Files", "Geometric mean (≤ 1)", "Worst"],
    [small.length, against(geometricMean(ratios), 1), `${slowest.ratio.toPrecision(2)} × (${slowest.file})`],
  ]);
  const large = RAISED.map(([file, tenth, whole]) => {
    const { states, theirs, ours, ratio } = build(file, whole);
    const command = (/** @type {string} */ constants) => [
      sojourn,
      "compose",
      plain(file),
      "--closed",
      ...flagsFor(constants),
    ];
    const [few, many] = race([tenth, whole].map(command));
    const growth = (many.seconds / few.seconds) * ((10 * few.json.states) / states);
    const cells = [file, states, ms(theirs.json.seconds), ms(ours.seconds), `${mb(theirs.bytes)} / ${mb(ours.bytes)}`];
    return { cells, ratios: [ratio, ours.bytes / theirs.bytes, growth] };
  });
  const targets = [1, 1, 15];
  table("The same at a million states", [
    [
      "Model",
      "States",
      "Storm",
      "Sojourn",
      "Memory: Storm / Sojourn",
      "Time (≤ 1)",
      "Memory (≤ 1)",
      "Ten times the states (≤ 15)",
    ],
    ...large.map(({ cells, ratios }) => [...cells, ...ratios.map((ratio, at) => against(ratio, targets[at]))]),
    [
      "geometric mean",
      "",
      "",
      "",
      "",
      ...targets.map((target, at) => against(geometricMean(large.map(({ ratios }) => ratios[at])), target)),
    ],
  ]);
}

/** The two forms of each benchmark must be strongly bisimilar, with a label that both have under one name. */
function bisimilarPairs() {
  const [sizes, goals] = [tableOf("sizes.tsv"), tableOf("measures.tsv")];
  const stem = (/** @type {string} */ file) => file.replace(/\.(prism|pm|ma|jani)(\.gz)?$/, "");
  const goalsOf = (/** @type {string} */ file) => goals.filter((row) => row.file === file).map(({ goal }) => goal);
  return sizes.filter(({ file, constants, label }) => {
    const other = sizes.find((row) => row.file !== file && stem(row.file) === stem(file));
    if (!other || !file.includes(".jani")) return false;
    const shared = label === other.label ? label : goalsOf(file).find((goal) => goalsOf(other.file).includes(goal));
    const flags = ["-r", "strong", "--closed", "--labels", shared ?? "", ...flagsFor(constants)];
    const [{ verdict }] = measure([sojourn, "compare", join(FOLDER, other.file), join(FOLDER, file), ...flags]).json
      .results;
    return verdict === "equivalent" || fail(`${file} is not strongly bisimilar to ${other.file}`);
  }).length;
}

/**
 * Has Storm measure what Sojourn writes of a row's model, and gives the number of files.
 * @param {Record<string, string>} row
 */
function measureWritten({
  file,
  constants,
  goal,
  measure: kind,
  bound,
  least,
  greatest,
  storm_exact_seconds: seconds,
}) {
  const model = [join(FOLDER, file), "--labels", goal, ...flagsFor(constants)];
  const isSmall = measure([sojourn, "compose", ...model]).json.states <= MOST_WRITTEN_WHOLE;
  const commands = [["minimize", "-r", "strong", "--closed"], ...(isSmall ? [["compose"]] : [])];
  const paths = commands.flatMap((command) =>
    ["jani", "prism"].map((extension) => {
      const path = scratch(`${command[0]}.${extension}`);
      measure([sojourn, ...command, ...model, "-o", path]);
      return path;
    }),
  );
  // Storm is at times far slower in its sound mode than with fractions, except for shares.
  const engine = Number(seconds) <= (kind === "share" ? 1 : 30) ? "exact" : "sound";
  /** @type {string[][]} */
  const answers = measure([...storm, "values", kind === "reach" ? "probability" : kind, bound, engine, ...paths]).json;
  const isNear = (/** @type {number} */ found, /** @type {number} */ wanted) =>
    found === wanted || Math.abs(found - wanted) <= (kind === "within" ? 2e-4 : 1e-5 * wanted + 1e-9);
  for (const [at, found] of answers.entries()) {
    if (![least, greatest].every((wanted, end) => isNear(numberOf(found[end]), numberOf(wanted))))
      fail(
        `${file}, ${kind} of ${goal}: Storm finds ${found.map(numberOf)} in ${paths[at]}, and not ${[least, greatest].map(numberOf)}`,
      );
  }
  return paths.length;
}

export function agreement() {
  const rows = tableOf("measures.tsv");
  if (rows.length === 0) return;
  const files = rows.map(measureWritten).reduce((sum, count) => sum + count);
  table("What agrees", [
    ["Pairs of PRISM and JANI that are strongly bisimilar", "Measures", "Written files in which Storm finds them"],
    [bisimilarPairs(), rows.length, files],
  ]);
}
