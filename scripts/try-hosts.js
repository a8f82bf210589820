// `npm run test:hosts`: builds pages with real generators, by the recipes of the manual, and uses them.

import "./build.js";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { installPackages } from "./debian.js";
import { installChromium } from "./setup.js";
import { run, targetFolder, which } from "./shell.js";

const environment = join(targetFolder, "generators");
const programs = join(environment, "bin");

installChromium();
if (!which("pandoc")) installPackages("pandoc", ["pandoc"]);
if (!existsSync(join(programs, "sphinx-build"))) {
  run(["python3", "-m", "venv", environment]);
  run([join(programs, "pip"), "install", "--quiet", "mkdocs-material~=9.6", "sphinx>=8,<10", "myst-parser>=4,<6"]);
}
run(["playwright", "test", "tests/hosts", ...process.argv.slice(2)], { env: { SOJOURN_GENERATORS: programs } });
