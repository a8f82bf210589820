import { deflateRawSync } from "node:zlib";
import { expect, Playground, test } from "../support/site.js";

const MODEL = "P = größe . rate(1) . rate(1) . b . 0\nQ = größe . rate(1/2) . b . 0\ncheck P, P";
/** Made by the first release. It must open for ever: never replace it. */
const V1_LINK =
  "#v1.bYtBCsIwFAWvEt5K4VObohUD3iFd1y5i-LTFWCWJVig9i7fwAr2YFDcK7oZhZsC95R5qQORHhIIWe1H76TU9WSTCm8gLufyho0hEeuiKP-Eq-wpsw_YkNAkNwtW0HqpEAYJGRfDsTGwvHRR6NicQAju2HzUgRBM5zIcEQc6HbYxz3NUMVUpKq3EkhNsZKlvnW7nJZbYb3w";
/** Likewise, as the first release stored it. */
const V1_DRAFT = {
  title: "Untitled",
  view: { text: MODEL, pair: ["Q", "P"], relation: "weak", selection: { states: ["1", "1"], challenge: [1, 0] } },
  edited: true,
  saved: 1797847200000,
};

async function expectTheView(app) {
  expect(await app.text()).toBe(MODEL);
  await expect(app.page.getByLabel("Left process")).toHaveValue("Q");
  await expect(app.page.getByLabel("Right process")).toHaveValue("P");
  await expect(app.button(/^weak/)).toHaveAttribute("aria-pressed", "true");
  await expect(app.page.locator(".challenge[aria-pressed=true]")).toContainText("rate(1) → rate(1) . b . 0");
}

test("a link restores text, pair, relation and selection in a fresh profile", async ({ app, page, browser }) => {
  await app.type(MODEL);
  await page.getByLabel("Left process").selectOption("Q");
  await app.press(/^weak/);
  await app.press(/^rate\(1\) →/);
  const link = await app.link();
  const fresh = await browser.newContext();
  await expectTheView(await new Playground(await fresh.newPage(), link).visit());
  await fresh.close();
});

test("a link of the first release opens", async ({ page, site }) => {
  await expectTheView(await new Playground(page, site.address).visit(V1_LINK));
});

test("a draft of the first release opens", async ({ page, site }) => {
  await page.addInitScript((draft) => localStorage.setItem("sojourn.v1.draft.old", JSON.stringify(draft)), V1_DRAFT);
  await expectTheView(await new Playground(page, site.address).visit());
});

const packed = (text) => `#v1.${deflateRawSync(text).toString("base64url")}`;
const BAD_LINKS = {
  "cut off": [V1_LINK.slice(0, -9), "damaged"],
  changed: [packed(JSON.stringify({ view: { text: "check 0, 0" }, sum: 1 })), "damaged"],
  "past the limit": [packed(" ".repeat(300_000_000)), "more than 8 MB"],
  "from the future": ["#v3.AAAA", "newer version"],
};

for (const [name, [fragment, message]] of Object.entries(BAD_LINKS)) {
  test(`a link that is ${name} gets a message and leaves the draft intact`, async ({ app, page }) => {
    await app.type(MODEL);
    for (const arrive of [() => page.goto(app.address + fragment), () => page.reload()]) {
      await arrive();
      await expect(page.locator(".message")).toContainText(message);
      await expect.poll(() => app.text()).toBe(MODEL);
    }
  });
}

test("the work survives a reload, an example and a link", async ({ app, page }) => {
  await app.type("Mine = a . 0");
  await page.reload();
  await expect.poll(() => app.text()).toBe("Mine = a . 0");
  await app.example("Chance");
  await app.press("Back to it");
  expect(await app.text()).toBe("Mine = a . 0");

  await page.goto(app.address + V1_LINK);
  await expect.poll(() => app.text()).toBe(MODEL);
  await app.type("Theirs = b . 0");
  await page.reload();
  await expect.poll(() => app.text()).toBe("Theirs = b . 0");
  await app.press("Drafts");
  await app.press(/Mine = a/);
  expect(await app.text()).toBe("Mine = a . 0");
});

test("two tabs on one draft lose nothing", async ({ app, context }) => {
  await app.type("Start = 0");
  const other = await new Playground(await context.newPage(), app.address).visit();
  await other.type("Second = 0");
  await app.type("First = 0");
  await app.press("Drafts");
  await expect(app.page.locator(".drafts code")).toHaveText(["First = 0", "Second = 0"]);
});

test("examples have addresses, and Back and Forward lead through what was open", async ({ app, page }) => {
  const title = page.locator(".note h2");
  await app.example("Chance");
  await expect(page).toHaveURL(/#example=tour\/chance$/);
  await app.type("Mine = a . 0");
  await expect(page).toHaveURL(app.address);
  await app.example("A die from coins");
  await app.press("Next");

  await page.goBack();
  await expect(title).toHaveText("A die from coins");
  await page.goBack();
  await expect.poll(() => app.text()).toBe("Mine = a . 0");
  await page.goBack();
  await expect(title).toHaveText("Different delays, same expected waits");
  await page.goForward();
  await expect.poll(() => app.text()).toBe("Mine = a . 0");

  await page.goto(`${app.address}#example=tour/none`);
  await expect(page.locator(".message")).toContainText("No example has this address");
  expect(await app.text()).toBe("Mine = a . 0");
});

test("drafts are named after what they hold", async ({ app, page }) => {
  for (const text of [
    "# A leaky bucket. It has two places.\nP = a . 0",
    "Sender = a . 0\nReceiver = b . 0",
    "Q(n) = a . Q(n)",
  ]) {
    await app.press("New");
    await app.type(text);
  }
  await app.press("Drafts");
  await expect(page.locator(".drafts strong")).toHaveText(["Q", "Sender and Receiver", "A leaky bucket"]);
});
