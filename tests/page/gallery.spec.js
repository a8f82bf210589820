import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";
import { inspect } from "../support/sight.js";
import { expect, test } from "../support/site.js";

const examples = readdirSync(join(root, "examples"), { recursive: true })
  .filter((file) => file.endsWith(".soj"))
  .map((file) => readFileSync(join(root, "examples", file), "utf8"))
  .map((text) => ({ title: text.match(/^# (.*)/)[1], holding: text.match(/#=> (.*)/)[1].replace("none", "") }));

/** With over 20 states, these would be too small to read if they were shown whole. */
const PANNED_ON_A_PHONE = ["The alternating bit protocol", "Peterson's mutual exclusion"];

for (const width of [1440, 360]) {
  test(`at ${width} px every example shows its verdicts and two tidy graphs`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 900 });
    for (const { title, holding } of examples) {
      await app.example(title);
      await expect(page.locator(".note h2")).toHaveText(title);
      const yes = await page
        .locator(".relations button:has(.equivalent)")
        .evaluateAll((all) => all.map((each) => each.dataset.relation));
      expect(yes.join(" "), title).toBe(holding);
      await expect(page.locator(".sentence")).not.toBeEmpty();
      for (const side of [0, 1]) {
        await expect(app.pane(side).locator(".disc").first()).toBeVisible();
        const { faults, isWhole } = await app.pane(side).locator("sojourn-graph").evaluate(inspect);
        const isPanned = width === 360 && side === 0 && PANNED_ON_A_PHONE.includes(title);
        expect({ faults, isWhole }, title).toEqual({ faults: [], isWhole: !isPanned });
      }
      expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(width);
    }
  });
}
