import { CORE_LIMIT, coreKilobytes } from "../../scripts/weight.js";
import { expect, Playground, test } from "../support/site.js";

test(`the core has at most ${CORE_LIMIT} kB, gzipped`, () => {
  expect(coreKilobytes()).toBeLessThanOrEqual(CORE_LIMIT);
});

test("the text can be edited while the core loads, and the core is all the wasm that the page needs", async ({
  page,
  site,
}) => {
  const request = new Promise((hold) => page.route("**/*.wasm", hold));
  const app = new Playground(page, site.address);
  await page.goto(site.address);
  await expect(app.editor).toContainText("check");
  await expect(app.button("Examples")).toBeVisible();
  await app.write("check rate(2) . rate(2) . a . 0, rate(1) . a . 0");
  await (await request).continue();
  await app.expectVerdicts("no no yes");
  await app.example("Two models in PRISM's language");
  await app.press("Measure");
  await expect(page.locator("table.values")).toBeVisible();
  expect(site.requests.filter((path) => path.endsWith(".wasm"))).toHaveLength(1);
});
