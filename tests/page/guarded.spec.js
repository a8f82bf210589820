import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../../scripts/shell.js";
import { sojourn } from "../support/command.js";
import { expect, test, verdict } from "../support/host.js";
import { Playground } from "../support/site.js";

const JANI = readFileSync(join(root, "crates/sojourn/tests/guarded/sample.jani"), "utf8");
const QUEUE = `// A queue
ctmc
const int K;
const double arrival = 2;
module Queue
  n : [0..K];
  [] n<K -> arrival : (n'=n+1);
  [] n>0 -> 3 : (n'=n-1);
endmodule
`;
const SMALL = QUEUE.replace("const int K;", "const int K = 2;");
const EMPTY = 'label "empty" = n=0;\n';

async function answer(app, name, value) {
  await app.page.getByRole("textbox", { name, exact: true }).fill(value);
  await app.page.keyboard.press("Enter");
  await app.settled();
}

test("the example shows what eds sums", async ({ app, page }) => {
  await app.example("Two models in PRISM's language");
  await app.expectVerdicts("no no yes");
  await expect(app.story).toContainText("5/6");
  await expect(page.locator(".cm-line .token-keyword", { hasText: "endmodule" }).first()).toBeVisible();
  await page.getByRole("slider", { name: "drill" }).press("ArrowRight");
  await app.expectVerdicts("no no no");
});

test("a dropped file is asked for its constants, and is kept in its draft and its link", async ({
  app,
  page,
  site,
}) => {
  await app.drop("queue.sm.gz", gzipSync(QUEUE.replaceAll("\n", "\r\n")));
  await answer(app, "K", "3");
  await expect(app.pane(0).locator("figcaption")).toContainText(/queue\.sm\s+4 states/);
  await expect(app.state(0, "n=3")).toBeVisible();
  expect(await app.text()).toBe(`//| model: queue.sm\n//| const: K=3\n${QUEUE}`);
  const link = await app.link();
  await page.reload();
  await expect(app.pane(0).locator(".disc")).toHaveCount(4);
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await new Playground(page, site.address).visit(new URL(link).hash);
  await expect(app.pane(0).locator(".disc")).toHaveCount(4);
});

test("pasted text has its mistakes underlined where they are, and a cure", async ({ app, page }) => {
  await app.type(`//| model: é😀\n${SMALL.replace("-> arrival", "-> arival")}`);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("arival");
  await app.press("Fix");
  await expect(app.pane(0).locator(".disc")).toHaveCount(3);
  await app.type(SMALL.replace("n<K", "n<=K"));
  await expect(page.locator(".cm-lintRange-error")).toHaveText("n'=n+1");
  await expect(page.locator(".diagnostics")).toContainText("would become 3");
  await app.type("P = a . 0\ncheck P, P");
  await app.expectVerdicts("yes yes yes yes");
});

test("a second file is compared with the first, and the verdict follows an edit", async ({ app, page }) => {
  await app.drop("one.prism", SMALL + EMPTY);
  await expect(app.pane(0).locator(".disc")).toHaveCount(3);
  await app.drop("two.prism", (QUEUE + EMPTY).replaceAll(/\bn\b/g, "jobs"));
  await expect(page.locator(".open-constants")).toContainText("two.prism needs a value");
  await answer(app, "K", "2");
  await app.expectVerdicts("yes yes yes");
  await page.getByRole("slider", { name: "arrival′" }).press("ArrowRight");
  await expect(page.locator("[data-relation=strong] .verdict")).toHaveText("no");
});

test("the legend names the variables where captions have only their values", async ({ app, page }) => {
  await app.type(SMALL);
  await expect(page.getByRole("list", { name: "Legend" })).not.toContainText("states:");
  const door =
    "module Door\n  unused : [0..1];\n  standing_open : bool;\n  [] n=K -> (standing_open'=true);\nendmodule\n";
  await app.type(SMALL.replaceAll(/\bn\b/g, "waiting") + door.replace("n=K", "waiting=K"));
  await expect(app.pane(0).locator(".caption", { hasText: "(2,T)" })).toBeVisible();
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("states: (waiting,standing_open)");
});

