import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";
import { expect, test } from "../support/site.js";

const examples = readdirSync(join(root, "examples"), { recursive: true })
  .filter((file) => file.endsWith(".soj"))
  .map((file) => readFileSync(join(root, "examples", file), "utf8"))
  .map((text) => ({ title: text.match(/^# (.*)/)[1], holding: text.match(/#=> (.*)/)[1].replace("none", "") }));

/** The labels that overlap another label or a state, or that stick out of their pane. */
function misplaced(graph) {
  const box = (element, inset) => {
    const { left, right, top, bottom, height } = element.getBoundingClientRect();
    return { name: element.textContent, left, right, top: top + inset * height, bottom: bottom - inset * height };
  };
  const texts = [...graph.querySelectorAll(".label, .caption, .badge rect")].map((text) => box(text, 0.1));
  const [discs, frame] = [[...graph.querySelectorAll(".rim")].map((disc) => box(disc, 0)), box(graph, 0)];
  const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const sticksOut = (a) => a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom;
  return texts
    .filter((text) => sticksOut(text) || [...texts, ...discs].some((other) => meet(text, other)))
    .map(({ name }) => name);
}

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
        expect(await app.pane(side).locator("sojourn-graph").evaluate(misplaced), title).toEqual([]);
      }
      expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(width);
    }
  });
}
