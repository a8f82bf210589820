// The page says only what is so, and keeps quiet about nothing that it has cut or left out.

import { randomBytes } from "node:crypto";
import { expect, test } from "../support/host.js";
import { Playground } from "../support/site.js";

const NET = "M = a . tau . b . M\nNet = M ||| M ||| M ||| M";

test("the state map is the core's, and a reduction's graph can grow", async ({ app, page }) => {
  await app.type(NET);
  await app.press("Minimise");
  await expect(page.locator(".state-map")).toContainText("New state of a component");
  await app.press("strong");
  const origins = page.locator(".state-map td:last-child");
  await expect(origins).toHaveCount(15);
  await expect(origins.locator("code")).toHaveCount(81);
  await expect(app.pane(0)).toContainText("20 of 81 states");
  await app.pane(0).getByRole("button", { name: /more/ }).last().press("Enter");
  await expect(app.pane(0)).toContainText(/2[1-9] of 81 states/);
});

test("a state map that is cut says so", async ({ app, page }) => {
  await app.type("C(n) = when(n < 231) a . C(n + 1)\nP = C(0)");
  await app.press("Minimise");
  await expect(app.story).toContainText("and 32 more new states");
  await app.type("D(n) = when(n < 49) c . D(n + 1) + when(n == 49) c . D(0)\nP = D(0)");
  await expect(page.locator(".state-map")).toContainText("and 10 more states");
});

test("a reduction in the editor adds one name to the menus", async ({ app, page }) => {
  await app.type(NET);
  await app.press("Minimise");
  await app.press("Put into the editor");
  await expect(page.getByLabel("Left process").locator("option")).toHaveText(["M", "Net", "NetMin"]);
});

test("a broken text exports no model", async ({ app, page }) => {
  await app.type("P = a . P");
  await app.type("P = a . ");
  await app.press("Export");
  await expect(page.getByRole("dialog")).toContainText("The text has a mistake. There is no model or picture");
  await expect(page.locator(".exports")).toHaveCount(0);
});

test("a refused reduction shows no other", async ({ app, page }) => {
  await app.type("P = rate(2) . a . P");
  await app.press("Minimise");
  await app.press("timed");
  await expect(page.locator(".notice")).toContainText("rate");
  await expect(page.locator(".pane, .state-map")).toHaveCount(0);
  await app.press("weak");
  await expect(page.locator(".sheet")).toContainText("weakly bisimilar");
});

test("the maker of an exercise is told whether readers see the solution", async ({ app, page }) => {
  await app.type("Loop = a . Loop\nTwice = a . a . Loop\ncheck Twice, Loop");
  await app.press("Share");
  await page.getByLabel("Exercise: readers write the answer").check();
  await expect(page.getByRole("dialog")).toContainText("Readers see Loop, since the target uses it");
  await page.getByLabel(/^Target/).selectOption("Loop");
  await expect(page.getByRole("dialog")).toContainText("Readers do not see Twice");
});

test("a quiz asks a claim for all values as that", async ({ page, host, script }) => {
  const text = "const r = 2\nA = rate(r) . rate(r) . d . 0\nB = rate(1) . d . 0\nassert A ~eds B for all r\ncheck A, B";
  await host(`${script}<pre><sojourn-check quiz>${text}</sojourn-check></pre>`);
  const quiz = page.locator(".quiz");
  await expect(quiz).toContainText("eds-bisimilar for all r?");
  await quiz.getByRole("button", { name: "Yes" }).click();
  await expect(quiz).toContainText(/Not quite\.\s+The answer is no: they differ at r = /);
  await quiz.getByRole("button", { name: "Next question" }).click();
  await expect(quiz).toContainText("eds-bisimilar?");
  await quiz.getByRole("button", { name: "Yes" }).click();
  await expect(quiz).toContainText("You got 1 of 2 right");
});

