import { expect, test } from "../support/host.js";
import { Playground } from "../support/site.js";

const POST = `Good = send . Van
Poor = send . Cart
Van = rate(1/2) . {1/2: Here, 1/2: Gone}
Cart = rate(1/2) . {1/3: Here, 2/3: Gone}
Here = arrive . 0
Gone = lost . 0
check Good, Poor`;

/** The numbers on the states of a pane, other than 0. */
const numbers = async (pane) =>
  (await pane.locator(".badge").allTextContents()).map((it) => it.trim()).filter((it) => it !== "0");
const part = (page, at) => page.locator(".modal-formula > span").nth(at);

async function expectNumbers(app, left, right) {
  await expect.poll(async () => [await numbers(app.pane(0)), await numbers(app.pane(1))]).toEqual([left, right]);
  await expect(app.page.locator(".shade")).not.toHaveCount(0);
}

test("the formula stands under the sentence, and a part shows its value on each state", async ({ app, page }) => {
  await app.type(POST);
  await expect(page.locator(".sentence + .formula-line")).toContainText(
    "⟪send⟫ ⟪wait(2)⟫ ⟪arrive⟫ true is 1/2 for Good, and 1/3 for Poor.",
  );
  await part(page, 1).hover();
  await expectNumbers(app, ["1/2"], ["1/3"]);
  await expect(page.locator(".modal-formula .pointed")).toHaveText(["⟪wait(2)⟫", "⟪arrive⟫", "true"]);
  await part(page, 2).hover();
  await expectNumbers(app, ["1"], ["1"]);
  await page.locator(".sentence").hover();
  await expect(page.locator(".shade")).toHaveCount(0);
});

test("a long fraction is shown rounded, and goes into the text exactly", async ({ app, page }) => {
  await app.type("Two = rate(1009) . rate(1013) . a . 0\nOne = rate(1) . a . 0\ncheck Two, One");
  await expect(page.locator(".modal-formula")).toHaveText("⟪wait(≈ 0.00197825)⟫ true");
  await app.press("Edit the formula");
  expect(await app.text()).toContain("<<wait(2022/1022117)>> true");
});

test("a click puts the formula into the text once, where it can be changed", async ({ app, page }) => {
  await app.type(POST);
  await part(page, 0).click();
  await app.settled();
  await app.press("Edit the formula");
  const lines = "formula Test = <<send>> <<wait(2)>> <<arrive>> true\ncheck Good |= Test\ncheck Poor |= Test\n";
  expect(await app.text()).toBe(`${POST}\n\n${lines}`);
  await page.keyboard.insertText("⟪send⟫ ⟪wait⟫ ⟪lost⟫ true");
  await expect(page.locator(".verdict.number")).toHaveText([/^1\/2/, /^2\/3/]);
  await expect(page.locator(".verdict.number").first()).toHaveAttribute("title", "kept by eds");
  await expect(page.locator(".formula-line")).toContainText("for Poor");
  await page.locator(".cm-line", { hasText: "check Poor" }).click();
  await expect.poll(() => numbers(app.pane(0))).toEqual(["2/3"]);
  await expect(page.locator(".pane")).toHaveCount(1);
});

test("the keyboard goes through the parts, and the line on reading one comes only until then", async ({
  app,
  page,
}) => {
  await app.type(POST);
  await expect(page.locator(".reading")).toContainText("⟪wait(t)⟫: a run of delays of mean t.");
  await app.story.focus();
  await page.keyboard.press("Tab");
  await expectNumbers(app, ["1/2"], ["1/3"]);
  await page.keyboard.press("ArrowLeft");
  await expectNumbers(app, Array(5).fill("1"), Array(5).fill("1"));
  await page.keyboard.press("Enter");
  await expect(app.editor).toBeFocused();
  await expect(app.editor).toContainText("formula Test");
  await page.reload();
  await expect(page.locator(".formula-line")).toBeVisible();
  await expect(page.locator(".reading")).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 700 }, hasTouch: true });

  test("a tap only points, and a long row of steps is written once", async ({ app, page }) => {
    const text = "Q(n) = when(n > 0) put . Q(n - 1)\ncheck Q(11), Q(12)";
    await app.type(text);
    await expect(page.locator(".modal-formula")).toHaveText("⟪put⟫12 true");
    await part(page, 0).tap();
    await expectNumbers(app, [], ["1"]);
    await expect(page.locator(".part-values")).toHaveText("Left: 0 in each state on show. Right: 1 in Q(12).");
    expect(await app.text()).toBe(text);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  });
});

