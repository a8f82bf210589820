// The Measure tab with labels, rewards and states as goals: typed properties, the numbers on states, and sweeps.

import { expect, test } from "../support/host.js";
import { Playground } from "../support/site.js";

const QUEUE = `const lambda = 1.0
Queue(n) = when(n < 2) rate(lambda) . Queue(n + 1) + when(n > 0) rate(2) . Queue(n - 1)
Main = Queue(0)`;
const RUIN = "Purse(n) = when(n > 0 and n < 4) tau . {1/3: Purse(n + 1), 2/3: Purse(n - 1)}\nMain = Purse(2)";
const PRISM = `ctmc module Q n : [0..2]; [arrive] n<2 -> 1 : (n'=n+1); [serve] n>0 -> 2 : (n'=n-1); endmodule
rewards "length" true : n; endrewards`;

const rows = (scope) => scope.locator(".figures .values tr:has([scope=row])");
const answers = (scope) => scope.locator("sojourn-properties tr:has([scope=row])");
const numbers = (scope) => scope.locator(".badge .value");
const chooser = (scope, name) => scope.getByRole("combobox", { name, exact: true });
const field = (scope) => scope.getByRole("textbox", { name: "Property" });

test("a plain queue has its states as goals, by a click too, and shows its steady state", async ({ app, page }) => {
  await app.type(QUEUE);
  await app.press("Measure");
  await expect(rows(page)).toHaveText([/probability\s*1/, /mean time\s*4/, /share of time\s*1\/7/]);
  await app.state(0, "Queue(1)").press("Enter");
  await expect(chooser(page, "Goal")).toHaveValue("@Queue(1)");
  await expect(rows(page).last()).toContainText("2/7");
  await expect(app.state(0, "Queue(1)")).toHaveAttribute("aria-pressed", "true");

  await chooser(page, "Each state").selectOption("long-run share");
  await expect(numbers(page)).toHaveText(["4/7", "2/7", "1/7"]);
  const shades = await page
    .locator(".shade")
    .evaluateAll((all) => all.map((each) => Number(each.getAttribute("opacity"))));
  expect(shades).toEqual([0.75, 0.38, 0.19]);
  await chooser(page, "Each state").selectOption("mean time");
  await expect(numbers(page)).toHaveText(["1", "0", "1/2"]);
  await page.getByText("All states").click();
  await expect(page.locator(".all-states tr")).toHaveText(["Queue(0)1", "Queue(1)0", "Queue(2)1/2 (0.5)"]);
  await app.press("Export");
  expect(String(await app.download(/^TikZ of Main/))).toContain("\\fill[chance, opacity=0.75]");
});

test("states that are written alike have a number each, and steps are counted", async ({ app, page }) => {
  await app.type(RUIN);
  await app.press("Measure");
  await field(page).fill('P=? [F "Purse(4)"]\nT=? [F "deadlock"]');
  await expect(answers(page)).toHaveText([/1\/5/, /18\/5/]);
  await chooser(page, "Each state").selectOption('P=? [F "Purse(4)"]');
  await expect(app.state(0, "Purse(4)")).toHaveAccessibleName("Purse(4), 1");
  await expect(app.state(0, "Purse(0)")).toHaveAccessibleName("Purse(0), 0");
  await expect(app.state(0, "Purse(3)")).toHaveAccessibleName("Purse(3), 7/15");
});

test("a mistake in a property is underlined, and spoils no other", async ({ app, page }) => {
  await app.example("One fast server, or two slow ones?");
  await field(page).fill('S>0.16 ["full"]\nS=? ["ful"]');
  await expect(page.locator(".typed mark")).toHaveText('"ful"');
  await expect(page.locator("sojourn-properties .diagnostics")).toContainText("did you mean full?");
  await expect(answers(page)).toHaveText([/false\s*≠\s*true/]);
  await expect(field(page)).toBeFocused();
});

test("a sweep has both sides and the slider's place, and a link keeps all choices", async ({ app, page, site }) => {
  await app.example("One fast server, or two slow ones?");
  await expect(rows(page).first()).toHaveText(/long-run average\s*201\/175.*≠\s*201\/143/s);
  await expect(page.locator("sojourn-plot")).toContainText("lambda = 1.5");
  await page.getByRole("slider", { name: "lambda" }).press("ArrowRight");
  await expect(page.locator("sojourn-plot")).toContainText("lambda = 1.6");
  await page.getByRole("slider", { name: "lambda" }).press("ArrowLeft");

  await field(page).fill('"lost": S=? ["full"]');
  await chooser(page, "Plot").selectOption('"lost"');
  await chooser(page, "against").selectOption("K");
  await chooser(page, "Each state").selectOption("long-run share");
  await app.settled();
  const link = await app.link();
  await page.goto("about:blank");
  await new Playground(page, site.address).visit(new URL(link).hash);
  await expect(numbers(page).first()).toHaveText("64/175");
  await app.press("Table");
  const reading = (size) =>
    page.locator(".readings tr", { has: page.getByRole("rowheader", { name: size, exact: true }) });
  await expect(reading("1").locator("td")).toHaveText(["0.4286", "0.6"]);
  await expect(reading("3").locator("td")).toHaveText(["0.1543", "0.1888"]);
  await app.press("Export");
  expect(String(await app.download("SVG of the plot"))).toContain("against K");
  expect(String(await app.download("TikZ of the plot"))).toContain("K = 3");
  expect(String(await app.download("CSV of the plot"))).toContain(
    'K,"value of Fast(0)","value of Slow(0)"\n1,0.4285714,0.6\n',
  );
});

