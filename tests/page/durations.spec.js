import { expect, test } from "../support/site.js";

test("the page opens on a span with two durations, and a bar lights only its own paths", async ({ app, page }) => {
  await app.expectVerdicts("no no yes n/a");
  await expect(page.locator(".column")).toHaveCount(2);
  expect(await app.lit(0)).toEqual(["1", "1/3", "2", "2", "2/3"]);

  await page.locator("[data-duration='1']").hover();
  await expect(page.locator(".sum")).toHaveText(["1/2 + 1/2 = 1", "1"]);
  expect([await app.lit(0), await app.lit(1)]).toEqual([
    ["2", "2", "2/3"],
    ["1", "2/3"],
  ]);
  // In Direct the arrow into the end has that probability already.
  await expect(page.locator(".badge")).toHaveText(["2/3"]);

  await page.locator("[data-duration='2']").hover();
  await expect(page.locator(".sum")).toHaveText(["1/2 + 1 + 1/2 = 2", "1 + 1 = 2"]);
  expect([await app.lit(0), await app.lit(1)]).toEqual([
    ["1", "1/3", "2", "2"],
    ["1", "1", "1/3"],
  ]);
  await expect(page.locator(".badge")).toHaveText(["1/3", "1/3"]);
});

test("in Figure 1(a) the span lights 1/2 + 1/3 on one side and 5/6 on the other", async ({ app, page }) => {
  await app.example(/^Figure 1\(a\)/);
  await app.press("Symbols");
  await app.state(1, "rate(6/5) . b . 0").click();
  await expect(page.locator(".lit")).toHaveCount(0);
  await expect(app.pane(0).locator("[aria-pressed=true].disc")).toHaveText(/^\s*rate\(2\) \. tau/);
  await app.press(/^wait 5\/6/);
  await expect(page.locator(".sum")).toHaveText(["1/2 + 1/3 = 5/6", "5/6"]);
  expect([await app.lit(0), await app.lit(1)]).toEqual([["2", "3", "τ", "τ"], ["6/5"]]);
});

test("endless durations end in the mass that remains", async ({ app, page }) => {
  await app.example(/^Retries/);
  await expect(page.locator(".bar.above")).toHaveText([/ 1\/2/, / 1\/4/, / 1\/8/, / 1\/8/]);
  await expect(page.locator(".column .tick").last()).toHaveText(/^after /);
});

test("an answer that mixes trees shows its weights", async ({ app, page }) => {
  await app.type(`A = a . 0  B = b . 0
    Pure = rate(1) . (tau . A + tau . B)
    Mixed = tau . Pure2 + tau . Third
    Pure2 = rate(1) . (tau . A + tau . B)
    Third = rate(1) . {1/3: A, 2/3: B}
    check Third, Pure`);
  await app.press(/^wait 1 → A or B/);
  await expect(page.locator(".mixture li strong")).toHaveText(["1/3", "2/3"]);
});

test("a verdict without a yes or no says why", async ({ app }) => {
  await app.press(/^timed/);
  await expect(app.story).toContainText("Post has a rate");
});
