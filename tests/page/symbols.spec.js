// Symbols in place of numbers, and what they add to a verdict.

import { expect, test, verdict } from "../support/host.js";
import { Playground } from "../support/site.js";

const TWO = "const lambda = 2\nconst mu = 3\nTwo = rate(lambda) . rate(mu) . done . 0\n";
const withRate = (rate) => `${TWO}One = rate(${rate}) . done . 0\ncheck Two, One`;
const MERGED = withRate("lambda * mu / (lambda + mu)");
/** The guess stands before the constants that its solution needs. */
const GUESSED = `const r = 5\n${withRate("r")}`;

const labels = (scope) => scope.locator(".edge .label");
const remark = (scope) => scope.locator(".remark:not(.outdated)");
const sorted = async (all) => (await all.allTextContents()).sort();

test("the paper's examples open with symbols, and are proved for all values", async ({ app, page }) => {
  for (const [title, symbols] of [
    [/^Figure 1\(a\)/, "λ, μ"],
    [/^Figure 1\(b\)/, "λ, μ, p"],
    [/^Figure 2/, "λ, μ₁, μ₂"],
    [/^Figure 3/, "λ"],
    [/^Section 4: eds/, "t₁, t₂"],
  ]) {
    await app.example(title);
    await expect(app.button("Symbols")).toHaveAttribute("aria-pressed", "true");
    await expect(remark(page)).toHaveText(`for all ${symbols}.`);
  }
});

test("the switch is there only with constants, works by keyboard, and changes arrows and sums", async ({
  app,
  page,
}) => {
  await app.type("check rate(2) . 0, rate(2) . 0");
  await expect(app.button("Symbols")).toHaveCount(0);
  await app.type(withRate("1 / (1/lambda + 1/mu)"));
  await expect(remark(page)).toHaveText("for all λ, μ.");
  expect(await sorted(labels(app.pane(1)))).toEqual(["6/5", "done"]);

  await app.button("Symbols").press("Enter");
  await expect.poll(() => sorted(labels(app.pane(0)))).toEqual(["done", "λ", "μ"]);
  await expect(labels(app.pane(1)).filter({ hasText: "λ" })).toHaveText(/1\/λ\s\+\s1\/μ/);
  await expect(page.getByRole("slider", { name: "Duration chart" })).toHaveAttribute(
    "aria-valuetext",
    /1\/λ \+ 1\/μ = \(λ \+ μ\)\/\(λ·μ\)/,
  );
  await expect(page.locator(".chart-shapes .formula").getByText("λ·μ").first()).toBeVisible();
  await expect(page.locator(".panel .fraction var").first()).toBeVisible();

  await app.button("Symbols").press("Enter");
  await expect(page.locator(".panel")).toContainText("1/2 + 1/3 = 5/6");
});

test("a yes that holds only here leads to values where it fails", async ({ app, page }) => {
  await app.type(withRate("6/5"));
  await expect(remark(page)).toHaveText("only at these values and some others. different at λ = 1");
  await app.press(/^different at/);
  expect(await app.text()).toBe(withRate("6/5").replace("lambda = 2", "lambda = 1"));
  await app.expectVerdicts("no no no");
});

test("a remark claims no more than is known", async ({ app, page }) => {
  for (const [queries, words] of [
    ["check rate(lambda) . 0, rate(2) . 0", "only at these values. different at λ = 1"],
    ["check rate(mu - lambda) . 0, tau . rate(mu - lambda) . 0", "for all λ, μ with μ − λ > 0."],
    // p = 1 would do too, and so would m = 1/2.
    [
      "const p = 1/3\ncheck rate(1) . {p: rate(lambda) . 0, 1 - p: rate(mu) . 0}, rate(1) . rate(lambda) . 0",
      /if μ = λ/,
    ],
    ["const r = 5  const m = 1/r\ncheck rate(lambda) . 0, tau . rate(lambda) . 0 + tau . rate(1/m) . 0", /if r = λ/],
  ]) {
    await app.type(`const lambda = 2  const mu = 3\n${queries}`);
    await expect(remark(page)).toHaveText(words);
  }
});

test("a story in symbols says when it is not that of the text's values", async ({ app }) => {
  const late = (mu) => `const l = 2  const m = ${mu}\ncheck rate(l) . a . b . 0 + c . 0, rate(m) . a . b . 0 + c . 0`;
  await app.type(late(2));
  await app.press("Symbols");
  await expect(app.story).toContainText("Turn Symbols off to see why they match");
  const causes = (mu) => `const l = 2  const m = ${mu}\ncheck rate(l) . a . rate(5) . 0, rate(m) . a . rate(1) . 0`;
  await app.type(causes(2));
  await expect(app.story).toContainText("At these values the cause is another");
  await app.type(causes(3));
  await expect(app.story).toContainText("1/m");
  await expect(app.story).not.toContainText("In general");
});

