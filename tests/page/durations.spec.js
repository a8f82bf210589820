import { pointAt, says } from "../support/chart.js";
import { course } from "../support/course.js";
import { expect, test } from "../support/site.js";

const REPAIR = `Up = rate(1/300) . rate(1/43) . {1/51: down . 0, 50/51: Up}
  Whole = rate(1/343) . {1/51: down . 0, 50/51: Whole}
  check Up, Whole`;

const chart = (page) => page.getByRole("slider", { name: "Duration chart" });
const notes = async (page) => (await says(page, "note").allTextContents()).join(" ");

/** The bars above the axis, from left to right. */
async function upperBars(page) {
  const boxes = await page
    .locator(".share")
    .evaluateAll((all) => all.map((bar) => ({ ...bar.getBoundingClientRect().toJSON() })));
  const axis = Math.min(...boxes.map(({ bottom }) => bottom));
  return boxes.filter(({ top }) => top < axis - 0.1).sort((one, other) => one.x - other.x);
}

test("the page opens on a span with two durations, and a bar lights only its own paths", async ({ app, page }) => {
  await app.expectVerdicts("no no yes");
  await expect(says(page, "probability")).toHaveText(["2/3", "2/3", "1/3", "1/3"]);
  await expect(says(page, "duration")).toHaveText(["1", "2", "1/2 + 1/2 = 1", "1/2 + 1 + 1/2 = 2", "1 + 1 = 2"]);
  expect(await app.lit(0)).toEqual(["1", "1/3", "2", "2", "2/3"]);

  await pointAt(page, "1");
  await expect(says(page, "duration")).toHaveText(["1", "2", "1/2 + 1/2 = 1", "1"]);
  expect([await app.lit(0), await app.lit(1)]).toEqual([
    ["2", "2", "2/3"],
    ["1", "2/3"],
  ]);
  // In Direct the arrow into the end has that probability already.
  await expect(page.locator(".badge")).toHaveText(["2/3"]);

  await pointAt(page, "2");
  await expect(says(page, "duration")).toHaveText(["1", "2", "1/2 + 1 + 1/2 = 2", "1 + 1 = 2"]);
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
  await expect(says(page, "duration")).toHaveText(["5/6", "1/2 + 1/3 = 5/6"]);
  expect([await app.lit(0), await app.lit(1)]).toEqual([["2", "3", "τ", "τ"], ["6/5"]]);
});

test("a loop is drawn to scale until 95% is in sight, and the page says why it holds for ever", async ({
  app,
  page,
}) => {
  await app.type(REPAIR);
  await expect(page.locator(".sentence")).toContainText(
    "each round takes 343 and ends with probability 1/51, on both sides",
  );
  await expect(app.story).not.toContainText("compared up to");
  await expect(page.locator(".key")).toContainText("equivalent states");
  // (50/51)^152 is the first power below 5%.
  const bars = await upperBars(page);
  expect(bars).toHaveLength(152);
  expect(bars[100].height / bars[0].height).toBeCloseTo((50 / 51) ** 100, 2);
  expect((bars[100].x - bars[0].x) / (bars[10].x - bars[0].x)).toBeCloseTo(10, 1);
  expect(await notes(page)).toMatch(/4\.9% of the probability lies further right.*mean 17493 mean 17493/);
});

test("the keyboard reads each bar, and gets its exact numbers", async ({ app, page }) => {
  await app.type(REPAIR);
  for (const key of ["Home", "ArrowRight", "ArrowRight"]) await chart(page).press(key);
  await expect(chart(page)).toHaveAttribute(
    "aria-valuetext",
    /^Up takes 3 × 300 \+ 3 × 43 = 1029 with probability ≈ 0\.0188 .*Whole takes 343 \+ 343 \+ 343 = 1029/,
  );
  await chart(page).press("Enter");
  await expect(page.locator(".exactly")).toContainText("≈ 0.0188, is 2500/132651");
  await app.press(/^Whole window: the duration chart/);
  expect((await chart(page).boundingBox()).height).toBeGreaterThan(700);
  await page.keyboard.press("Escape");
  await expect(app.button(/^Whole window: the duration chart/)).toBeFocused();
});

test("a difference that is too small to see opens magnified, and the whole is binned", async ({ app, page }) => {
  await app.type(course("raid"));
  await expect(app.button("Magnify")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator("rect.is-parting")).toHaveCount(1);
  expect((await page.locator("rect.is-parting").boundingBox()).height).toBeGreaterThan(12);
  expect(await notes(page)).toMatch(/where the probabilities first differ\. 95% of the probability ends by about 9e10/);
  await app.press("Magnify");
  expect(await notes(page)).toMatch(/approximate, in bins of 2e9/);
  await expect(page.locator(".is-mean")).toHaveCount(2);
});

test("a rounded number in a sentence gives the exact one on a click", async ({ app, page }) => {
  await app.type(course("raid"));
  await page.locator(".sentence").getByRole("button", { name: "12520" }).click();
  await expect(page.locator(".sentence")).toContainText("626813412500/50065021");
});

test("strongly bisimilar sides need no more said, and a match that is not proved claims no more than was compared", async ({
  app,
  page,
}) => {
  await app.type(course("jsq"));
  await expect(page.locator(".sentence")).toContainText("the two are strongly bisimilar");
  // They part only after 40 rounds, and the pair as a whole at once.
  await app.type(`A = rate(1) . {1/2: ok . 0, 1/2: A}
    B(n) = when(n < 40) rate(1) . {1/2: ok . 0, 1/2: B(n + 1)} + when(n == 40) rate(2) . ok . 0
    check a . 0 + go . A, go . B(0)`);
  await app.state(0, "A").click();
  await app.settled();
  await app.state(1, "B(0)").click();
  await app.press(/^wait/);
  await expect(page.locator(".sentence")).toContainText("compared up to expected time");
  await expect(page.locator(".sentence")).not.toContainText("however long");
});

test("a network that is too large for classes is explained by its components", async ({ app, page }) => {
  await app.type(`Er = take . rate(6) . rate(6) . done . Er  Ex = take . rate(3) . done . Ex
    Ers(n) = when(n > 0) (Er ||| Ers(n - 1))  Exs(n) = when(n > 0) (Ex ||| Exs(n - 1))
    assert Ers(30) ~eds Exs(30)`);
  await expect(page.locator(".sentence")).toContainText("The components Er and Ex are equivalent");
  await expect(says(page, "duration")).toHaveText(["1/3", "1/6 + 1/6 = 1/3"]);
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

test("a relation that does not apply is hidden, unless it is asked for", async ({ app, page }) => {
  await expect(app.button(/^timed/)).toHaveCount(0);
  await expect(page.locator(".meaning")).toContainText("eds (expected-delay-summing) ignores");
  await app.type("P = rate(1) . 0\nassert P ~timed P");
  await expect(app.story).toContainText("P has a rate");
});

test("the tour opens each step as its note says, and its slider leads into no error", async ({ app, page }) => {
  await app.press("Next");
  await expect(app.button(/^strong/)).toHaveAttribute("aria-pressed", "true");
  await app.example("Chance");
  await expect(page.locator(".outcomes:not(.differs)")).toBeVisible();
  await page.locator(".sliders input").press("ArrowRight");
  await expect(page.locator(".outcomes.differs")).toBeVisible();
});
