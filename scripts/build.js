// `npm run build`: writes the static site to dist/.

import { addNotices } from "./notices.js";
import { run } from "./shell.js";
import { buildWasm } from "./wasm.js";

buildWasm("page");
buildWasm("unpacker");
run(["vite", "build", "www"]);
addNotices("dist");
