// The built site in Chromium: its weight, its speed beside native code, and how promptly it answers.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium as playwright } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { installChromium, QUIET_CHROMIUM } from "../scripts/setup.js";
import { dist, root } from "../scripts/shell.js";
import { generated } from "../scripts/wasm.js";
import { CORE_LIMIT, coreKilobytes } from "../scripts/weight.js";
import { against, family, geometricMean, measure, ms, ROUNDS, scratch, sojourn, table } from "./tools.js";

/** @typedef {import("@playwright/test").Page} Page */

/** @param {number[]} rounds */
const median = (rounds) => rounds.toSorted((one, other) => one - other)[ROUNDS >> 1];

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
    await playwright.launch({ executablePath: installChromium(), args: QUIET_CHROMIUM }),
  ];
  await work(await browser.newPage({ viewport: { width: 1440, height: 900 } }), site.address);
  await browser.close();
  site.close();
}

/**
 * Work for `engineIn`: all verdicts of a text.
 * @param {import("../www/src/generated/sojourn.js").Workbench} workbench
 * @param {string} text
 */
function decideAll(workbench, text) {
  const start = performance.now();
  const results = workbench.outline(text, "all").queries.flatMap(({ results }) => results ?? []);
  const isRight = results.length > 0 && results.every(({ verdict, expected = verdict }) => verdict === expected);
  return isRight ? performance.now() - start : NaN;
}

/**
 * Work for `engineIn`: the values, curves and staircases of the slowest goal of the slowest pair of a text.
 * @param {import("../www/src/generated/sojourn.js").Workbench} workbench
 * @param {string} text
 */
function measureSlowest(workbench, text) {
  let slowest = 0;
  const { queries } = workbench.outline(text, "all");
  for (const pair of queries.flatMap(({ question }) => ("pair" in question ? [question.pair] : []))) {
    // The first round finds out which goals there are.
    /** @type {Set<string | undefined>} */
    const goals = new Set([undefined]);
    for (const goal of goals) {
      const start = performance.now();
      const plotted = workbench.measure(
        { text, pair, relation: "eds" },
        { titles: pair, reduced: undefined, verdict: "equivalent", goal, schedulers: "fair", plot: "staircases" },
        (values) => values.goals.map(({ key }) => goals.add(key)),
      );
      slowest = Math.max(slowest, goal && !goal.startsWith("R{") && !plotted ? NaN : performance.now() - start);
    }
  }
  return slowest;
}

/**
 * Work for `engineIn`: 50 points of the long-run value of the default goal, against the text's first constant.
 * @param {import("../www/src/generated/sojourn.js").Workbench} workbench
 * @param {string} text
 */
function sweepFirstConstant(workbench, text) {
  const { queries, constants } = workbench.outline(text, "all");
  const [{ question } = {}, { literal, value } = {}] = [queries[0], constants.find(({ literal }) => literal)];
  if (!question || !("pair" in question) || !literal) return 0;
  const subject = { text, pair: question.pair, relation: /** @type {const} */ ("eds") };
  /** @type {import("../www/src/generated/sojourn.js").MeasureRequest} */
  const request = {
    titles: subject.pair,
    reduced: undefined,
    verdict: undefined,
    goal: undefined,
    schedulers: "auto",
    plot: "none",
  };
  /** @type {import("../www/src/generated/sojourn.js").RowTopic} */
  let topic = { measure: "time" };
  workbench.measure(subject, request, ({ goal, rows }) => {
    [request.goal, topic] = [goal?.key, rows.at(-1)?.topic ?? topic];
  });
  const start = performance.now();
  // Each text is new and has the size of the example, which a whole number must keep.
  const texts = Array.from(
    { length: 50 },
    (_, at) => `${text.slice(0, literal.start)}${value} + 0 * ${at}${text.slice(literal.end)}`,
  );
  const points = texts.map((each) => workbench.point({ ...subject, text: each }, request, topic));
  return points.every((ends) => ends.length === 2) ? performance.now() - start : NaN;
}

