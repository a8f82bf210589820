import { expect, test } from "../support/site.js";

test("a vanishing state is a pie", async ({ app }) => {
  await app.example("Chance");
  await expect(app.state(1, "Again").locator(".slice")).toHaveCount(2);
  await expect(app.state(1, "Again")).toHaveAccessibleName(/1\/2 of class \w+ \w+ and 1\/2 of class \w+ \w+/);
});

test("a network can be seen as its components, with the mover's path lit", async ({ app }) => {
  await app.example(/^Networks$/);
  await app.pane(1).getByRole("button", { name: "Components" }).click();
  await expect(app.pane(1).locator(".start .caption")).toHaveText(["#1", "#2"]);
  expect(await app.lit(1)).toEqual(["2", "2"]);
  await expect(app.pane(1).locator(".state:has([aria-pressed=true]) .caption")).toHaveText(["Wait", "Chop"]);
});

test("Minimise shows the state map, and its result goes into the editor", async ({ app, page }) => {
  await app.example("A die from coins");
  await app.press("Minimise");
  await expect(page.locator(".sentence")).toHaveText(/From 14 states to 8 states/);
  await expect(page.locator(".state-map tr", { hasText: "one . 0" }).first()).toContainText("1/3 of Low");
  await app.press("Put into the editor");
  expect(await app.text()).toContain("check Coins, CoinsMin");
  await expect(page.locator(".headline")).toHaveText(/Coins and CoinsMin are\s+weakly bisimilar/);
});

test("a large model shows a part, says how much is hidden, and grows on a click", async ({ app }) => {
  await app.type("X(n) = when(n < 100000) a . X(n + 1)\ncheck X(0), X(0)");
  await expect(app.pane(0)).toContainText("20 of 100,001 states");
  await app.pane(0).locator(".disc:has(.more)").click();
  await expect(app.state(0, "X(20)")).toBeVisible();
});

test("a graph has a text equivalent", async ({ app }) => {
  await app.example("Chance");
  await app.pane(0).getByRole("button", { name: "Text" }).click();
  await expect(app.pane(0).locator(".transcript")).toContainText(
    "action play to Win with probability 1/4 or Lose with probability 3/4",
  );
});

test("a reduction says so if a state of it is new", async ({ app, page }) => {
  await app.press("Minimise");
  await expect(page.locator(".state-map td:last-child")).toContainText(["Post", "Van", "no old state", "Arrive", "0"]);
});
