// What the core weighs, for the test that holds it and for the benchmark.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { generated } from "./wasm.js";

/** In gzipped kilobytes. */
export const CORE_LIMIT = 1650;

export function coreKilobytes() {
  return gzipSync(readFileSync(join(generated, "sojourn_bg.wasm"))).length / 1000;
}