/**
 * Starts the page's engine in a worker.
 * @param {Page} page
 * @param {string} address of the generated binding
 * @param {typeof measureSlowest} work runs there, and gives its milliseconds
 * @returns {Promise<(text: string) => Promise<number>>} gives the seconds of the work on a text
 */
export async function engineIn(page, address, work) {
  const script = `
    import init, { Workbench } from "${address}sojourn.js";
    const started = init({ module_or_path: "${address}sojourn_bg.wasm" }).then(() => new Workbench(() => true));
    onmessage = async ({ data: text }) => postMessage((${work})(await started, text) / 1000);`;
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
      const timeInWasm = await engineIn(page, address, decideAll);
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
      ["geometric mean, without workers (≤ 1.4)", "", "", against(geometricMean(ratios), 1.4)],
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

/**
 * @param {string} what
 * @param {number} target in ms
 * @param {(text: string) => Promise<number>} timeInWasm
 */
async function galleryRows(what, target, timeInWasm) {
  const times = [];
  for (const file of filesIn(join(root, "examples")).filter((name) => name.endsWith(".soj"))) {
    const text = readFileSync(file, "utf8");
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push(1000 * (await timeInWasm(text)));
    times.push(rounds);
  }
  const medians = times.map(median);
  return [
    [`${what} of the slowest example, median`, `${target} ms`, against(Math.max(...medians), target, "ms")],
    ["The same, worst of all runs, with the engine cold", "", `${Math.round(Math.max(...times.flat()))} ms`],
  ];
}

/** 10 Mbit/s, with a round trip of 40 ms. */
const CONNECTION = { offline: false, latency: 40, downloadThroughput: 10e6 / 8, uploadThroughput: 10e6 / 8 };

/** A first visit in a new browser, from a server that gzips. */
async function firstVisitRows() {
  const folder = scratch("gzipped");
  cpSync(dist, folder, { recursive: true });
  for (const file of filesIn(folder)) writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
  /** @type {number[][]} */
  const [texts, verdicts] = [[], []];
  while (verdicts.length < ROUNDS) {
    await inChromium(folder, async (page, address) => {
      const devTools = await page.context().newCDPSession(page);
      await devTools.send("Network.enable");
      await devTools.send("Network.emulateNetworkConditions", CONNECTION);
      await page.goto(address, { waitUntil: "commit" });
      const shown = (/** @type {string} */ selector) =>
        page
          .waitForFunction((selector) => document.querySelector(selector) && performance.now(), selector)
          .then((time) => time.jsonValue());
      texts.push(Number(await shown(".listing, .cm-line")));
      verdicts.push(Number(await shown("[data-relation=eds] .equivalent")));
    });
  }
  return [
    ["A first visit at 10 Mbit/s: the text and the frame, median", "", `${Math.round(median(texts))} ms`],
    ["The same: the first verdict", "2000 ms", against(median(verdicts), 2000, "ms")],
  ];
}

export async function playground() {
  const rows = [
    ["The core, gzipped", `${CORE_LIMIT} kB`, against(coreKilobytes(), CORE_LIMIT, "kB")],
    ...(await firstVisitRows()),
  ];
  await inChromium(dist, async (page, address) => {
    const { states, longest } = await longestTask(page, address);
    rows.push([
      `Longest task on the main thread, with ${states} states open`,
      "100 ms",
      longest ? against(longest, 100, "ms") : "under 50 ms",
    ]);
  });
  await inChromium(generated, async (page, address) => {
    rows.push(...(await galleryRows("All verdicts", 16, await engineIn(page, address, decideAll))));
    rows.push(...(await galleryRows("All measures and the plot", 50, await engineIn(page, address, measureSlowest))));
    rows.push(...(await galleryRows("A sweep of 50 points", 300, await engineIn(page, address, sweepFirstConstant))));
  });
  table("The page", [["What", "Target", "Measured"], ...rows]);
}