test("a sweep leaves a gap where the text has a mistake, and promises no curves", async ({ app, page }) => {
  await app.example("The mean, but not the curve");
  await app.type("const r = 3\nOne = rate(1) . a . One\nTwo = rate(r) . rate(r / (r - 1)) . a . Two\ncheck One, Two");
  await chooser(page, "Plot against").selectOption("r");
  await expect(page.locator(".plotted")).toContainText("A gap has no finite value.");
  await expect(page.locator(".promise")).toHaveText("eds promises that all these values agree.");
});

test("a goal that no run gets to at one point of a sweep has the probability 0 there", async ({ app, page }) => {
  await app.type("const p = 0.4\nMain = tau . {p: Won, 1 - p: 0}\nWon = 0\nlabel won = Won");
  await app.press("Measure");
  await chooser(page, "Plot against").selectOption("p");
  await app.press("Table");
  await expect(page.locator(".readings td")).toHaveText(Array.from({ length: 11 }, (_, at) => String(at / 10)));
});

test("on a phone only waiting states get a share, and the legend tells if a number has no room", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 720 });
  await app.type("Q(n) = when(n < 7) rate(3) . Q(n + 1) + when(n > 0) rate(4) . served . Q(n - 1)\nMain = Q(0)");
  await app.press("Measure");
  await chooser(page, "Each state").selectOption("long-run share");
  await expect(page.locator(".all-states tr")).toHaveCount(8);
  await app.settled();
  const legend = await page.getByRole("list", { name: "Legend" }).textContent();
  expect(legend.includes("some numbers have no room")).toBe((await numbers(page).count()) < 8);
});

test("the sentence says whether a reward is kept", async ({ app, page }) => {
  await app.example("A reward inside a wait");
  await expect(page.locator(".promise")).toContainText("So it promises that the long-run average agrees.");
  await expect(page.locator(".agreement.promised")).toHaveCount(1);
  await chooser(page, "Goal").selectOption("heat");
  await expect(rows(page).first()).toHaveText(/3\s*≠\s*1/);
  await expect(page.locator(".promise")).toContainText("do not settle what it earns, so nothing is promised");
  await chooser(page, "Goal").selectOption("Late");
  await expect(page.locator(".promise")).toContainText("does not see the names of states");
});

test("a line with a property has its value beside it, and shows its model", async ({ app, page }) => {
  const lines = ['check Queue(0) |= S=? ["Queue(2)"]', 'assert Main |= S<0.1 ["Queue(2)"]', "check Main |= S=? [nope]"];
  await app.type(`${QUEUE}\n${lines.join("\n")}`);
  await expect(page.locator(".line-verdicts")).toHaveText(["1/7 (≈ 0.1429)", "✗ fails", ""]);
  await expect(page.locator("sojourn-source .diagnostics")).toContainText("line 6");
  await expect(page.locator(".pane")).toHaveCount(1);
});

test("a property file opens beside its model, whose rates and rewards are goals", async ({ app, page }) => {
  await app.type(PRISM);
  await app.drop("queue.csl", '\ufeff// Little\r\n"length": R=? [S]\r\nfilter(max, T=? [F n=0], n>0)\r\n');
  await expect(answers(page)).toHaveText([/"length"\s*4\/7/, /5\/4/]);
  expect(await app.text()).toBe(PRISM);
  await chooser(page, "Goal").selectOption("serve");
  await expect(rows(page).last()).toHaveText(/throughput\s*6\/7/);
  await field(page).fill(await field(page).getAttribute("placeholder"));
  await expect(answers(page)).toHaveText([/C<=10.*≈/s]);
});

test("an embed on a phone has all of it", async ({ page, host, script }) => {
  await page.setViewportSize({ width: 360, height: 720 });
  await host(`${script}<sojourn-check measure="length">${QUEUE}\nreward length = Queue(n): n</sojourn-check>`);
  await expect(rows(page).first()).toContainText("4/7");
  await expect(page.locator("sojourn-plot")).toContainText("lambda = 1");
  await chooser(page, "Each state").selectOption("long-run share");
  await field(page).fill('T=? [F "Queue(2)"]');
  await expect(answers(page)).toHaveText([/\]\s*4\s*$/]);
  await expect(numbers(page)).toHaveCount(3);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
