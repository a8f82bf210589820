// The explanation of every question in tests/course/, and of every example, at three sizes.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { courseQuestions } from "../../scripts/course.js";
import { root } from "../../scripts/shell.js";
import { encodeLink } from "../../www/src/share/link";
import { faultsOfSheet } from "../support/chart.js";
import { course } from "../support/course.js";
import { expect, test } from "../support/host.js";
import { Playground } from "../support/site.js";

const SIZES = [
  [1440, 900],
  [1024, 768],
  [360, 640],
];

async function expectToFit(page, app) {
  for (const [width, height] of SIZES) {
    await page.setViewportSize({ width, height });
    await app.settled();
    expect(await page.locator(".sheet").evaluate(faultsOfSheet), `at ${width}`).toEqual([]);
    if ((await page.locator("sojourn-durations").count()) === 0) continue;
    // The same with the last bar's numbers on show.
    await page.getByRole("slider", { name: "Duration chart" }).press("End");
    expect(await page.locator(".sheet").evaluate(faultsOfSheet), `at ${width}, pointed at`).toEqual([]);
    await page.getByRole("slider", { name: "Duration chart" }).blur();
  }
}

for (const { name, text } of courseQuestions()) {
  test(`the explanation of ${name} fits`, async ({ page, site }) => {
    const app = await new Playground(page, site.address).visit(await encodeLink({ text }));
    await expect(page.locator(".sentence")).toBeVisible();
    await expectToFit(page, app);
  });
}

for (const file of readdirSync(join(root, "examples"), { recursive: true }).filter((file) => file.includes("."))) {
  const isExplained = !readFileSync(join(root, "examples", file), "utf8").includes("# Measure:");
  test(`the explanation of the example ${file} fits, and does not link to itself`, async ({ page, site }) => {
    const address = `#example=${file.replace(/\/\d+-(.*)\.\w+$/, "/$1")}`;
    const app = await new Playground(page, site.address).visit(address);
    if (!isExplained) await app.press("Explain");
    await expect(page.locator(`a[href="${address}"]`)).toHaveCount(0);
    await expectToFit(page, app);
  });
}

for (const name of ["retry-stages", "raid", "birth-death-two-ends-5"]) {
  test(`the chart of ${name} fits a slide`, async ({ page, host, script }) => {
    const text = course(name).replaceAll("<", "&lt;");
    await host(
      `${script}<sojourn-check style="width: 960px" height="540" show="verdicts graphs explanation">${text}</sojourn-check>`,
    );
    await page.locator(".scene[aria-busy=false] .chart-shapes").waitFor();
    await expect.poll(() => page.locator(".sheet").evaluate(faultsOfSheet)).toEqual([]);
  });
}