test("a no offers a mend, which is written after the constants that it uses, and can be undone", async ({
  app,
  page,
}) => {
  await app.type(GUESSED);
  await expect(remark(page)).toContainText("equivalent if r = λ·μ/(λ + μ)");
  await app.button(/^equivalent if/).press("Enter");
  await expect(remark(page)).toHaveText("for all λ, μ.");
  expect(await app.text()).toMatch(/^const lambda = 2\nconst mu = 3\nconst r = lambda \* mu \/ \(lambda \+ mu\)\nTwo/);
  await app.editor.press("ControlOrMeta+z");
  await expect.poll(() => app.text()).toBe(GUESSED);
});

test("a mend is not offered if it would make the text wrong", async ({ app, page }) => {
  await app.type(`const p = 2/3  const q = 1/5  A = a . 0
    check go . {q/2: A, 1 - q/2: 0} + stop . {q: A, 1 - q: A + A}, go . {p: A, 1 - p: 0} + stop . A`);
  // The mend q = 2·p would be a probability of 4/3.
  await expect(remark(page)).toContainText("equivalent if p = q/2");
});

test("a race is stepped through with its shares, as numbers or as symbols", async ({ app, page }) => {
  await app.type("const mu = 3\nP = rate(1) . a . 0 + rate(mu) . {1/3: b . 0, 2/3: c . 0}");
  const shares = page.locator(".panel");
  await expect(shares).toContainText(/1\/4.*a \. 0.*1\/4.*b \. 0.*1\/2.*c \. 0/s);
  await app.press("Symbols");
  await expect(shares).toContainText(/1\/\(μ \+ 1\).*μ\/\(3·\(μ \+ 1\)\)/s);
});

test("a claim in the text gets its verdict, or its mistake, beside its line", async ({ app, page }) => {
  const claims = ["rate(lambda * mu / (lambda + mu))", "rate(6/5)"].map((it) => `assert Two ~eds ${it} . done . 0`);
  await app.type(TWO + claims.map((claim) => `${claim} for all lambda, mu`).join("\n"));
  await expect(page.locator(".line-verdicts")).toHaveText(["✓ holds", "✗ fails at lambda = 1, mu = 3"]);
  await app.type("const n = 1\nP = when(n > 0) rate(n) . 0\nassert P ~eds P for all n");
  await expect(page.locator(".diagnostics")).toContainText("a symbol cannot stand in a when");
});

test("the plain verdict does not wait for the second worker, which has the remarks", async ({ page, site }) => {
  await page.addInitScript(() => {
    const [post, held] = [Worker.prototype.postMessage, Promise.withResolvers()];
    window.release = held.resolve;
    Worker.prototype.postMessage = function (call) {
      if (call.method === "symbols") held.promise.then(() => post.call(this, call));
      else post.call(this, call);
    };
  });
  const app = await new Playground(page, site.address).visit();
  await app.type(MERGED);
  await app.expectVerdicts("no no yes");
  await expect(remark(page)).toHaveCount(0);
  await page.evaluate(() => window.release());
  await expect(remark(page)).toHaveText("for all λ, μ.");
});

test("a link keeps the switch as it was", async ({ app, page, site }) => {
  await app.type(MERGED);
  const withNumbers = await app.link();
  await app.press("Symbols");
  for (const [link, label] of [
    [await app.link(), "λ"],
    [withNumbers, "2"],
  ]) {
    await page.goto("about:blank");
    await new Playground(page, site.address).visit(new URL(link).hash);
    expect(await sorted(labels(app.pane(0)))).toContain(label);
  }
});

test("an embed has an attribute, and neither a quiz nor an exercise gives the answer away", async ({
  page,
  host,
  script,
}) => {
  await host(`${script}<sojourn-check id="quiz" symbols quiz>${MERGED}</sojourn-check>
    <sojourn-exercise target="Two">${TWO}const r = 5\nAnswer = rate(r) . done . 0</sojourn-exercise>
    <sojourn-check id="fixed" symbols>${GUESSED}</sojourn-check>`);
  const [quiz, exercise, fixed] = ["#quiz", "sojourn-exercise", "#fixed"].map((selector) => page.locator(selector));
  await expect.poll(() => sorted(labels(quiz))).toContain("λ");
  await exercise.getByRole("textbox").press("ControlOrMeta+Enter");
  await expect(exercise.locator(".marking")).toContainText("not eds-bisimilar");

  // Remarks are worked out in turn, so by the time of the last, the others would be there.
  await fixed.scrollIntoViewIfNeeded();
  await expect(verdict(fixed)).toHaveText("no");
  await expect(remark(page)).toHaveText([/equivalent if r = λ·μ\/\(λ \+ μ\)/]);
  await expect(fixed.getByRole("button", { name: /equivalent if/ })).toHaveCount(0);
  expect(await sorted(labels(fixed))).toEqual(["done", "done", "r", "λ", "μ"]);
});

test("TikZ has formulas as mathematics", async ({ app }) => {
  await app.example(/^Figure 1\(a\)/);
  await app.press("Export");
  const tikz = `${await app.download("TikZ of both graphs")}`;
  expect(tikz.replaceAll(" ", "")).toContain(String.raw`\frac{\lambda\cdot\mu}{\lambda+\mu}`);
});
