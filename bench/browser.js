// The built site in Chromium: its weight, its speed beside native code, and how promptly it answers.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium as playwright } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { chromium, QUIET_CHROMIUM } from "../scripts/setup.js";
import { root } from "../scripts/shell.js";
import { generated } from "../scripts/wasm.js";
import { against, family, measure, ms, ROUNDS, race, scratch, sojourn, table } from "./tools.js";

/** @typedef {import("@playwright/test").Page} Page */

const dist = join(root, "dist");

/** @param {string} folder */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? [join(entry.parentPath, entry.name)] : [],
  );

/**
 * @param {string} folder
 * @param {(page: Page, address: string) => Promise<void>} work
 */
async function inChromium(folder, work) {
  const [site, browser] = [
    await serve(folder),
    await playwright.launch({ executablePath: chromium(), args: QUIET_CHROMIUM }),
  ];
  await work(await browser.newPage({ viewport: { width: 1440, height: 900 } }), site.address);
  await browser.close();
  site.close();
}

/**
 * The seconds that the page's engine takes in a worker for each text's queries, round by round.
 * @param {Page} page
 * @param {string} address of the generated binding
 * @param {string[]} texts
 * @returns {Promise<number[][]>}
 */
async function timeInWorker(page, address, texts) {
  const script = `
    import init, { Workbench } from "${address}sojourn.js";
    onmessage = async ({ data: texts }) => {
      await init({ module_or_path: "${address}sojourn_bg.wasm" });
      const bench = new Workbench(() => true);
      postMessage(texts.map((text) => Array.from({ length: ${ROUNDS} }, () => {
        const start = performance.now();
        const results = bench.outline(text, "all").queries.flatMap(({ results }) => results);
        const isRight = results.length > 0 && results.every(({ verdict, expected = verdict }) => verdict === expected);
        return isRight ? (performance.now() - start) / 1000 : NaN;
      })));
    };`;
  await page.goto(`${address}sojourn.js`);
  return page.evaluate(
    ({ script, texts }) =>
      new Promise((resolve) => {
        const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })), {
          type: "module",
        });
        worker.onmessage = ({ data }) => resolve(data);
        worker.postMessage(texts);
      }),
    { script, texts },
  );
}

export async function wasm() {
  await inChromium(generated, async (page, address) => {
    const rows = [];
    for (const name of ["chain", "lattice", "polling", "relay", "workers"]) {
      // The first assert is of an equivalence, so the command spends no time on an explanation.
      const { definitions, asserts } = family(name);
      const [native] = race([[sojourn, "check", scratch("native.soj", definitions + asserts[0]), "--json"]]);
      const best = Math.min(...(await timeInWorker(page, address, [definitions + asserts[0]])).flat());
      rows.push([name, ms(native.seconds), ms(best), against(best / native.seconds, 2)]);
    }
    table("Wasm beside native code", [["Family", "Native", "Chromium", "Ratio (≤ 2)"], ...rows]);
  });
}

/** The kilobytes of the files that arrive before the first verdict, when all that load on demand are held back. */
async function firstVerdict(/** @type {Page} */ page, /** @type {string} */ address) {
  const entry = readFileSync(join(dist, "index.html"), "utf8");
  const needed = [join(dist, "index.html")];
  await page.route(`${address}*/**`, (route) => {
    const path = route.request().url().slice(address.length);
    if (!entry.includes(path) && !path.endsWith(".wasm")) return;
    needed.push(join(dist, path));
    return route.continue();
  });
  await page.goto(address, { waitUntil: "commit" });
  await page.locator("[data-relation=eds] .equivalent").waitFor();
  await page.unrouteAll({ behavior: "ignoreErrors" });
  return needed;
}

/** The longest task of the main thread, in ms, while a large file is opened and explored. 50 ms is the least that shows. */
async function longestTask(/** @type {Page} */ page, /** @type {string} */ address) {
  const [source, large] = [scratch("large.soj", family("polling", 141).definitions), scratch("large.drn")];
  const { states } = measure([sojourn, "compose", `${source}:System`, "-o", large, "--json"]).json;
  const settled = async () => {
    await page.waitForTimeout(500);
    await page.locator(".scene[aria-busy=false]:not(.stale) .disc").first().waitFor({ timeout: 300_000 });
  };
  await page.goto(address);
  await page.locator(".cm-content").waitFor();
  await page.evaluate(() =>
    new PerformanceObserver((tasks) => {
      for (const { duration } of tasks.getEntries())
        document.body.dataset.longest = String(Math.max(duration, Number(document.body.dataset.longest ?? 0)));
    }).observe({ type: "longtask" }),
  );
  await page.locator("input[type=file]").setInputFiles(large);
  await page
    .getByText(`of ${states.toLocaleString("en")} states`)
    .first()
    .waitFor({ timeout: 300_000 });
  for (let click = 0; click < 10; click++) {
    await page.locator(".disc:has(.more)").first().click();
    await settled();
  }
  for (const name of ["Minimise", "Play", "Explain"]) {
    await page.getByRole("button", { name }).click();
    await settled();
  }
  return { states, longest: Number((await page.locator("body").getAttribute("data-longest")) ?? 0) };
}

export async function playground() {
  const kilobytes = (/** @type {string[]} */ files) =>
    files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000;
  const rows = [["Whole site, gzipped", "1000 kB", against(kilobytes(filesIn(dist)), 1000, "kB")]];
  await inChromium(dist, async (page, address) => {
    rows.unshift([
      "Needed for the first verdict, gzipped",
      "450 kB",
      against(kilobytes(await firstVerdict(page, address)), 450, "kB"),
    ]);
    const { states, longest } = await longestTask(page, address);
    rows.push([
      `Longest task on the main thread, with ${states} states open`,
      "100 ms",
      longest ? against(longest, 100, "ms") : "under 50 ms",
    ]);
  });
  await inChromium(generated, async (page, address) => {
    const times = await timeInWorker(
      page,
      address,
      filesIn(join(root, "examples")).map((file) => readFileSync(file, "utf8")),
    );
    const medians = times.map((rounds) => rounds.toSorted((one, other) => one - other)[ROUNDS >> 1]);
    rows.push(["All verdicts of the slowest example, median", "16 ms", against(1000 * Math.max(...medians), 16, "ms")]);
    rows.push([
      "The same, worst of all runs, with the engine cold",
      "",
      `${Math.round(1000 * Math.max(...times.flat()))} ms`,
    ]);
  });
  table("The page", [["What", "Target", "Measured"], ...rows]);
}
