// Builds the npm package into pkg/. npm runs this before it packs, and when it installs from git.
// With the argument `dev`, its core is the quick build.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
// Only the page's workbench can be disposed of, and that would need `esnext` of every project that uses the package.
const declared = readFileSync(join(generated, "sojourn.d.ts"), "utf8").replace(/.*\[Symbol\.dispose\].*\n/, "");
writeFileSync(join(types, "generated", "sojourn.d.ts"), declared);