test("the offer beside a claim for all values makes it hold", async ({ app, page }) => {
  const claim = (rate) => `const l = 1\nconst m = 2\nassert rate(l) . rate(m) . 0 ~eds rate(${rate}) . 0 for all l, m`;
  await app.type(claim("(l + m) / 4"));
  await page.locator("button.offer").click();
  await expect(page.locator(".line-verdicts")).toHaveText("✓ holds");
  expect((await app.text()).replaceAll(" ", "")).toBe(claim("l * m / (l + m)").replaceAll(" ", ""));
  await app.type(claim("(l + m) / 4").replace("m = 2", "m = l"));
  await expect(page.locator(".line-verdicts")).toContainText("✗ fails");
  await expect(page.locator(".headline")).not.toContainText("for all");
});

test("small models without a game say why", async ({ app }) => {
  await app.type(`Try(m) = rate(10) . {1/2: ok . 0, 1/4: Try(m), 1/5: rate(3) . Try(m), 1/20: rate(m) . quit . 0}
    check Try(1/60), Try(1/30)`);
  await app.press("Play");
  await expect(app.story).toContainText("There is no game: their runs of delays can take too many different times");
});

test("a state that two calls lead to has both names, and a step says which it calls", async ({ app, page }) => {
  await app.type(
    "Queue(n) = when(n < 2) rate(1) . Queue(n + 1) + when(n > 0) rate(1) . Queue(n - 1)\nStart = Queue(0)",
  );
  await expect(page.locator(".challenger")).toContainText("Queue(0) = Queue(2)");
  await expect(app.pane(0).locator(".caption")).toHaveText(["Queue(0) = Queue(2)", "Queue(1)"]);
  await app.press(/→ Queue\(1\)/);
  await expect(page.locator(".branches .challenge")).toHaveText([/→ Queue\(2\)$/, /→ Queue\(0\)$/]);
});

test("the clock adds fixed delays exactly, and a long trace says that it is cut", async ({ app, page }) => {
  await app.type("P = delay(1000) . delay(0.1) . delay(12345) . 0");
  for (let count = 0; count < 3; count++) await app.press(/→/);
  await expect(page.locator(".clock")).toHaveText("Clock 13345.1");
  await app.type("P = a . P");
  for (let count = 0; count < 53; count++) await app.press(/→/);
  await expect(app.story).toContainText("and 3 earlier steps");
  await page.reload();
  await expect(app.story).toContainText("and 3 earlier steps");
});

test("a JANI file is saved as JSON", async ({ app }) => {
  await app.type("P = rate(2) . a . P");
  await app.press("Export");
  const jani = await app.download(".jani of P");
  await app.press("Close");
  await app.drop("pump.jani", jani);
  await expect.poll(() => app.text()).toContain("pump.jani");
  await app.settled();
  await app.press("Export");
  expect(JSON.parse(await app.download("Save the editor's text as .jani"))).toEqual(JSON.parse(jani));
});

test("Embed refuses an HTML file that would lack its model", async ({ app, page }) => {
  const steps = Array.from({ length: 90_000 }, (_, at) => `(${at}, "a", ${at + 1})`);
  await app.press("New");
  await app.drop("long.aut", `des (0, 90000, 90001)\n${steps.join("\n")}\n`);
  await expect(page.locator(".message")).toContainText("until the next reload");
  await app.embedding();
  await app.press("Save as one HTML file");
  await expect(page.getByRole("dialog")).toContainText("larger than 1 MB");
});

test("a very long link comes with a word", async ({ app, page }) => {
  await app.type(`P = a . P # ${randomBytes(40_000).toString("base64")}`);
  await app.press("Share");
  await expect(page.getByRole("dialog")).toContainText(/This link has 5\d,\d{3} characters/);
});

test("the file for the grader opens as its exercise", async ({ app, page, site }) => {
  await app.type("Spec = a . tau . Spec\nMine = a . Mine\ncheck Spec, Mine");
  await app.press("Share");
  await page.getByLabel("Exercise: readers write the answer").check();
  const file = await app.download(/Save for/);
  await (await new Playground(page, site.address).visit()).drop("task.soj", file);
  await expect(page.locator(".task")).toHaveText(/Make Answer eds-bisimilar to Spec/);
});
