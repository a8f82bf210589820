// Builds the core for wasm, and generates its binding and types into www/src/generated/.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { nodePackages, WASM_TARGET, wasmToolchain } from "./setup.js";
import { root, run, targetFolder } from "./shell.js";

export const generated = join(root, "www", "src", "generated");

/** Like functions stand side by side and large ones stay whole, which both compress better. A second pass finds a little more. */
const OPTIMISING = [
  "-Os",
  "-Os",
  "--reorder-functions-by-name",
  "--one-caller-inline-max-function-size=60",
  "--strip-debug",
];

/** @param {"wasm" | "wasm-dev"} profile `wasm-dev` builds in seconds, but is large and slow. */
export function buildWasm(profile = "wasm") {
  nodePackages();
  const { cargo, flags, env } = wasmToolchain();
  // A folder of its own, since the toolchain may not be the one that builds the command.
  const folder = join(targetFolder, "browser");
  const rustflags = [
    // Room for 256 levels of brackets or of `flat`, which is the deepest that the core recurses.
    "-Clink-arg=-zstack-size=4194304",
    // Panic messages name source files, and should not name the builder's folders.
    `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`,
  ];
  const build = ["build", "--locked", "-p", "sojourn-wasm", "--profile", profile, "--target", WASM_TARGET];
  run([cargo, ...build, "--target-dir", folder, ...flags], {
    env: { ...env, CARGO_ENCODED_RUSTFLAGS: rustflags.join("\x1f") },
  });

  const built = join(folder, WASM_TARGET, profile, "sojourn_wasm.wasm");
  const [stamp, digest] = [
    join(generated, "sojourn.digest"),
    createHash("sha256").update(readFileSync(built)).digest("hex"),
  ];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  run(["cargo", "run", "--locked", "-q", "-p", "xtask", "--", built, generated, "sojourn"]);
  const module = join(generated, "sojourn_bg.wasm");
  if (profile === "wasm") run(["wasm-opt", ...OPTIMISING, module, "-o", module]);
  writeFileSync(stamp, digest);
}
