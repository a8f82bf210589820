// One model by itself.

import { expect, Playground, test } from "../support/site.js";

const current = (pane) => pane.locator(".state:has([aria-pressed=true]) title");
const trace = (page) => page.locator(".trace tr:has(td)");

test("one process is shown alone, and two are compared", async ({ app, page }) => {
  await app.press("New");
  await page.keyboard.insertText("P = a.0");
  await expect(page.locator(".pane")).toHaveCount(1);
  await expect(page.locator(".verdict")).toHaveCount(0);
  await page.keyboard.insertText("\nQ = b.0");
  await app.expectVerdicts("no no no no");

  await page.getByLabel("Right process").selectOption("");
  await page.getByLabel("Left process").selectOption("Q");
  await expect(page.locator(".pane .label")).toHaveText(["b"]);
  const other = await new Playground(await page.context().newPage(), await app.link()).visit();
  await expect(other.page.locator(".pane .label")).toHaveText(["b"]);
  await page.getByLabel("Right process").selectOption("Q");
  await app.expectVerdicts("yes yes yes yes");
});

test("the reader picks actions and outcomes, sees the clock, and undoes", async ({ app, page }) => {
  await app.type("Idle = go . Wait\nWait = delay(1.5) . {0.7: Idle, 0.3: Done}\nDone = delay(2) . 0");
  await app.press("go → Wait");
  await app.press("0.3 → Done");
  await expect(app.pane(0).locator(".edge.lit .label")).toHaveText(["delay 1.5", "0.3"]);
  await app.state(0, "0").click();
  await expect(trace(page)).toHaveText([/3\s*3\.5\s*delay 2\s*0/, /2\s*1\.5\s*delay 1\.5\s*Done/, /1\s*0\s*go\s*Wait/]);
  await expect(page.locator(".challenges")).toContainText("It has no move");
  await expect(app.button("Run")).toBeDisabled();
  await app.press("Undo");
  await expect(current(app.pane(0))).toHaveText("Done");
  await expect(page.locator(".clock")).toHaveText(/^Clock 1\.5\s*$/);
  await app.press("Start again");
  await expect(current(app.pane(0))).toHaveText("Idle");
});

test("a race is sampled, and a run goes on until it is paused or ends", async ({ app, page }) => {
  await app.type("P = rate(1) . a . P + rate(3) . b . P");
  await expect(page.locator(".branches button")).toHaveText(["1/4 rate 1 → a . P", "3/4 rate 3 → b . P"]);
  await app.press(/^Wait for the race/);
  await expect(page.locator(".clock")).toContainText("the means add up to 0.25");
  await app.press("Run");
  await expect(trace(page).nth(3)).toBeVisible();
  await app.press("Pause");
  await expect(app.button("Run")).toBeVisible();

  await app.type("P = a . b . 0");
  await app.press("Run");
  await expect(app.button("Run")).toBeDisabled();
  await expect(trace(page)).toHaveCount(2);
});

test("the components of a network move along, also under hide", async ({ app }) => {
  await app.type("A = pass . B\nB = rate(1) . A\nC = pass . D\nD = out . C\nMain = hide {pass} in A |[pass]| C");
  await app.press("τ[pass] → #1 B, #2 D");
  await expect(current(app.pane(0))).toHaveText("(B, D)");
  await expect(current(app.pane(1))).toHaveText(["B", "D"]);
  expect(await app.lit(1)).toEqual(["pass", "pass"]);
  await app.state(1, "C").click();
  await expect(current(app.pane(0))).toHaveText("(B, C)");
});

test("a walk through a large model takes its picture along, and one model can be minimised", async ({ app, page }) => {
  await app.type("Main = X(0)\nX(n) = when(n < 1000) a . tau . X(n + 1)");
  for (let step = 0; step < 24; step++) await app.press(/^(a|τ) → /);
  await expect(current(app.pane(0))).toHaveText("X(12)");
  await app.press("Minimise");
  await app.press("weak");
  await expect(page.locator(".sentence")).toHaveText(/From 2,001 states to 1,001 states/);
});

test("a file with an initial distribution starts by chance", async ({ app }) => {
  await app.drop("start.aut", "des (0 1/4 1, 2, 3)\n(0, a, 2)\n(1, b, 2)");
  await app.press("3/4 → 1");
  await expect(app.button("b → 2")).toBeVisible();
});
