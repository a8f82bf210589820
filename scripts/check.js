// `npm run check`: linters, types, the Rust tests and the tests that need no browser, with a quick build of the wasm.

import { CLIPPY, lint, RUST_TESTS, TYPE_CHECKS } from "./checks.js";
import { run, sideBySide } from "./shell.js";

lint();
run(CLIPPY);
await sideBySide([RUST_TESTS], [["node", "scripts/package.js", "dev"], ...TYPE_CHECKS]);
run(["playwright", "test", "--project", "node"]);
