// The built site in Chromium: its weight, its speed beside native code, and how promptly it answers.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium as playwright } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { chromium, QUIET_CHROMIUM } from "../scripts/setup.js";
import { dist, root } from "../scripts/shell.js";
import { generated } from "../scripts/wasm.js";
import { FIRST_VERDICT_LIMIT, filesForFirstVerdict, gzippedKilobytes } from "../scripts/weight.js";
import { against, family, geometricMean, measure, ms, ROUNDS, scratch, sojourn, table } from "./tools.js";

/** @typedef {import("@playwright/test").Page} Page */

/** @param {string} folder */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? [join(entry.parentPath, entry.name)] : [],
  );

/**
 * @param {string} folder
 * @param {(page: Page, address: string) => Promise<void>} work
 */
export async function inChromium(folder, work) {
  const [site, browser] = [
    await serve(folder),
    await playwright.launch({ executablePath: chromium(), args: QUIET_CHROMIUM }),
  ];
  await work(await browser.newPage({ viewport: { width: 1440, height: 900 } }), site.address);
  await browser.close();
  site.close();
}

/**
 * Starts the page's engine in a worker.
 * @param {Page} page
 * @param {string} address of the generated binding
 * @returns {Promise<(text: string) => Promise<number>>} gives the seconds that the engine takes for a text's queries
 */
async function engineIn(page, address) {
  const script = `
    import init, { Workbench } from "${address}sojourn.js";
    const started = init({ module_or_path: "${address}sojourn_bg.wasm" }).then(() => new Workbench(() => true));
    onmessage = async ({ data: text }) => {
      const workbench = await started;
      const start = performance.now();
      const results = workbench.outline(text, "all").queries.flatMap(({ results }) => results);
      const isRight = results.length > 0 && results.every(({ verdict, expected = verdict }) => verdict === expected);
      postMessage(isRight ? (performance.now() - start) / 1000 : NaN);
    };`;
  await page.goto(`${address}sojourn.js`);
  const worker = await page.evaluateHandle(
    (script) => new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })), { type: "module" }),
    script,
  );
  return (text) =>
    worker.evaluate(
      (worker, text) =>
        new Promise((resolve) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.postMessage(text);
        }),
      text,
    );
}

export async function wasm() {
  await inChromium(generated, async (page, address) => {
    const rows = [];
    const ratios = [];
    for (const name of ["chain", "lattice", "polling", "relay", "workers"]) {
      // The first assert is of an equivalence, so the command spends no time on an explanation.
      const { definitions, asserts } = family(name);
      const text = definitions + asserts[0];
      const command = [sojourn, "check", scratch("native.soj", text), "--json"];
      const timeInWasm = await engineIn(page, address);
      // In turn, so that a change in the machine's speed meets both.
      let [native, best] = [Infinity, Infinity];
      for (let round = 0; round < ROUNDS; round++) {
        native = Math.min(native, measure(command).seconds);
        best = Math.min(best, await timeInWasm(text));
      }
      // Workers is so quick that its native time is mostly the start of the process, which would flatter the mean.
      if (name !== "workers") ratios.push(best / native);
      rows.push([name, ms(native), ms(best), `${(best / native).toFixed(1)} ×`]);
    }
    table("Wasm beside native code", [
      ["Family", "Native", "Chromium", "Ratio"],
      ...rows,
      ["geometric mean, without workers (≤ 1.6)", "", "", against(geometricMean(ratios), 1.6)],
    ]);
  });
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
  await page.getByLabel("Right process").selectOption("large.drn");
  await settled();
  for (let click = 0; click < 10; click++) {
    // It may lie outside the part that the pane shows.
    await page.locator(".disc:has(.more)").first().dispatchEvent("click");
    await settled();
  }
  for (const name of ["Minimise", "Play", "Explain"]) {
    await page.getByRole("button", { name }).click();
    await settled();
  }
  return { states, longest: Number((await page.locator("body").getAttribute("data-longest")) ?? 0) };
}

export async function playground() {
  const rows = [["Whole site, gzipped", "1000 kB", against(gzippedKilobytes(filesIn(dist)), 1000, "kB")]];
  await inChromium(dist, async (page, address) => {
    rows.unshift([
      "Needed for the first verdict, gzipped",
      `${FIRST_VERDICT_LIMIT} kB`,
      against(gzippedKilobytes(await filesForFirstVerdict(page, address)), FIRST_VERDICT_LIMIT, "kB"),
    ]);
    const { states, longest } = await longestTask(page, address);
    rows.push([
      `Longest task on the main thread, with ${states} states open`,
      "100 ms",
      longest ? against(longest, 100, "ms") : "under 50 ms",
    ]);
  });
  await inChromium(generated, async (page, address) => {
    const timeInWasm = await engineIn(page, address);
    const times = [];
    for (const file of filesIn(join(root, "examples"))) {
      const text = readFileSync(file, "utf8");
      const rounds = [];
      while (rounds.length < ROUNDS) rounds.push(await timeInWasm(text));
      times.push(rounds);
    }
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
