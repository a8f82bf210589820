// How many random differences get a formula, and how long those are.

import { join } from "node:path";
import { root } from "../scripts/shell.js";
import { against, measure, sojourn, table } from "./tools.js";

const FILES = ["sequential", "corners", "networks", "delays"];

/** @typedef {{ text: string, left: string, right: string } | undefined} Formula */

/**
 * @param {string} name
 * @param {Formula[]} formulas one for each difference
 */
function row(name, formulas) {
  const found = formulas.flatMap((formula) => formula ?? []);
  const sizes = found.map(({ text }) => text.match(/<<?|\[\[?|\{| and | or /g)?.length ?? 0);
  const crisp = found.filter(({ left, right }) => String([left, right].sort()) === "0,1");
  const lacking = (100 * (formulas.length - found.length)) / formulas.length;
  const mean = sizes.reduce((sum, size) => sum + size) / sizes.length;
  return [name, formulas.length, against(lacking, 3, "%"), against(mean, 3.5, ""), Math.max(...sizes), crisp.length];
}

export function formulas() {
  const all = FILES.map((name) => {
    const file = join(root, "crates/sojourn/tests/cases", `random-${name}.soj`);
    /** @type {{ verdict: string, explanation?: { formula: Formula } }[]} */
    const results = measure([sojourn, "check", "--json", file]).json.results;
    return results.filter(({ verdict }) => verdict === "different").map(({ explanation }) => explanation?.formula);
  });
  table("Formulas", [
    ["Pairs", "Differences", "Without a formula (≤ 3 %)", "Mean size (≤ 3.5)", "Largest", "With values 0 and 1"],
    ...all.map((own, at) => row(FILES[at] ?? "", own)),
    row("all", all.flat()),
  ]);
}
