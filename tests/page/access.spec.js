import axe from "axe-core";
import { says } from "../support/chart.js";
import { expect, test } from "../support/site.js";

async function expectNoViolation(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false }));
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
    ),
  ).toEqual([]);
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no violation in the ${colorScheme} theme`, async ({ app, page, site }) => {
    await page.emulateMedia({ colorScheme });
    await expectNoViolation(page);
    await app.example("Which outcome comes when");
    for (const view of ["Help", "Play", "Minimise", "Explain", "Text"]) {
      await app.press(view);
      await expectNoViolation(page);
    }
    for (const view of [/^strong/, "Minimise", "Round by round", "Next round"]) await app.press(view);
    await expectNoViolation(page);
    await app.example("An escape");
    for (const view of ["Fixed delays", "∞", "Table"]) {
      await app.press(view);
      await expectNoViolation(page);
    }
    await app.example("One fast server, or two slow ones?");
    await page.getByLabel("Each state").selectOption("long-run share");
    await page.getByLabel("Property").fill('S=? ["full"]\nS=? ["ful"]');
    await page.locator(".typed mark").waitFor();
    await app.settled();
    await expectNoViolation(page);
    await app.example("Which outcome comes when");
    await app.type("P = rate(1) . a . P + rate(2) . {0.7: P, 0.3: b . P}\nMain = hide {a} in P ||| P");
    for (const view of ["Wait for the race mean 1/6", "Whole window: Main", "Close", "Minimise"]) {
      await app.press(view);
      await expectNoViolation(page);
    }
    await app.type("P = a . b\nQ = Tau . 0\ncheck P, Q");
    await expectNoViolation(page);
    await app.type("const K;\nmodule M n : [0..K]; [] n<K -> (n'=n+1); endmodule");
    await expectNoViolation(page);
    await app.example("Chance");
    for (const dialog of ["Examples", "Drafts", "Share", "Export"]) {
      await app.press(dialog);
      await expectNoViolation(page);
      await page.keyboard.press("Escape");
    }
    await app.embedding();
    await page.getByLabel("Exercise: readers").check();
    await page.getByText("Title and note").click();
    await page.locator(".products[aria-busy=false]").waitFor();
    await expectNoViolation(page);
    await page.goto(`${site.address}#example=exercises/two-routes`);
    await page.keyboard.press("Escape");
    await app.press("Check");
    await page.locator(".chart-shapes").waitFor();
    await expectNoViolation(page);
    await page.goto(`${site.address}manual/embedding.html`);
    await expectNoViolation(page);
    await page.goto(`${site.address}course.html`);
    await page.locator(".sentence").first().waitFor();
    await expectNoViolation(page);
  });
}

test("the main path works by keyboard alone", async ({ app, page }) => {
  async function tabTo(target, key = "Tab") {
    for (let presses = 0; presses < 80; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press(key);
    }
    throw new Error(`the keyboard never reaches ${target}`);
  }
  async function use(target, key) {
    await tabTo(target, key);
    await page.keyboard.press("Enter");
    await app.settled();
  }
  await use(app.button("Examples"));
  await use(page.getByRole("dialog").getByRole("button", { name: "The same mean is not enough" }));
  await tabTo(app.editor);
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("check go . Mixed, go . Other");
  await app.settled();
  await use(app.button(/^weak/));
  await expect(page.locator(".headline")).toContainText("not weakly");
  await use(app.button(/^eds/));

  await tabTo(app.state(0, "Mixed"));
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await expect(app.button(/^go → Mixed/)).toBeVisible();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await use(app.button(/^wait/).first());
  await tabTo(page.getByRole("slider", { name: "Duration chart" }));
  await page.keyboard.press("ArrowRight");
  await expect(says(page, "duration")).toHaveText(["1", "2", "1 + 1 = 2", "1/2 + 3/2 = 2"]);

  await use(app.button("Share"), "Shift+Tab");
  await expect(page.getByRole("dialog").getByRole("textbox")).toHaveValue(/#v2\./);
  await page.keyboard.press("Escape");
  await expect(app.button("Share")).toBeFocused();
});
