import { expect, test } from "../support/site.js";

test("a mistake dims the last picture, and its cure brings the verdicts back", async ({ app, page }) => {
  await app.type("P = a . b . 0\ncheck P, a . tau . b . 0");
  await app.type("P = a . b\ncheck P, a . tau . b . 0");
  await expect(page.locator(".stale .disc")).toHaveCount(7);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("b");
  await app.press("Fix");
  expect(await app.text()).toContain("P = a . b . 0\n");
  await app.expectVerdicts("no yes yes yes");
  await expect(page.locator(".stale, .diagnostics")).toHaveCount(0);
});

test("verdicts stand beside their lines, and a line shows its pair", async ({ app, page }) => {
  await app.type("assert a . 0 ~strong b . 0\nBad = x\ncheck Bad, 0\ncheck tau . 0, 0");
  await expect(page.locator(".line-verdicts")).toHaveText(["✗ fails", "", "strong noweak yeseds yestimed yes"]);
  await page.locator(".line-verdicts").first().click();
  await expect(page.locator(".headline")).toHaveText(/a \. 0 and b \. 0 are\s+not strongly bisimilar/);
});

test("completion offers the model's own names", async ({ app, page }) => {
  await app.type("Sender = a . 0\ncheck Sender, ");
  await page.keyboard.type("Sen");
  await page.getByRole("option", { name: "Sender" }).filter({ hasText: "process" }).click();
  await app.expectVerdicts("yes yes yes yes");
});

test("a slider changes the text and the verdict, and moves no state", async ({ app, page }) => {
  await app.example(/^Delays$/);
  const places = () =>
    page.locator(".viewport, .disc").evaluateAll((all) => all.map((each) => each.getAttribute("transform")));
  const before = await places();
  await page.getByRole("slider", { name: "last" }).focus();
  for (let step = 0; step < 3; step++) await page.keyboard.press("ArrowLeft");
  await app.expectVerdicts("no no yes");
  await app.settled();
  expect(await app.text()).toContain("const last = 3\n");
  expect(await places()).toEqual(before);
});

test("pointing at a state marks its text, and the other way round", async ({ app, page }) => {
  await app.state(1, "Late").hover();
  await expect(page.locator(".cm-line:has(.marked)")).toHaveText([/^Late/]);
  await page.locator(".cm-line", { hasText: /^Boat/ }).getByText("rate").first().hover();
  await expect(page.locator(".state.pointed .caption")).toHaveText(["Boat"]);
});

test("a runaway model can be stopped, and the next edit is checked as usual", async ({ app, page }) => {
  await app.write(`A = rate(1000) . (tau . A + tau . B)  B = rate(7) . (tau . B + tau . 0)
    C = rate(7) . (tau . C + tau . D)  D = rate(1000) . (tau . D + tau . 0)
    check a . 0, b . 0
    check A, C`);
  await expect(page.locator(".line-verdicts")).toHaveText([/strong no/, "…"]);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await app.press("Stop");
  await expect(page.locator(".notice")).toContainText("Stopped");
  await app.type("check a . 0, tau . a . 0");
  await app.expectVerdicts("no yes yes yes");
  await expect(page.locator(".notice")).toHaveCount(0);
});

test("an edit supersedes long work, whose result never comes back", async ({ app, page }) => {
  await app.write("X(n) = when(abs(n) >= 0) a . X(n + 1)\ncheck X(0), X(1)");
  await expect(app.button("Stop")).toBeVisible();
  await app.type("check a . 0, b . 0");
  await app.expectVerdicts("no no no no");
  await expect(page.locator(".diagnostics")).toHaveCount(0);
});

test("a crashed worker is replaced", async ({ app, page }) => {
  const isEngine = (worker) => worker.evaluate(() => !String(self.onmessage).includes("arrange"));
  for (const worker of page.workers()) {
    if (await isEngine(worker))
      await worker.evaluate(() => Object.assign(self, { onmessage: () => undefined.crash }) && 0);
  }
  await app.type("check a . 0, b . 0");
  await expect(page.locator(".notice")).toContainText("failed");
  await app.type("check a . 0, a . 0");
  await app.expectVerdicts("yes yes yes yes");
});
