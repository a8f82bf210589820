// How long after its verdict the page has the sentence and the chart of each question of the course models.

import { courseQuestions } from "../scripts/course.js";
import { dist } from "../scripts/shell.js";
import { inChromium } from "./browser.js";
import { against, ROUNDS, table } from "./tools.js";

const TARGET = 1000;
const SLOWEST = 5;

/** Runs in the page. From now on, it notes when a verdict first shows, and when the sentence and the chart do. */
function watch() {
  const signs = { verdict: ".verdict:is(.equivalent, .different)", sentence: ".sentence", chart: ".chart-shapes" };
  const times = document.body.dataset;
  new MutationObserver(() => {
    for (const [name, selector] of Object.entries(signs))
      if (!times[name] && document.querySelector(selector)) times[name] = String(performance.now());
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["class"] });
}

export async function explanations() {
  /** @type {{ name: string, median: number, hasChart: boolean }[]} */
  const rows = [];
  await inChromium(dist, async (page, address) => {
    for (const { name, text } of courseQuestions()) {
      let hasChart = false;
      const rounds = [];
      while (rounds.length < ROUNDS) {
        await page.goto("about:blank");
        await page.goto(address);
        await page.getByRole("button", { name: "New", exact: true }).click();
        await page.locator(".scene[aria-busy=false]:not(:has(.sentence))").waitFor();
        await page.locator(".cm-content").click();
        await page.evaluate(watch);
        await page.keyboard.insertText(text);
        await page.locator(".scene[aria-busy=false] .sentence").waitFor({ timeout: 100_000 });
        const { verdict, sentence, chart } = await page.evaluate(() => ({ ...document.body.dataset }));
        hasChart = chart !== undefined;
        rounds.push(Math.max(Number(sentence), Number(chart ?? 0)) - Number(verdict));
      }
      rows.push({ name, hasChart, median: rounds.toSorted((one, other) => one - other)[ROUNDS >> 1] });
    }
  });
  rows.sort((one, other) => other.median - one.median);
  const all = `all ${rows.length}, of which ${rows.filter(({ hasChart }) => hasChart).length} have a chart: the median`;
  table("From the verdict to its explanation", [
    ["Question", `Median (≤ ${TARGET} ms)`],
    ...rows.slice(0, SLOWEST).map(({ name, median }) => [name, against(median, TARGET, "ms")]),
    [all, `${Math.round(rows[rows.length >> 1].median)} ms`],
  ]);
}
