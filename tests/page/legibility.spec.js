// Every model of tests/course/ and of the gallery, as it opens on a large and on a small laptop.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";
import { encodeLink } from "../../www/src/share/link";
import { inspect } from "../support/sight.js";
import { expect, Playground, test } from "../support/site.js";

const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).filter((file) => file.endsWith(".soj"));
const MODELS = [
  ...filesIn("tests/course").map((file) => [
    file,
    () => encodeLink({ text: readFileSync(join(root, "tests/course", file), "utf8") }),
  ]),
  ...filesIn("examples").map((file) => [file, () => `#example=${file.replace(/\/\d+-(.*)\.soj$/, "/$1")}`]),
];

for (const [name, fragment] of MODELS) {
  test(`${name} can be read at both sizes`, async ({ page, site }, { outputDir }) => {
    await page.goto(site.address + (await fragment()));
    // Slow queries about other pairs may go on for long. They change no picture.
    await page.locator(".story, .promise").waitFor({ timeout: 200_000 });
    const app = new Playground(page, site.address);
    if (await app.button("Stop").isVisible())
      await app
        .button("Stop")
        .click({ timeout: 2000 })
        .catch(() => {});
    for (const [width, height] of [
      [1440, 900],
      [1280, 720],
    ]) {
      await page.setViewportSize({ width, height });
      await app.settled();
      await page.screenshot({ path: join(outputDir, `${width}.png`) });
      for (const side of [0, 1]) {
        const { faults, isWhole, states } = await app.pane(side).locator("sojourn-graph").evaluate(inspect);
        expect(faults, `side ${side} at ${width}`).toEqual([]);
        expect(states).toBeGreaterThan(0);
        if (width === 1440 && states <= 16) expect(isWhole, `side ${side} is whole`).toBe(true);
      }
    }
  });
}
