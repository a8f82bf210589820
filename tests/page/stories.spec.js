import { says } from "../support/chart.js";
import { expect, test } from "../support/site.js";

const REPAIRS = `Up = rate(0.01) . fail . rate(0.5) . repair . Up
  Up2 = rate(0.01) . fail . rate(3) . rate(0.7) . repair . Up2
  check Up, Up2`;

test("the page opens on the difference, and its steps lead there", async ({ app, page }) => {
  await app.type(REPAIRS);
  await expect(page.locator(".sentence")).toContainText(
    /After an expected wait of 100 and fail, .*37\/21 \(≈\s1\.76\)/,
  );
  await expect(says(page, "parting")).toHaveText(["37/21", "1/3 + 10/7 = 37/21"]);
  expect([await app.lit(0), await app.lit(1)]).toEqual([["0.5"], ["0.7", "3"]]);
  await expect(page.locator(".way button")).toHaveText(["an expected wait of 100", "fail", "the difference"]);

  await app.press("an expected wait of 100");
  expect([await app.lit(0), await app.lit(1)]).toEqual([["0.01"], ["0.01"]]);
  await expect(page.locator(".share")).toHaveCount(0);
  await app.press("the difference");
  await expect(page.locator(".share")).toHaveCount(2);
});

test("equal numbers are never marked as unequal, and a challenge leads on to the cause", async ({ app, page }) => {
  await app.type(REPAIRS);
  await app.press("an expected wait of 100");
  await app.press(/^wait 100/);
  await expect(page.locator(".chart-shapes")).toContainText(
    "The marked bars are equally tall, but end in states that differ.",
  );
  await expect(page.locator(".sentence")).toContainText("are not equivalent");
  await app.press("Why do these differ?");
  await expect(page.locator(".way button")).toHaveText(["fail", "the difference"]);
  await app.press("Back");
  await app.press("Back");
  await expect(page.locator(".way button")).toHaveCount(3);
});

test("a run that one side lacks is lit with its hidden steps", async ({ app, page }) => {
  await app.type(`Sender = put . Send  Send = msg . (ack . Sender + lost . Send)
    Receiver = msg . get . (ack . Receiver + lost . Receiver)
    Link = hide {msg, ack, lost} in Sender |[msg, ack, lost]| Receiver
    Buf = put . get . Buf
    check Link, Buf`);
  await expect(page.locator(".sentence")).toContainText("Only Link can do put, get, get.");
  expect([await app.lit(0), await app.lit(1)]).toEqual([
    ["get", "put", "τ[lost]", "τ[msg]"],
    ["get", "put"],
  ]);
});

test("a known cause links its example", async ({ app, page }) => {
  await app.type("W = rate(1) . done . 0\ncheck W ||| W, flat(W ||| W)");
  await expect(page.locator(".cause")).toContainText("while the others stand still");
  await page.getByRole("link", { name: "See an example" }).click();
  await expect(page.getByRole("heading", { name: "The others stand still" })).toBeVisible();
});

test("a pasted assert is shown under its relation, and told however large its models are", async ({ app, page }) => {
  await app.type(`S(r) = take . rate(r) . rate(r) . rate(r) . done . S(r)
    Pool(n, r) = when(n > 0) (S(r) ||| Pool(n - 1, r))
    assert Pool(10, 12) ~weak Pool(10, 3)
    `);
  await expect(page.locator(".sentence")).toContainText("After take, Pool(10, 12) can wait with rate 12");
});

test("an assert sets the relation when it is new, and not again", async ({ app, page }) => {
  await app.type("P = a . 0\nQ = a . tau . 0\ncheck P, Q\n");
  await app.type("P = a . 0\nQ = a . tau . 0\nassert P ~strong Q\n");
  await expect(page.locator(".headline")).toContainText("not strongly");
  await app.press(/^weak/);
  await app.type("P = b . 0\nQ = b . tau . 0\nassert P ~strong Q\n");
  await expect(page.locator(".headline")).toContainText("weakly");
  await app.drop("timers.soj", "assert delay(2) . 0 ~timed delay(3) . 0\n");
  await expect(app.button(/^timed/)).toHaveAttribute("aria-pressed", "true");
});

test("a name is shown as it was written", async ({ app, page }) => {
  await app.type('const p = 0.5\ncheck "1/2" . "a`b" . 0, "1/2" . 0');
  await expect(page.locator(".sentence code")).toHaveText(["1/2", "a`b"]);
});

test("the page advises no flag", async ({ app, page }) => {
  const others = Array.from({ length: 24 }, (_, at) => `a${at} . 0`).join(" ||| ");
  await app.type(`check b . 0 ||| c . 0 ||| ${others}, (b . c . 0 + c . b . 0) ||| ${others}`);
  await expect(page.locator(".diagnostics")).toContainText("states, the limit");
  await expect(app.story).toContainText("Undecided");
  await expect(page.locator("body")).not.toContainText("--");
  await app.drop("loud.aut", 'des (0, 1, 2)\n(0, "Tau", 1)\n');
  await expect(page.locator("body")).toContainText("this action is visible");
  await expect(page.locator("body")).not.toContainText("--");
});

test("a loop of delays lights its fastest run, and keeps its challenges", async ({ app, page }) => {
  await app.type(`D(n, r) = when(n < 3) rate((8 - n) / 100000) . D(n + 1, r)
      + when(n > 0 and n < 3) rate(r) . D(n - 1, r) + when(n == 3) loss . 0
    check D(0, 1/10), D(0, 1/24)`);
  await expect(page.locator(".sentence")).toContainText("The shortest run of delays that ends with loss on offer");
  expect(await app.lit(0)).toHaveLength(3);
  await expect(page.locator(".challenge")).toHaveCount(2);
});

test("a slow loop shows its first durations, though a fast one has thousands before them", async ({ app, page }) => {
  await app.type(`Retry(r, s) = rate(r) . {1/2: Last(s), 1/2: Retry(r, s)}
    Last(s) = rate(s) . {1/2: ok . 0, 1/2: Last(s)}
    check Retry(1000, 1/10), Retry(1/10, 1000)`);
  await expect(page.locator(".sentence")).toContainText("At each expected time");
  await app.press("Magnify");
  await expect(app.story).toContainText("1/1000 + 10 = 10.001");
});

test("a pair without time is pointed to Milner's weak bisimilarity", async ({ app, page }) => {
  const timed = page.locator("[data-relation=timed]");
  await app.type("A = a . 0 + tau . A\ncheck A, a . 0");
  await app.expectVerdicts("no no no yes");
  await expect(timed).toContainText("Milner");
  await expect(app.story).toContainText("Milner's weak bisimilarity ignores time. Here it is timed");
  await app.type("check delay(1) . a . 0, delay(1) . tau . a . 0");
  await expect(timed).not.toContainText("Milner");
});
