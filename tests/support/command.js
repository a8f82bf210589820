// The built command, and the files that tests give to it.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, targetFolder } from "../../scripts/shell.js";

/** `cargo test` builds it, lightly optimised and with its assertions. */
export const command = join(targetFolder, "debug", "sojourn");

export function sojourn(parameters, input) {
  return spawnSync(command, parameters, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
}

export function sample(extension) {
  return readFileSync(join(root, "crates/sojourn/tests/samples", `sample.${extension}`), "utf8");
}
