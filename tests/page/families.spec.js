import { writeFileSync } from "node:fs";
import { encodeLink } from "../../www/src/share/link";
import { sample, sojourn } from "../support/command.js";
import { expect, test } from "../support/site.js";

const labels = async (pane) =>
  (await pane.locator("svg text").allTextContents()).filter((text) => !/^[A-Z]|\. /.test(text)).sort();

test("a renamed component is drawn with its new actions, also under an inner hide", async ({ app }) => {
  await app.type(`One = put . get . One
Two = hide {mid} in (rename {get -> mid} in One) || (rename {put -> mid} in One)
Three = (rename {get -> mid} in Two) || (rename {put -> mid} in One)
check Three, One`);
  await app.pane(0).getByRole("button", { name: "Components" }).click();
  await app.settled();
  await expect
    .poll(() => labels(app.pane(0)))
    .toEqual(["#1.1", "#1.2", "#2", "get", "mid", "mid", "mid'", "mid'", "put"]);
});

test("copies are drawn once with their count, until a step tells them apart", async ({ app, page }) => {
  await app.type("const n = 40\nW = take . give . W\nTeam = interleave i in 1..n: W");
  const team = page.locator(".pane").last();
  await expect.poll(() => labels(team)).toEqual(["40 × #1–40", "give", "take"]);
  await expect(team.locator(".title")).toContainText("Team 40 components");
  await page.getByRole("button", { name: /^take/ }).first().click();
  await expect.poll(() => labels(team)).toEqual(["#1", "39 × #2–40", "give", "give", "take", "take"]);
});

test("a hidden step lights only the action that it was", async ({ app }) => {
  await app.type(`Sender = s(0) . done . 0
Wire = sum d in 0..1: s(d) . 0
P = hide {s} in Sender |[s]| Wire
check P, done . 0`);
  await app.pane(0).getByRole("button", { name: "Components" }).click();
  await expect.poll(() => app.lit(0)).toEqual(["done", "s(0)", "s(0)"]);
});

test("the new words are coloured as keywords only where they are such, and are completed", async ({ app, page }) => {
  await app.type("P = sum i in 0..1: c(mod(i, 2)) . block . P\nQ = hide all but {c} in P");
  await expect(page.locator(".cm-line .token-keyword")).toHaveText(["sum", "in", "mod", "hide all but", "in"]);
  await expect(page.locator(".cm-line .token-action")).toHaveText(["c", "block"]);
  await page.keyboard.type("\nR = interl");
  await expect(page.locator(".cm-tooltip").getByRole("option")).toHaveText([/^interleave/]);
});

test("a stored view that counts the end of a recursion as a component opens on the same states", async ({
  app,
  page,
}) => {
  const text = "P = a . b . 0\nPool(n) = when(n > 0) (P ||| Pool(n - 1))\nS = Pool(2) ||| c . 0\ncheck S, S";
  const name = "(b . 0, P, 0, c . 0)";
  await app.visit(await encodeLink({ text, pair: ["S", "S"], relation: "strong", selection: { names: [name, name] } }));
  await expect(page.locator(".challenges")).toContainText("(b . 0, P, c . 0)");
  const walk = ["(b . 0, P, 0, c . 0)", "(0, P, 0, c . 0)"].map((to, at) => ({
    move: "ab"[at],
    to,
    clock: 0,
    expected: 0,
    count: at + 1,
  }));
  await app.visit(await encodeLink({ text, pair: ["S", "S"], alone: true, tab: "step", walk }));
  await expect(page.locator(".panel")).toContainText("(0, P, c . 0)");
});

test("`sojourn link` opens a text, an exercise and another tool's file", async ({ app, page, site }, testInfo) => {
  const visit = async (name, content) => {
    writeFileSync(testInfo.outputPath(name), content);
    await page.goto(sojourn(["link", testInfo.outputPath(name), "--site", `${site.address}#old`]).stdout.trim());
  };
  const text = '# Größe 😀 "\\\t\nP = a . 0\ncheck P, P';
  await visit("m.soj", `\ufeff${text.replaceAll("\n", "\r\n")}`);
  await expect.poll(() => app.text()).toBe(text);
  await visit("m.aut", sample("aut"));
  await expect(page.locator(".pane .title code")).toHaveText(["m.aut"]);
  await visit("e.soj", "#| fill: R\nSpec = a . b . 0\nR = 0\nAnswer = a . R");
  await expect(page.locator(".task")).toContainText("Write R");
  for (const flags of [
    ["--site", "example.org"],
    ["--site", site.address, "--const", "n=1"],
  ])
    expect(sojourn(["link", testInfo.outputPath("m.soj"), ...flags]).status).toBe(2);
});
