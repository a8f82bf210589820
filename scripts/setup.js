// Installs what is missing. Each function does nothing if its part is there.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { debianToolchain, installDebianToolchain, installPackages, tryPackages } from "./debian.js";
import { fail, probe, root, run, which } from "./shell.js";

/** @typedef {{ cargo: string, flags: string[], env: Record<string, string | undefined> }} WasmToolchain */

export const WASM_TARGET = "wasm32-unknown-unknown";

export function nodePackages() {
  const installed = join(root, "node_modules", ".package-lock.json");
  const locked = join(root, "package-lock.json");
  if (!existsSync(installed) || statSync(installed).mtimeMs < statSync(locked).mtimeMs - 5000) {
    run(["npm", "ci", "--include=dev", "--ignore-scripts"]);
  }
}

/** @returns {WasmToolchain} */
export function wasmToolchain() {
  const libraries = probe(["rustc", "--print", "target-libdir", "--target", WASM_TARGET]);
  if (libraries === undefined) fail("Rust is missing: see https://rustup.rs");
  const own = { cargo: "cargo", flags: [], env: {} };
  if (existsSync(libraries)) return own;
  // Where the fallback is installed, rustup has failed before.
  const fallback = debianToolchain();
  if (fallback) return fallback;
  console.error(`Adding Rust's ${WASM_TARGET} target with rustup.`);
  return probe(["rustup", "target", "add", WASM_TARGET]) === undefined ? installDebianToolchain() : own;
}

export function rustLinters() {
  if (!probe(["cargo", "fmt", "--version"]) || !probe(["cargo", "clippy", "--version"])) {
    run(["rustup", "component", "add", "rustfmt", "clippy"]);
  }
}

/**
 * The browser for tests: the one that `CHROMIUM` names, or the first that is found. The headless shell is the same
 * engine without the browser's own windows, and so starts each test sooner.
 * @returns {string | undefined}
 */
export function chromium() {
  const onMac = ["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  const onPath = which("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");
  return process.env.CHROMIUM ?? onPath ?? onMac.find((path) => existsSync(path));
}

/** @returns {string} */
export function installChromium() {
  if (!process.env.CHROMIUM && !which("chromium-headless-shell")) tryPackages(["chromium-headless-shell"]);
  if (!chromium()) installPackages("Chromium (or its path in the variable CHROMIUM)", ["chromium"]);
  return chromium() ?? fail("Chromium was not found. Set CHROMIUM to its path.");
}

export const QUIET_CHROMIUM = [
  // Where there is no graphics card, emulating one is slower than drawing without.
  "--disable-gpu",
  "--disable-software-rasterizer",
  // Chromium would otherwise try to reach its maker's servers.
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];
