import { expect, test } from "../support/site.js";

async function click(app, target) {
  await target.click();
  await app.settled();
}

test("an attack is won by clicking in the graphs, and only then is the verdict told", async ({ app, page }) => {
  await app.example("Actions and choice");
  await app.press("Play");
  await app.expectVerdicts("? ? ? ?");
  await expect(page.locator(".line-verdicts, .sign, .chip, .different, .equivalent")).toHaveCount(0);
  await click(app, app.state(1, "tea . 0"));
  await expect(page.locator(".challenger")).toHaveText([/tea \. 0 \+ coffee \. 0/, /tea \. 0$/]);
  await click(app, app.state(0, "0"));
  await expect(page.locator(".challenge")).toHaveText(["tea → 0", "coffee → 0"]);
  await click(app, app.pane(0).locator("[data-edge]", { hasText: "coffee" }).locator(".label"));
  await expect(app.story).toContainText("You win.");
  await app.expectVerdicts("no no no no");
  await app.press("Undo");
  await app.expectVerdicts("? ? ? ?");
});

test("a defence of two that differ is lost, whatever the answer", async ({ app }) => {
  await app.example("Actions and choice");
  await app.press("Play");
  await app.press("Defend");
  await app.press(/^coin →/);
  await expect(app.story).toContainText(/You lose\..*not strongly bisimilar/s);
});

test("a wrong answer is punished, and the round is named", async ({ app }) => {
  await app.type("check a . b . 0 + a . c . 0, a . c . 0 + a . b . 0 + a . tau . c . 0");
  await app.press("Play");
  await app.press("Defend");
  await app.press("a → c . 0");
  await expect(app.story).toContainText(/You lose\..*try something else in round 1/s);
  await app.press("Start again");
  await app.press("a → b . 0");
  await app.press("b → 0");
  await expect(app.story).toContainText("You win.");
});

test("the attacker picks among the paired outcomes, by keyboard too", async ({ app, page }) => {
  await app.example("Chance");
  await app.press("Play");
  await app.press("play → Again or Lose");
  await expect(page.locator(".challenge")).toHaveText(["Win and Win", "Lose and Lose"]);
  await app.state(1, "Lose").press("Enter");
  await expect(page.locator(".challenge")).toHaveText(["lose → 0", "lose → 0"]);
});

for (const title of ["Hidden steps", "Chance", "Networks"]) {
  test(`no clicks beat the equivalent pair of "${title}"`, async ({ app, page }) => {
    await app.example(new RegExp(`^${title}$`));
    await app.press("Play");
    const states = page.locator(".disc");
    const count = await states.count();
    let losses = 0;
    for (let turn = 0; turn < 60; turn++) {
      await states.nth((turn * turn + 5 * turn + (turn >> 2)) % count).dispatchEvent("click");
      await app.settled();
      const text = await app.story.innerText();
      expect(text).not.toContain("You win.");
      if (text.includes("Several options")) await click(app, page.locator(".challenge").first());
      if (text.includes("You lose.")) losses += await app.press("Start again").then(() => 1);
    }
    expect(losses).toBeGreaterThan(0);
  });
}
