// The Measure tab: its values, its promise and its plot, and each way in which they leave the page.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { course } from "../support/course.js";
import { expect, test } from "../support/host.js";
import { Playground } from "../support/site.js";

const STAGES = "One = rate(1) . done . One\nTwo = rate(2) . rate(2) . done . Two\ncheck One, Two";

/** The rows of the values, without the heading. */
const rows = (scope) => scope.locator(".figures .values tr:has([scope=row])");
const promise = (scope) => scope.locator(".promise");
const plotted = (scope, shape) => scope.locator(`sojourn-plot .is-${shape}`);

async function expectRows(scope, texts) {
  const spaced = (text) => new RegExp(`^\\s*${text.replace(/[()]/g, "\\$&").replaceAll(" ", "\\s*")}\\s*$`);
  await expect(rows(scope)).toHaveText(texts.map(spaced));
}

test("the means agree and the curves do not, and both follow a slider", async ({ app, page }) => {
  await app.example("The mean, but not the curve");
  await expectRows(page, ["probability 1 = 1", "mean time 1 = 1", "throughput 0 = 0"]);
  await expect(promise(page)).toContainText("eds promises that all these values agree, but not the curves");
  await expect(plotted(page, "name")).toHaveText(["One, mean 1", "Two, mean 1"]);
  const [one, two] = await plotted(page, "mean").evaluateAll((all) => all.map((each) => each.getBBox().x));
  expect(one).toBe(two);

  // 1 − e^−t beside 1 − (1 + 2t) e^−2t, and a step at the mean.
  await app.press("Fixed delays");
  await expect(plotted(page, "stairs")).toHaveCount(2);
  await app.press("Table");
  const reading = (time) =>
    page.locator(".readings tr", { has: page.getByRole("rowheader", { name: time, exact: true }) });
  await expect(reading("0.5").locator("td")).toHaveText(["0.39", "0.26", "0.00", "0.00"]);
  await expect(reading("2").locator("td")).toHaveText(["0.86", "0.91", "1.00", "1.00"]);
  await app.press("Table");

  await page.getByRole("slider", { name: "r" }).focus();
  await page.keyboard.press("ArrowRight");
  await expect(rows(page).nth(1)).toContainText("≠");
  await expect(promise(page)).toContainText("eds tells these two apart");
  await expect(plotted(page, "name").last()).not.toHaveText("Two, mean 1");
});