test("with symbols, the formula has the values of the text", async ({ app, page }) => {
  await app.visit("#example=paper/figure-1a");
  await app.press(/^weak/);
  await expect(page.locator(".modal-formula")).toHaveText("⟪a⟫ ⟪rate(2)⟫ true");
  await part(page, 1).hover();
  await expectNumbers(app, ["1"], []);
});

test("a difference without a formula says so", async ({ app }) => {
  await app.type("Q(n) = when(n > 0) a . Q(n - 1)\ncheck Q(300), Q(301)");
  await expect(app.story).toContainText("No formula for this difference was found");
});

test("an embed shows the formula, and offers to edit it only if it is editable", async ({ page, host, script }) => {
  await host(`${script}<pre><sojourn-check>${POST}</sojourn-check></pre>`);
  await part(page, 1).hover();
  await expect(page.locator(".shade")).not.toHaveCount(0);
  await expect(page.getByRole("button", { name: "Edit the formula" })).toHaveCount(0);
});

test("an exercise for a formula is made in Share, and never shows Sojourn's own", async ({ app, page, site }) => {
  await app.type(POST);
  await app.press("Share");
  await page.getByRole("checkbox", { name: "Exercise" }).check();
  await page.getByLabel("Readers write").last().selectOption("a formula");
  await page.getByLabel("Largest size").fill("2");
  await expect(page.getByRole("dialog")).toContainText("of size 3, more than the bound");
  await page.getByLabel("Largest size").fill("3");
  await expect(page.getByRole("dialog")).toContainText("of size 3.");
  const link = await page.getByRole("dialog").getByRole("textbox", { name: "Link" }).inputValue();

  const reader = await new Playground(await page.context().newPage(), site.address).visit(
    link.slice(link.indexOf("#")),
  );
  await expect(reader.editor).toHaveText("formula Answer = true");
  for (const [answer, feedback] of [
    ["<<send>> true", "Not yet. The formula is 1 for Good, and 1 for Poor"],
    ["<send> <rate(1/2)> <lost> true", "eds does not keep <send>: that can differ on equivalent models. Double its"],
    ["<<send>> <<wait>> <<tau>> <<lost>> true", "Too large."],
    ["<<send>> <<wait>> <<lost>> true", "Correct. The formula is 1/2 for Good, and 2/3 for Poor."],
  ]) {
    await reader.type(`formula Answer = ${answer}`);
    await reader.press("Check");
    await expect(reader.page.locator(".marking")).toContainText(feedback);
    await expect(reader.page.locator(".formula-line, .sentence")).toHaveCount(0);
  }
  await expectNumbers(reader, ["1/2"], ["2/3"]);
});

test("under strong, Minimise goes through the rounds with their reasons, and a link keeps the round", async ({
  app,
  page,
}) => {
  await app.type("P = a . Q + a . R\nQ = a . S\nR = a . T\nS = b . 0\nT = b . 0 + b . tau . 0\nassert P ~strong P");
  await app.press("Minimise");
  await app.press("Round by round");
  const [sentence, parts] = [app.story.locator(".sentence"), page.locator(".board .members")];
  await expect(sentence).toHaveText("At the start, all states are in one block.");
  await app.press("Next round");
  await expect(parts).toHaveText(["P, Q, R", "S, T", "0", "tau . 0"]);
  await expect(page.locator(".board .reason")).toHaveText([
    "can do a into",
    "can do b into",
    "cannot do a into or b into or τ into",
    "can do τ into",
  ]);
  await app.press("Next round");
  await expect(sentence).toHaveText("In round 2, 2 blocks split, which makes 6 blocks.");
  await expect(page.locator(".board .reason").nth(2)).toHaveText("cannot do b into");
  await expect(page.locator(".key")).toContainText("one block so far");
  await app.press("Next round");
  await page.goto(await app.link());
  await page.reload();
  await expect(parts).toHaveText(["Q", "R"]);
  await expect(sentence).toContainText("which makes 7 blocks. No block splits in the next round");
  await expect(app.button("Next round")).toBeDisabled();
  await app.press(/^weak/);
  await expect(app.button("Round by round")).toHaveCount(0);
});
