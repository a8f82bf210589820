// Sojourn beside Storm: the time for quotients of real models, and the expected times that reductions keep.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { fail, probe, root, run } from "../scripts/shell.js";
import { against, geometricMean, mb, measure, ms, race, scratch, sojourn, table } from "./tools.js";

/** Other people's .drn files, which are no part of the project. */
export const MODELS = resolve(root, process.env.SOJOURN_MODELS ?? "../shared/models");
const python = join(root, "bench", "peers", "bin", "python");
export const storm = [python, "bench/storm.py"];

export function installStorm() {
  if (probe([python, "-c", "import stormpy"]) === undefined) {
    run(["python3", "-m", "venv", "bench/peers"]);
    run([python, "-m", "pip", "install", "--quiet", "stormpy==2.0.0"]);
  }
}

/**
 * A model as a scratch file that Storm can read.
 * @param {string} file
 */
export function unpacked(file) {
  const bytes = readFileSync(file);
  const text = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  const name = basename(file).replace(/^qvbs_\w+?_|\.drn.*/g, "");
  return { name, path: scratch(`${name}.drn`, text), states: Number(/@nr_states\s+(\d+)/.exec(text)?.[1]) };
}

/** @param {RegExp} wanted */
function models(wanted) {
  if (!existsSync(MODELS)) {
    console.log("\nStorm is left out: set SOJOURN_MODELS to a folder of .drn files.");
    return [];
  }
  installStorm();
  const files = readdirSync(MODELS).filter((file) => /\.drn(\.gz)?$/.test(file) && wanted.test(file));
  return files.map((file) => unpacked(join(MODELS, file)));
}

export function quotients() {
  const large = models(/./).filter(({ states }) => states > 10_000);
  const rows = large.map(({ name, path, states }) => {
    const minimize = (/** @type {string} */ relation) => [
      sojourn,
      "minimize",
      path,
      "--closed",
      "--json",
      "-r",
      relation,
    ];
    const commands = [[...storm, "quotient", path], minimize("strong"), minimize("weak")];
    const [theirs, strong, weak] = race(commands, ({ json }) => (json.seconds ?? json).minimize);
    const [them, us] = [theirs.json, strong.json.seconds];
    const ratios = [
      us.minimize / them.minimize,
      (us.read + us.minimize) / (them.read + them.minimize),
      weak.json.seconds.minimize / them.minimize,
    ];
    const sizes = `${them.states} / ${strong.json.states_after} / ${weak.json.states_after}`;
    return {
      ratios,
      cells: [name, states, sizes, ms(them.minimize), [theirs, strong, weak].map(({ bytes }) => mb(bytes)).join(" / ")],
    };
  });
  if (rows.length === 0) return;
  const targets = [1, 0.2, 1];
  const means = targets.map((_, at) => geometricMean(rows.map(({ ratios }) => ratios[at])));
  table("Against Storm", [
    [
      "Model",
      "States",
      "Quotient: Storm / strong / weak",
      "Storm",
      "Memory: Storm / strong / weak",
      "Strong (≤ 1)",
      "With reading (≤ 0.2)",
      "Weak (≤ 1)",
    ],
    ...rows.map(({ cells, ratios }) => [...cells, ...ratios.map((ratio, at) => against(ratio, targets[at]))]),
    ["geometric mean", "", "", "", "", ...means.map((mean, at) => against(mean, targets[at]))],
  ]);
}

/** @type {Record<string, string>} */
const GOALS = { erlang: "goal", jobs: "all_jobs_finished", stream: "done" };

export function expectedTimes() {
  const rows = models(new RegExp(Object.keys(GOALS).join("|"))).map(({ name, path }) => {
    const [[, goal]] = Object.entries(GOALS).filter(([family]) => name.includes(family));
    /** @type {number[]} */
    const before = measure([...storm, "times", path, goal]).json.map(Number);
    const sizes = ["strong", "weak", "eds"].map((relation) => {
      const reduced = scratch("reduced.drn");
      const { json } = measure([
        sojourn,
        "minimize",
        path,
        "--closed",
        "--labels",
        goal,
        "-r",
        relation,
        "-o",
        reduced,
        "--json",
      ]);
      const after = measure([...storm, "times", reduced, goal]).json.map(Number);
      // Storm's sound methods promise a relative error of 1e-6 for each of the two.
      const agrees = before.every((time, at) => time === after[at] || Math.abs(after[at] / time - 1) < 2e-6);
      if (!agrees) fail(`${name}: Storm gives ${before} before the ${relation} reduction, and ${after} after it`);
      return json.states_after;
    });
    return [name, `\`${goal}\``, ...before.map((time) => time.toPrecision(6)), sizes.join(" / ")];
  });
  if (rows.length === 0) return;
  table("Expected times that Storm finds the same before and after each reduction", [
    ["Model", "Goal", "Least", "Greatest", "States: strong / weak / eds"],
    ...rows,
  ]);
}