test("an interval is on show until the exact value is there", async ({ app, page }) => {
  await app.type(`Q(n) = when(n < 700) rate(1000 + n) . Q(n + 1) + when(n > 0) rate(1350) . Q(n - 1) + when(n == 700) full . Q(0)
Main = Q(0)`);
  await page.evaluate(() => {
    window.seen = [];
    const note = () => window.seen.push(document.querySelector(".in-full")?.textContent ?? "");
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await app.press("Measure");
  await expect(page.locator(".in-full")).toContainText(/mean time of .* is (exactly|an exact number)/);
  expect(await page.evaluate(() => window.seen.some((text) => /mean time of \S+ is surely between/.test(text)))).toBe(
    true,
  );
});

test("the sentence names the condition that fails, and its place", async ({ app, page }) => {
  await app.example("Two clocks");
  await expect(rows(page).nth(1)).toHaveText(/1\/2.*≠.*5\/9/s);
  await expect(promise(page)).toContainText("Left has more than one clock: two copies of One");
  await app.example("An escape");
  await expect(promise(page)).toContainText(/only the least mean time, since Leave has an escape.* to Idle/);
  await app.press(/^weak/);
  await expect(promise(page)).toContainText("weak tells these two apart");
});

test("where no time passes, the sentence leaves out the curves", async ({ app, page }) => {
  await app.type("check a . tau . b . 0, a . b . 0");
  await app.press("Measure");
  await expect(promise(page)).toHaveText(/promises that all these values agree\.$/);
});

test("the plot rounds a mean as the table does", async ({ app, page }) => {
  await app.type("P = rate(1000003/2169000000) . rate(1000033) . done . 0");
  await app.press("Measure");
  await expect(rows(page).nth(1)).toHaveText(/mean time\s*≈ 2169/);
  await expect(plotted(page, "name")).toHaveText(["P, mean ≈ 2169"]);
});

test("a least or a greatest value lights its choices, and a band lies between their curves", async ({ app, page }) => {
  await app.type("P = slow . rate(1) . done . 0 + fast . rate(4) . done . 0");
  await app.press("Measure");
  await expectRows(page, ["probability 1", "least mean time 1/4 (0.25)", "greatest mean time 1", "throughput 0"]);
  await expect(plotted(page, "band")).toHaveCount(1);
  await expect(promise(page)).toHaveCount(0);
  for (const [row, taken, left] of [
    [1, "fast", "slow"],
    [2, "slow", "fast"],
  ]) {
    await rows(page).nth(row).getByRole("button").press("Enter");
    await expect.poll(() => app.lit(0)).toContain(taken);
    expect(await app.lit(0)).not.toContain(left);
  }
  await page.getByLabel("Goal").selectOption("fast");
  await expect(rows(page).first()).toHaveText(/least\s*probability\s*0/);
  await expect(page.locator(".values [aria-pressed=true]")).toHaveText("∞");
  await app.press("∞");
  expect(await app.lit(0)).toEqual([]);
});

test("in a large model, and in components, the choices come into the picture", async ({ app, page }) => {
  const ways = Array.from({ length: 90 }, (_, at) => `go${at + 1} . rate(${at + 1}) . done . 0`);
  await app.type(`P = ${ways.join(" + ")}`);
  await app.press("Measure");
  await page.getByLabel("Goal").selectOption("done");
  await app.press(/^1\/90/);
  expect(await app.lit(0)).toEqual(["90", "done", "go90"]);

  await app.type(`W = rate(1) . job . W
    Boss = slow . job . job . done . 0 + fast . job . done . 0
    Main = Boss |[job]| (W ||| W ||| W ||| W ||| W)`);
  await expect(app.pane(0).locator("figcaption")).toContainText("6 components");
  await app.press(/^1\/5/);
  expect(await app.lit(0)).toEqual(expect.arrayContaining(["fast", "1"]));
  expect(await app.lit(0)).not.toContain("slow");
});

test("fair and all schedulers are told apart, and a link keeps the choices", async ({ app, page, site }) => {
  await app.example("Two clocks");
  await expect(promise(page)).toBeVisible();
  await expect(app.button("all")).toHaveCount(0);
  await app.example("Fair schedulers");
  await expectRows(page, ["probability 1 = 1", "mean time 1 = 1", "throughput 0 = 0"]);
  await app.press("all");
  await app.press("Fixed delays");
  const link = await app.link();
  await page.goto("about:blank");
  await new Playground(page, site.address).visit(new URL(link).hash);
  await expect(rows(page).first()).toHaveText(/least\s*probability\s*1\s*≠\s*0/);
  await expect(promise(page)).toContainText("an unfair scheduler can take tau steps for ever in Dither");
  await expect(app.button("Fixed delays")).toHaveAttribute("aria-pressed", "true");
});

test("a fixed delay counts with its length, and a model without actions has a state for its goal", async ({
  app,
  page,
}) => {
  await app.type("P = delay(2) . {1/2: P, 1/2: done . P}");
  await app.press("Measure");
  await expectRows(page, ["probability 1", "mean time 4", "throughput 1/4 (0.25)"]);
  await expect(app.button("Fixed delays")).toHaveCount(0);
  await app.type("P = rate(1) . P");
  await expectRows(page, ["probability 1", "mean time 0", "share of time 1"]);
});

test("Minimise shows the measures before and after", async ({ app, page }) => {
  await app.type("Two = rate(2) . rate(2) . done . 0\ncheck Two ||| Two, Two ||| Two");
  await app.press(/^eds/);
  await app.press("Minimise");
  await expect(rows(page).nth(1)).toHaveText(/mean time\s*5\/8.*≠\s*1\/2/s);
  await expect(promise(page)).toContainText("more than one clock");
  await app.press(/^weak/);
  await expect(rows(page).nth(1)).toHaveText(/mean time\s*5\/8.*=\s*5\/8/s);
});

test("long measuring shows its progress and can be stopped", async ({ app, page }) => {
  await app.type(`Q(n, up) = when(n < 45) rate(up) . Q(n + 1, up) + when(n > 0) rate(1) . Q(n - 1, up) + when(n == 45) full . Q(0, up)
    Main = Q(0, 0.9) |[full]| Q(0, 1) |[full]| Q(0, 1.1)`);
  await app.button("Measure").click();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await app.press("Stop");
  await expect(page.locator(".notice")).toContainText("Stopped");
  await app.type(STAGES);
  await expectRows(page, ["probability 1 = 1", "mean time 1 = 1", "throughput 1 = 1"]);
});

test("the plot exports, and the HTML file measures without a server", async ({ app, page }) => {
  await app.example("An escape");
  await expect(plotted(page, "band")).toHaveCount(1);
  await app.press("Export");
  expect(String(await app.download("SVG of the plot"))).toMatch(/<text[^>]* fill="rgb[^>]*>.*Tick, mean 1/);
  expect(String((await app.download("PNG of the plot")).subarray(1, 4))).toBe("PNG");
  const tikz = String(await app.download("TikZ of the plot"));
  expect(tikz).toContain("Leave, mean 1 to $\\infty$");
  expect(tikz).not.toContain("[U+");
  const file = test.info().outputPath("offline.html");
  writeFileSync(file, await app.download("Save as one HTML file"));
  await page.goto(pathToFileURL(file).href);
  await expect(plotted(page, "name").first()).toHaveText("Tick, mean 1");
});

test("an embed opens on its goal, and says what is wrong with that", async ({ page, host, script }) => {
  await host(`${script}<pre class="sojourn"><code>#| measure: done\n${STAGES}</code></pre>
    <sojourn-check id="plain" measure process="P">P = rate(2) . a . rate(2) . b . P</sojourn-check>
    <sojourn-check id="typo" measure="dome">${STAGES}</sojourn-check>
    <sojourn-check id="quiz" measure quiz>${STAGES}</sojourn-check>`);
  await expectRows(page.locator("sojourn-check").first(), ["probability 1 = 1", "mean time 1 = 1", "throughput 1 = 1"]);
  await expect(plotted(page.locator("#plain"), "name")).toHaveText(["P, mean 1"]);
  await expect(page.locator("#typo .figures")).toContainText("No run gets to dome");
  await expect(page.locator("#quiz .diagnostics")).toContainText("does not go with quiz");
});

test("a long fraction is there on request, and a goal goes when its name does", async ({ app, page }) => {
  await app.example("Two clocks");
  await app.type("# Wait a while.\nP = rate(1000003) . rate(1000033) . done . 0");
  await expect(rows(page).nth(1)).toHaveText(/mean time\s*≈ 2e-6/);
  await expect(page.locator(".figures")).not.toContainText("No run");
  await page.getByText("In full").click();
  await expect(page.locator(".in-full li")).toHaveText(["The mean time of P is exactly 2000036/1000036000099."]);
});

test("a rare overflow has its curves, though they span millions of arrivals", async ({ app, page }) => {
  await app.type(course("jsq"));
  await app.press("Measure");
  await expect(rows(page).nth(1)).toContainText("≈ 570500");
  await expect(plotted(page, "name")).toHaveCount(2);
});

test("a plot that is out of reach is not drawn empty", async ({ app, page }) => {
  await app.type(`Main = par i in 1..13: Up(i)
Up(i) = rate(i / 100) . (rate(1) . Up(i) + crash . 0)`);
  await app.press("Measure");
  await expect(page.locator("sojourn-measures")).toContainText("There is no plot: it would take too long");
  await expect(rows(page).nth(1)).toContainText("≈");
});

/** The texts of a plot that leave it, or that meet another text or a mark. */
function misplaced(svg) {
  const frame = svg.getBoundingClientRect();
  const boxes = [...svg.querySelectorAll("text, .is-mean")].map((it) => [it.textContent, it.getBoundingClientRect()]);
  const meet = (one, other) =>
    one.left < other.right && other.left < one.right && one.top + 2 < other.bottom && other.top + 2 < one.bottom;
  const isMisplaced = (box) =>
    box.left < frame.left || box.right > frame.right || boxes.some(([, other]) => other !== box && meet(box, other));
  return boxes.flatMap(([text, box]) => (text && isMisplaced(box) ? text : []));
}

for (const width of [1280, 360]) {
  test(`at ${width} px the texts of the plots of course models are whole and apart`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 720 });
    await app.press("Measure");
    for (const name of ["choice-then-race", "jobs-serial", "mm1k-erlang", "raid", "retry-scales", "routing"]) {
      await app.type(course(name));
      await expect(page.locator(".plotted:not(.outdated) .is-name")).toHaveCount(2);
      expect(await page.locator("sojourn-plot svg").evaluate(misplaced), name).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    }
  });
}
