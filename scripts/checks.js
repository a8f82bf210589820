// The steps that `npm run check` and `npm test` share.

import { nodePackages, rustLinters } from "./setup.js";
import { run } from "./shell.js";

/** Those that need no build, and so fail within seconds. */
export function lint() {
  nodePackages();
  rustLinters();
  run(["cargo", "fmt", "--all", "--check"]);
  for (const apart of ["bench/merc", "fuzz"])
    run(["cargo", "fmt", "--manifest-path", `${apart}/Cargo.toml`, "--check"]);
  run(["biome", "ci", "--error-on-warnings"]);
}

export const CLIPPY = ["cargo", "clippy", "--locked", "--workspace", "--all-targets", "--", "--deny", "warnings"];

export const RUST_TESTS = ["cargo", "test", "--locked", "--quiet"];

/** They need the types that a build of the core generates. */
export const TYPE_CHECKS = [
  ["tsc", "--project", "www"],
  ["tsc", "--project", "."],
];
