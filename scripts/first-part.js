// Splits the page's core in two, so that the first verdict waits for less. The *first part* is the same module, but the
// functions that only the methods of later.json can reach are empty. The *rest* is the difference that fills them in.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "binaryen";
import { createDelta } from "fossil-delta";
import { root } from "./shell.js";

/** @type {string[]} */
const LATER = JSON.parse(readFileSync(join(root, "www", "src", "engine", "later.json"), "utf8"));

/** @param {binaryen.Module} module */
function functionsOf(module) {
  const all = Array.from({ length: module.getNumFunctions() }, (_, at) => module.getFunctionByIndex(at));
  return all.map((reference) => ({ reference, ...binaryen.getFunctionInfo(reference) }));
}

/** @param {Uint8Array} bytes */
function namesNeededFirst(bytes) {
  const module = binaryen.readBinary(bytes);
  for (const method of LATER) module.removeExport(`workbench_${method}`);
  module.runPasses(["remove-unused-module-elements"]);
  return new Set(functionsOf(module).map(({ name }) => name));
}

binaryen.setOptimizeLevel(2);
binaryen.setShrinkLevel(1);
const bytes = readFileSync(join(process.argv[2], "sojourn_bg.wasm"));
const [needed, module] = [namesNeededFirst(bytes), binaryen.readBinary(bytes)];
// Both are written by the same writer, so that all which they share is the same bytes.
const whole = module.emitBinary();
for (const { reference, name, body } of functionsOf(module)) {
  // @ts-expect-error The typings lack this setter.
  if (body && !needed.has(name)) binaryen.Function.setBody(reference, module.unreachable());
}
const first = module.emitBinary();
writeFileSync(join(process.argv[2], "sojourn_first.wasm"), first);
writeFileSync(join(process.argv[2], "sojourn_rest.delta"), createDelta(first, whole));
