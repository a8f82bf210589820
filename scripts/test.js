// `npm test`: formatters, linters, the type check, the Rust tests, and the package and the built site in use.

import "./build.js";
import "./package.js";
import { installEngines, reportMissingEngines } from "./engines.js";
import { chromium, rustLinters } from "./setup.js";
import { run } from "./shell.js";

rustLinters();
chromium();
installEngines();

run(["cargo", "fmt", "--all", "--check"]);
for (const apart of ["bench/merc", "fuzz"]) run(["cargo", "fmt", "--manifest-path", `${apart}/Cargo.toml`, "--check"]);
run(["cargo", "clippy", "--locked", "--workspace", "--all-targets", "--", "--deny", "warnings"]);
run(["biome", "ci", "--error-on-warnings"]);
run(["tsc", "--project", "www"]);
run(["tsc", "--project", "."]);
run(["cargo", "test", "--locked"]);
run(["cargo", "build", "--locked", "--release"]);
run(["playwright", "test"]);
reportMissingEngines();
