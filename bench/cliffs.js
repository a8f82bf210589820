// Small inputs on which a simple method would take for ever, each beside composing a million states.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../scripts/shell.js";
import { against, family, measure, ms, ROUNDS, scratch, sojourn, table } from "./tools.js";

/** Files that are no part of the project. Each names its commands in its comments, as `sojourn compose FILE`. */
const FOLDER = resolve(root, process.env.SOJOURN_SLOW ?? "../shared/faults/slow");

/**
 * @param {string[]} command
 * @param {number} [status]
 */
function fastest(command, status) {
  return Math.min(...Array.from({ length: ROUNDS }, () => measure([sojourn, ...command, "--json"], status).seconds));
}

/** @param {string} file */
function commandsOf(file) {
  const text = readFileSync(join(FOLDER, file), "utf8");
  // An endless model must be refused, and any other must get a verdict or a narrow interval.
  const status = text.includes("has no bound") ? 2 : 0;
  return [...text.matchAll(/sojourn (\w+(?: [^\s`]+)*)/g)].map(([, line]) => {
    const words = line.includes(file) ? line.split(" ") : [line, file];
    return { title: words.join(" "), words: words.map((word) => (word === file ? join(FOLDER, file) : word)), status };
  });
}

export function cliffs() {
  if (!existsSync(FOLDER)) return console.log("\nSlow inputs are left out: set SOJOURN_SLOW to a folder of them.");
  const { definitions, asserts } = family("chain", 500_000);
  const million = ["compose", `${scratch("million.soj", definitions)}:${/^assert (.*?) ~/.exec(asserts[0])?.[1]}`];
  const [{ states }, composing] = [measure([sojourn, ...million, "--json"]).json, fastest(million)];
  const rows = readdirSync(FOLDER)
    .flatMap(commandsOf)
    .map(({ title, words, status }) => ({ title, seconds: fastest(words, status) }));
  table(`Slow inputs beside composing ${states} states, which takes ${ms(composing)}`, [
    ["Command", "Time", "Ratio (≤ 1)"],
    ...rows.map(({ title, seconds }) => [`\`${title}\``, ms(seconds), against(seconds / composing, 1)]),
  ]);
}
