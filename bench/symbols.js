// How soon the paper's examples are proved for all values.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.js";
import { generated } from "../scripts/wasm.js";
import { engineIn, inChromium } from "./browser.js";
import { against, ROUNDS, table } from "./tools.js";

/**
 * Work for `engineIn`: the proofs for all values of each pair of a text that is eds-equivalent. 0 if there is none.
 * @param {import("../www/src/generated/sojourn.js").Workbench} workbench
 * @param {string} text
 */
function proveAll(workbench, text) {
  const start = performance.now();
  const equivalent = workbench
    .outline(text, "all")
    .queries.filter(({ results }) => results?.some((it) => it.relation === "eds" && it.verdict === "equivalent"));
  const pairs = equivalent.flatMap(({ question }) => ("pair" in question ? [question.pair] : []));
  const remarks = pairs.map((pair) => workbench.symbols({ text, pair, relation: "eds" }, "equivalent").remark);
  if (remarks.length === 0) return 0;
  return remarks.every((remark) => remark?.kind === "forAll") ? performance.now() - start : NaN;
}

export async function symbols() {
  const folder = join(root, "examples", "paper");
  await inChromium(generated, async (page, address) => {
    const rows = [];
    for (const file of readdirSync(folder)) {
      const text = readFileSync(join(folder, file), "utf8");
      const timeInWasm = await engineIn(page, address, proveAll);
      const rounds = [];
      while (rounds.length < ROUNDS) rounds.push(1000 * (await timeInWasm(text)));
      const [title, median] = [text.slice(2, text.indexOf("\n")), rounds.toSorted((a, b) => a - b)[ROUNDS >> 1]];
      if (median !== 0) rows.push([title, against(median, 50, "ms"), against(rounds[0], 50, "ms")]);
    }
    table("Proofs for all values", [["Example", "Median (≤ 50 ms)", "With the engine cold"], ...rows]);
  });
}
