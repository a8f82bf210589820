// `npm run bench` measures everything in docs/performance.md, and prints its tables. `-- NAME…` picks some of them.

import "../scripts/build.js";
import { cpus } from "node:os";
import { fail, run } from "../scripts/shell.js";
import { cliffs } from "./cliffs.js";
import { constructs } from "./constructs.js";
import { growth, memory, verdicts } from "./families.js";
import { formulas } from "./formulas.js";
import { agreement, building } from "./guarded.js";
import { limits } from "./limits.js";
import { measures } from "./measures.js";
import { plainSystems } from "./merc.js";
import { ordinary } from "./ordinary.js";
import { properties } from "./properties.js";
import { expectedTimes, quotients } from "./storm.js";

// These need packages that the build installs.
const { playground, wasm } = await import("./browser.js");
const { checker } = await import("./checker.js");
const { explanations } = await import("./explanations.js");
const { layouts } = await import("./layouts.js");
const { rewards } = await import("./rewards.js");
const { symbols } = await import("./symbols.js");

/** @type {Record<string, () => unknown>} */
const PARTS = {
  storm: quotients,
  times: expectedTimes,
  checker,
  measures,
  properties,
  rewards,
  ordinary,
  cliffs,
  building,
  agreement,
  merc: plainSystems,
  verdicts,
  formulas,
  memory,
  growth,
  constructs,
  limits,
  wasm,
  symbols,
  page: playground,
  explanations,
  layouts,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!names.every((name) => name in PARTS)) fail(`The parts are: ${Object.keys(PARTS).join(", ")}`);

run(["cargo", "build", "--locked", "--release", "-p", "sojourn-cli"]);
console.log(`\n${cpus()[0].model}, ${cpus().length} cores`);
for (const name of names) await PARTS[name]();
