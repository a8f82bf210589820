// Debian's packages: browsers, and the fallback for machines on which rustup cannot download.

import { existsSync, readdirSync } from "node:fs";
import { fail, probe, run, which } from "./shell.js";

/**
 * Installs system packages as root; otherwise prints the command and ends the script.
 * @param {string} purpose
 * @param {string[]} packages
 */
export function installPackages(purpose, packages) {
  if (!which("apt-get")) fail(`${purpose} is missing. On Debian it comes from: ${packages.join(" ")}`);
  if (process.getuid?.() !== 0) fail(`${purpose} is missing. Run:\n\n  sudo apt-get install ${packages.join(" ")}`);
  console.error(`${purpose} is missing. Running as root, so installing system packages: ${packages.join(" ")}`);
  run(["apt-get", "update", "-qq"]);
  run(["apt-get", "install", "-y", "-qq", ...packages], { env: { DEBIAN_FRONTEND: "noninteractive" } });
}

/**
 * The same for what the project can do without. It installs nothing unless it is root, and never ends the script.
 * @param {string[]} packages
 */
export function tryPackages(packages) {
  if (!which("apt-get") || process.getuid?.() !== 0) return;
  console.error(`Running as root, so installing system packages: ${packages.join(" ")}`);
  probe(["apt-get", "update", "-qq"]);
  const install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", ...packages];
  probe(install, { env: { DEBIAN_FRONTEND: "noninteractive" } });
}

/**
 * Debian's Rust builds the standard library for wasm from source. Undefined unless its packages are installed.
 * @returns {import("./setup.js").WasmToolchain | undefined}
 */
export function debianToolchain() {
  const sysroot = existsSync("/usr/bin/cargo") && probe(["/usr/bin/rustc", "--print", "sysroot"]);
  if (!sysroot || !existsSync(`${sysroot}/lib/rustlib/src/rust/library`)) return undefined;
  const linker = readdirSync("/usr/bin").findLast((name) => name.startsWith("wasm-ld"));
  const env = { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
  return linker ? { cargo: "/usr/bin/cargo", flags: ["-Zbuild-std=std,panic_abort"], env } : undefined;
}

export function installDebianToolchain() {
  installPackages("Rust's wasm target", ["rustc-web", "cargo-web", "rust-web-src", "lld-22"]);
  return debianToolchain() ?? fail("Debian's packages did not give a Rust toolchain for wasm.");
}