test("many warnings are folded, below the errors", async ({ app, page }) => {
  const noisy = `${SMALL.replace("[] n<K", "[come] n<K").replace("3 :", "2^1^1 :")}rewards true : 1/n; endrewards\n`;
  await app.type(`//| model: A\n${noisy}//| model: B\n${SMALL.replace("n<K", "n<=K")}`);
  await expect(page.locator(".diagnostics > li").first()).toContainText("would become 3");
  const warnings = page.locator(".diagnostics .folded li");
  await expect(warnings.first()).toBeHidden();
  await page.getByText("3 warnings").press("Enter");
  await expect(warnings.filter({ visible: true })).toHaveCount(3);
});

test("labels are facts, and a chain is measured in steps", async ({ app, page }) => {
  const weather = (name, dry) => `//| model: ${name}
dtmc module W s : [0..1]; [] s=0 -> ${dry} : true + 1-${dry} : (s'=1); [] s=1 -> 0.5 : (s'=0) + 0.5 : true; endmodule
label "rain" = s=1;\n`;
  await app.type(weather("A", 0.9) + weather("B", 0.1));
  await app.expectVerdicts("no no no");
  await expect(app.story).toContainText("sees: step for a hidden step that counts as time.");
  await app.press("Measure");
  await expect(page.locator(".figures")).toContainText(/mean steps\s+10\s.*share of steps\s+1\/6.*9\/14/s);
});

test("an MDP is measured over all schedulers", async ({ app, page }) => {
  await app.type(`mdp module M s : [0..1]; [] s=0 -> true; [] s=0 -> (s'=1); endmodule label "done" = s=1;`);
  await app.press("Measure");
  await expect(page.locator(".figures")).toContainText(/least\s+probability\s+0\s+greatest\s+probability\s+1/);
});

test("a condition becomes the goal of a measure", async ({ app, page }) => {
  await app.type(SMALL);
  await app.press("Measure");
  await answer(app, "Property", "n=K");
  await app.press("Add as goal");
  await expect(page.getByRole("combobox", { name: "Goal" })).toHaveValue("@n=K");
  await expect(page.locator(".figures")).toContainText("7/4");
  await expect(page.getByRole("list", { name: "Legend" })).toHaveText(
    /^\s*rate r: waits 1\/r on average\s+@ state label\s*$/,
  );
});

test("a condition that a model cannot take is refused beside its field, and the text stays", async ({ app, page }) => {
  const text = `//| model: A\n${SMALL}//| model: B\n${SMALL.replaceAll(/\bn\b/g, "jobs")}`;
  await app.type(text);
  await app.expectVerdicts("n/a");
  await expect(app.story).toContainText("variables are not compared");
  await app.press("Measure");
  await answer(app, "Property", "n=K");
  await expect(page.locator("sojourn-properties .diagnostics")).toContainText(/in B, there is no .*n/);
  await expect(app.button("Add as goal")).toHaveCount(0);
  expect(await app.text()).toBe(text);
});

test("JANI is reduced, exported and put back into the text", async ({ app, page }) => {
  await app.drop("sample.jani", `\ufeff${JANI}`);
  await expect(app.pane(0).locator("figcaption")).toContainText("14 states");
  await app.press("Minimise");
  await app.press("strong");
  await app.press("Export");
  for (const extension of ["jani", "prism"]) {
    const file = await app.download(new RegExp(`^\\.${extension} of (?!sample\\.jani$)`));
    expect(sojourn(["compose", "-"], file).stdout).toMatch(/^10 states/);
  }
  await app.press("Close");
  await app.press("Put into the editor");
  await expect(page.locator("[data-relation=strong] .verdict")).toHaveText("yes");
});

test("an embed takes such a text, or a file", async ({ page, host, script }) => {
  const both = `//| model: A\n${SMALL}${EMPTY}//| model: B\n${SMALL.replace("= 2;\nmodule", "= 5;\nmodule")}${EMPTY}`;
  const inline = `<pre><sojourn-check relation="strong">\n${both.replaceAll("<", "&lt;")}</sojourn-check></pre>`;
  await host(`${script}${inline}<sojourn-check src="queue.prism"></sojourn-check>`, { "queue.prism": QUEUE });
  const [first, second] = await page.locator("sojourn-check").all();
  await expect(verdict(first)).toHaveText("no");
  await second.getByRole("textbox", { name: "K" }).fill("4");
  await second.getByRole("button", { name: "Build it" }).click();
  await expect(second.locator(".disc")).toHaveCount(5);
});
