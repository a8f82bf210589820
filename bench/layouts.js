// How long the page waits for the layout of 60 states, from asking its worker to having the answer.

import { dist } from "../scripts/shell.js";
import { inChromium } from "./browser.js";
import { against, ROUNDS, table } from "./tools.js";

const TARGET_MS = 200;
const STATES = 60;

/** Each state has a step to the next, and one more to some other. */
function tangle() {
  const step = (/** @type {number} */ n) =>
    `S${n} = a . S${(n + 1) % STATES} + rate(2) . S${(n * n + 7 * n + 3) % STATES}`;
  return `Main = S0\n${Array.from({ length: STATES }, (_, n) => step(n)).join("\n")}`;
}

const MODELS = {
  "a ring": "Main = R(0)\nR(n) = when(n < 59) a . R(n + 1) + when(n == 59) b . R(0)",
  "a birth-death chain": "Main = Q(0)\nQ(n) = when(n < 59) rate(2) . Q(n + 1) + when(n > 0) rate(3) . Q(n - 1)",
  "a tree of coins":
    "Main = T(1)\nT(n) = when(n < 30) a . {1/2: T(2 * n), 1/2: T(2 * n + 1)} + when(n >= 30) rate(n) . 0",
  "two queues in a row": `Main = T(0, 0)
    T(a, b) = when(a < 9) rate(1) . T(a + 1, b) + when(a > 0 and b < 5) rate(2) . T(a - 1, b + 1) + when(b > 0) rate(3) . T(a, b - 1)`,
  "a tangle": tangle(),
};

/** Makes the page note the time that each layout of so many states takes. */
function timeLayouts(/** @type {number} */ states) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (/** @type {any} */ job) {
    const count = job.graphs?.[0].nodes.filter((/** @type {any} */ node) => node.shape === "state").length;
    const start = performance.now();
    const note = () => {
      document.body.dataset.layout ??= String(performance.now() - start);
    };
    if (count === states) this.addEventListener("message", note, { once: true });
    post.call(this, job);
  };
}

export async function layouts() {
  /** @type {string[][]} */
  const rows = [];
  await inChromium(dist, async (page, address) => {
    await page.addInitScript(timeLayouts, STATES);
    for (const [name, text] of Object.entries(MODELS)) {
      const times = [];
      // Each round has a new worker, which has laid out nothing but the first example.
      for (let round = 0; round < ROUNDS; round++) {
        await page.goto("about:blank");
        await page.goto(`${address}#example=tour/same-waits`);
        await page.locator(".disc").first().waitFor();
        await page.getByRole("textbox").click();
        await page.keyboard.press("ControlOrMeta+a");
        await page.keyboard.insertText(text);
        times.push(Number(await page.locator("body[data-layout]").getAttribute("data-layout")));
      }
      times.sort((one, other) => one - other);
      const edges = (await page.locator(".edge").count()) - 1;
      rows.push([
        name,
        String(edges),
        against(times[ROUNDS >> 1], TARGET_MS, "ms"),
        `${Math.round(Math.max(...times))} ms`,
      ]);
    }
  });
  table(`Layout of ${STATES} states`, [["Model", "Edges", `Median (≤ ${TARGET_MS} ms)`, "Worst"], ...rows]);
}
