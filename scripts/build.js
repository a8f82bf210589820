// `npm run build`: writes the static site to dist/.

import { run } from "./shell.js";
import { buildWasm } from "./wasm.js";

buildWasm();
run(["vite", "build", "www"]);
