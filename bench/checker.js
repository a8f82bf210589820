// Storm's answers on random models with labels, before and after reducing them.

import { randomLcg } from "d3-random";
import { fail, output } from "../scripts/shell.js";
import { installStorm, storm } from "./storm.js";
import { measure, scratch, sojourn, table } from "./tools.js";

const MODELS = 300;
const ODDS = [["1"], ["1"], ["1/2", "1/2"], ["1/3", "2/3"]];

/**
 * A Markov automaton or an MDP of 4 to 12 states. Most steps lead a little further on, so that some runs of `tau` end.
 * @param {() => number} random
 */
function randomModel(random) {
  const below = (/** @type {number} */ bound) => Math.floor(random() * bound);
  const [size, isContinuous, hasActions, backwards] = [4 + below(9), random() < 0.8, random() < 0.3, random() / 2];
  let [body, choices, labels] = ["", 0, ""];
  for (let state = 0; state < size; state++) {
    const waits = isContinuous && (random() < 0.45 || state === size - 1);
    if (random() < 0.4) labels = ["", "", " a", " b", " a b"][below(5)];
    body += `state ${state}${isContinuous ? ` !${waits ? 1 + below(2) : 0}` : ""}${state ? "" : " init"}${labels}\n`;
    for (let left = waits ? 1 : [1, 1, 2, 3][below(4)]; left > 0; left--, choices++) {
      const target = () => (random() < backwards ? below(size) : Math.min(size - 1, state + 1 + below(2)));
      const rows = ODDS[below(ODDS.length)].map((odds) => `\t\t${target()} : ${odds}\n`);
      body += `\taction ${hasActions && !waits && random() < 0.3 ? "go" : "__NOLABEL__"}\n${rows.join("")}`;
    }
  }
  const type = `@type: ${isContinuous ? "Markov Automaton" : "MDP"}\n@value_type: rational\n@parameters\n\n`;
  return `${type}@reward_models\n\n@nr_states\n${size}\n@nr_choices\n${choices}\n@model\n${body}`;
}

/**
 * @param {string[]} paths
 * @returns {string[]} all the answers for each file, as one text
 */
const ask = (paths) => measure([...storm, "answers", ...paths]).json.map(String);

export function checker() {
  installStorm();
  const random = randomLcg(Number(process.env.SOJOURN_SEED ?? 1));
  const texts = Array.from({ length: MODELS }, () => randomModel(random));
  const paths = texts.map((text, at) => scratch(`${at}.drn`, text));
  const before = ask(paths);
  const rows = ["strong", "weak", "weak --for-checker", "eds", "eds --for-checker"].map((flags) => {
    const reduced = paths.map((_, at) => scratch(`${at}-reduced.drn`));
    const reports = paths.map((path, at) =>
      JSON.parse(output([sojourn, "minimize", path, "-o", reduced[at], "--json", "-r", ...flags.split(" ")])),
    );
    const isChanged = ask(reduced).map((answers, at) => answers !== before[at]);
    const isWarned = reports.map(({ diagnostics }) => JSON.stringify(diagnostics).includes("model checker"));
    const silent = isChanged.findIndex((changed, at) => changed && !isWarned[at]);
    if (silent >= 0)
      fail(`With -r ${flags}, Storm's answers change without a warning for this model:\n${texts[silent]}`);
    const states = reports.reduce((sum, report) => sum + report.states_after, 0);
    return [`\`${flags}\``, states, isWarned.filter(Boolean).length, isChanged.filter(Boolean).length];
  });
  table(`Storm's answers on ${MODELS} random models`, [["Reduction", "States in all", "Warnings", "Changed"], ...rows]);
}
