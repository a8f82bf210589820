// `npm run test:installs`: installs Sojourn in each way that the manual offers, outside the checkout, and runs a check.
// The installs from git take the last commit.

import "./build.js";
import { deepStrictEqual } from "node:assert";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installChromium, QUIET_CHROMIUM } from "./setup.js";
import { dist, output, root, run } from "./shell.js";

// These need packages that the build installs.
const { chromium: playwright } = await import("@playwright/test");
const { serve } = await import("./serve.js");

const CLAIM = "assert rate(2) . rate(3) . 0 ~eds rate(6/5) . 0";
const USE = `import { check, compose } from "sojourn";
const [report, graph] = [await check("${CLAIM}"), await compose("P = a . b . P", "P ||| P")];
const found = report.results[0].verdict + " " + graph.states.length;
`;
const PROJECT = {
  "package.json": '{ "type": "module", "private": true }',
  "node.js": `${USE}console.log(found);`,
  "main.ts": `import "sojourn/element";\n${USE}document.title = found;
// @ts-expect-error: with real types, this is no verdict
report.results[0].verdict = "perhaps";`,
  "index.html": `<script type="module" src="./main.ts"></script><sojourn-check>${CLAIM}</sojourn-check>`,
};

const outside = mkdtempSync(join(tmpdir(), "sojourn-installs-"));
const repository = pathToFileURL(root).href.replace(/\/$/, "");
const browser = await playwright.launch({ executablePath: installChromium(), args: QUIET_CHROMIUM });

/**
 * Waits for the verdict of a served folder's page, and gives its title.
 * @param {string} folder
 */
async function visit(folder) {
  const [site, page] = [await serve(folder), await browser.newPage()];
  await page.goto(site.address);
  await page.locator("[data-relation=eds] .equivalent").waitFor();
  await page.locator("sojourn-graph").first().waitFor();
  await page.waitForFunction("document.title");
  site.close();
  return page.title();
}

/**
 * @param {string} name
 * @param {string[]} source
 */
function tryCommand(name, source) {
  const env = { CARGO_TARGET_DIR: join(outside, "target") };
  run(["cargo", "install", "--locked", "--quiet", "--root", name, ...source], { cwd: outside, env });
  const report = output([join(outside, name, "bin", "sojourn"), "check", "-", "--json"], {
    cwd: outside,
    input: CLAIM,
  });
  deepStrictEqual(JSON.parse(report).results[0].verdict, "equivalent");
}

/**
 * @param {string} name
 * @param {string} source
 */
async function tryPackage(name, source) {
  const cwd = join(outside, name);
  mkdirSync(cwd);
  for (const [file, text] of Object.entries(PROJECT)) writeFileSync(join(cwd, file), text);
  run(["npm", "install", "--no-audit", "--no-fund", source], { cwd });
  deepStrictEqual(output(["node", "node.js"], { cwd }), "equivalent 4");
  deepStrictEqual(readFileSync(join(cwd, "node_modules/sojourn/LICENSE")), readFileSync(join(root, "LICENSE")));
  run(["tsc", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "main.ts"], { cwd });
  run(["vite", "build", "--base", "./", "--logLevel", "error"], { cwd });
  deepStrictEqual(await visit(join(cwd, "dist")), "equivalent 4");
}

cpSync(dist, join(outside, "site"), { recursive: true });
await visit(join(outside, "site"));

run(["npm", "pack", "--pack-destination", outside]);
const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
await tryPackage("from-pack", join(outside, `${name}-${version}.tgz`));
await tryPackage("from-git", `git+${repository}`);
await browser.close();

tryCommand("by-path", ["--path", join(root, "crates", "sojourn-cli")]);
tryCommand("by-git", ["--git", repository, "sojourn-cli"]);

rmSync(outside, { recursive: true });
console.log("\nAll five ways to install work.");
