// Builds the npm package into pkg/. npm runs this before it packs, and when it installs from git.
// With the argument `dev`, its core is the quick build.

import { copyFileSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { addNotices } from "./notices.js";
import { root, run } from "./shell.js";
import { buildWasm, generated } from "./wasm.js";

buildWasm(process.argv[2] === "dev" ? "wasm-dev" : "wasm");
run(["vite", "build", "www", "--mode", "package"]);
addNotices("pkg");

const types = join(root, "pkg", "types");
run(["tsc", "--project", "www", "--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", types]);
// The two entries refer to nothing but the generated types.
for (const name of readdirSync(types).filter((name) => name !== "library"))
  rmSync(join(types, name), { recursive: true });
mkdirSync(join(types, "generated"));
copyFileSync(join(generated, "sojourn.d.ts"), join(types, "generated", "sojourn.d.ts"));
