// `npm test`: all of `npm run check`, with the optimised wasm, and then the limits and the built site in three browsers.

import { CLIPPY, lint, RUST_TESTS, TYPE_CHECKS } from "./checks.js";
import { installEngines, reportMissingEngines } from "./engines.js";
import { installChromium } from "./setup.js";
import { run, sideBySide } from "./shell.js";

lint();
installChromium();
installEngines();
run(CLIPPY);
await sideBySide([["node", "scripts/build.js"], ["node", "scripts/package.js"], ...TYPE_CHECKS], [RUST_TESTS]);
run(["playwright", "test"]);
reportMissingEngines();
