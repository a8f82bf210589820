// The licences of the crates inside the wasm. Vite lists those of the bundled npm packages in the same file.

import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { WASM_TARGET } from "./setup.js";
import { output, root } from "./shell.js";

/** @typedef {{ name: string, version: string, license: string, source: string | null, manifest_path: string }} Crate */

/** @returns {Crate[]} */
function linkedCrates() {
  const tree = ["tree", "--locked", "-p", "sojourn-wasm", "--edges", "normal,no-proc-macro", "--prefix", "none"];
  const linked = `\n${output(["cargo", ...tree, "--target", WASM_TARGET])}`;
  const metadata = ["metadata", "--locked", "--format-version", "1", "--filter-platform", WASM_TARGET];
  /** @type {Crate[]} */
  const crates = JSON.parse(output(["cargo", ...metadata])).packages;
  return crates.filter(({ name, version, source }) => source && linked.includes(`\n${name} v${version}`));
}

/**
 * Where a crate offers a choice of licences, we take MIT.
 * @param {Crate} crate
 */
function notice({ name, version, license, manifest_path: manifest }) {
  const files = readdirSync(dirname(manifest)).filter((file) => /^LICEN[CS]E/i.test(file));
  const chosen = files.some((file) => /MIT/i.test(file)) ? files.filter((file) => /MIT|UNICODE/i.test(file)) : files;
  const texts = chosen.map((file) => readFileSync(join(dirname(manifest), file), "utf8").trim());
  return `\n## ${[`${name} - ${version} (${license})`, ...texts].join("\n\n")}\n`;
}

/** @param {string} folder one that Vite has built */
export function addNotices(folder) {
  appendFileSync(join(root, folder, "third-party-licenses.md"), linkedCrates().map(notice).join(""));
}
