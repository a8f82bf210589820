// Models as courses write them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";

export const course = (name) => readFileSync(join(root, "tests/course", `${name}.soj`), "utf8");
