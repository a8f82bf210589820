// `npm run build`: writes the static site to dist/.

import { addNotices } from "./notices.js";
import { run } from "./shell.js";
import { buildWasm } from "./wasm.js";

buildWasm();
run(["vite", "build", "www"]);
run(["vite", "build", "www", "--mode", "whole-frame"]);
addNotices("dist");

// This needs packages that the build installs.
const { buildManual } = await import("./manual.js");
buildManual();
