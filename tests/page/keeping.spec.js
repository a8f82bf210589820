// The page keeps what the reader has made and chosen: across tabs, reloads, the history, links and embeds.

import { expect, test } from "../support/host.js";
import { Playground } from "../support/site.js";

const EXERCISE = `<pre><sojourn-exercise target="Spec">Spec = a . 0\nAnswer = 0</sojourn-exercise></pre>`;
const aut = (action) => `des (0, 1, 2)\n(0, "${action}", 1)\n`;
const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const textIn = (page) => page.locator("sojourn-exercise, sojourn-check").evaluate((element) => element.text);

async function rewrite(page, text) {
  await page.getByRole("textbox", { name: "Model text" }).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function open(app, ...files) {
  await app.page.locator("input[type=file]").setInputFiles(files);
  await app.page
    .locator(".message")
    .getByText(/Opened|Error/)
    .first()
    .waitFor();
  await app.settled();
}

async function secondTab({ page, address }, fragment) {
  return new Playground(await page.context().newPage(), address).visit(fragment);
}

async function draftNames(app) {
  await app.press("Drafts");
  const names = await app.page.locator(".drafts strong").allTextContents();
  await app.press("Close");
  return names;
}

test("pages that differ in their query or route keep an answer each, and start from an old one", async ({
  page,
  host,
  script,
}) => {
  await host(script + EXERCISE);
  const address = page.url();
  // As version 1 stored it.
  await page.evaluate(() =>
    localStorage.setItem("sojourn.v1.edit./courses/tools/sojourn/ 493234647 0", "Answer = old . 0"),
  );
  const pages = ["?id=1", "?id=2", "?id=2#/week/2"];
  for (const [at, tail] of pages.entries()) {
    await page.goto("about:blank");
    await page.goto(address + tail);
    await expect.poll(() => textIn(page)).toBe("Answer = old . 0");
    await rewrite(page, `Answer = a${at} . 0`);
  }
  for (const [tail, at] of [...pages.map((tail, at) => [tail, at]), ["?id=1#heading", 0]]) {
    await page.goto("about:blank");
    await page.goto(address + tail);
    await expect.poll(() => textIn(page)).toBe(`Answer = a${at} . 0`);
  }
  await page.getByRole("button", { name: "Reset the text" }).click();
  await page.reload();
  await expect.poll(() => textIn(page)).toBe("Answer = 0");
});

test("two tabs keep an answer each, and either can be shown", async ({ page, host, script }) => {
  await host(script + EXERCISE);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await rewrite(other, "Answer = theirs . 0");
  await rewrite(page, "Answer = mine . 0");
  await expect(page.getByRole("button", { name: "Show the text from another tab" })).toBeVisible();
  for (const [tab, text] of [
    [other, "Answer = theirs . 0"],
    [page, "Answer = mine . 0"],
  ]) {
    await tab.reload();
    await expect.poll(() => textIn(tab)).toBe(text);
  }
  for (const text of ["Answer = theirs . 0", "Answer = mine . 0"]) {
    await page.getByRole("button", { name: "Show the text from another tab" }).click();
    await expect.poll(() => textIn(page)).toBe(text);
  }
});

test("an answer that a frame cannot save can be copied", async ({ page, host, script }) => {
  await host(`<iframe sandbox="allow-scripts" src="inner.html" width="900" height="800"></iframe>`, {
    "inner.html": `<!doctype html>${script}${EXERCISE}`,
  });
  const frame = page.frameLocator("iframe");
  await frame.getByRole("button", { name: "Save my answer" }).click();
  await expect(frame.getByRole("textbox", { name: /Your answer/ })).toHaveValue("Answer = 0\n");
});

test("an embed keeps the reader's pair when a pinned process is renamed", async ({ page, host, script }) => {
  await host(`${script}<pre><sojourn-check editable left="P" right="Q">P = a . 0\nQ = b . 0</sojourn-check></pre>`);
  await rewrite(page, "P = a . 0\nR = b . 0");
  await page.locator("[data-relation=weak]").click();
  for (const arrive of [() => {}, () => page.reload()]) {
    await arrive();
    await expect(page.locator(".headline")).toHaveText(/P and R are\s+not weakly/);
  }
});

test("a tab keeps its own file, whatever another opens", async ({ app, page }) => {
  const other = await secondTab(app);
  await open(app, file("m.aut", aut("mine")));
  await other.page.goto(`${app.address}#example=tour/chance`);
  await other.settled();
  await page.reload();
  await expect(app.pane(0)).toContainText("mine");
  await expect(page.locator(".note")).toHaveCount(0);
  expect(await draftNames(app)).toEqual(["m.aut"]);
});

test("a file that is empty or lacks its header is refused by name", async ({ app, page }) => {
  await app.type("Mine = a . 0");
  await open(
    app,
    file("a.aut", ""),
    file("b.aut", '(0, "a", 1)\n'),
    file("c.drn", "state 0 init\n\taction 0\n\t\t0 : 1\n"),
  );
  await expect(page.locator(".message li")).toHaveText([/a\.aut.*empty/s, /b\.aut.*header/s, /c\.drn.*header/s]);
  expect(await app.text()).toBe("Mine = a . 0");
});

test("no file is dropped that comes with another, or has another's name", async ({ app, page }) => {
  await open(app, file("one.soj", "One = a . 0"), file("two.soj", "Two = b . 0"));
  await expect(page.locator(".message")).toContainText("Opened two.soj. Under Drafts you find one.soj.");
  expect([await app.text(), await draftNames(app)]).toEqual(["Two = b . 0", ["One"]]);
  await app.press("Dismiss");
  await open(app, file("m.aut", aut("first")), file("m.aut", aut("second")));
  await expect(page.locator(".pane")).toHaveText([/m\.aut.*first/s, /m \(2\)\.aut.*second/s]);
});

test("the reader's file stays beside a link's file of the same name", async ({ app, page }) => {
  await open(app, file("m.aut", aut("theirs")));
  const mine = await secondTab(app, new URL(await app.link()).hash);
  await page.close();
  await mine.page.locator("input[type=file]").setInputFiles(file("m.aut", aut("mine")));
  await expect(mine.pane(1)).toContainText("mine");
  await mine.page.reload();
  await expect(mine.page.locator(".pane")).toHaveText([/theirs/, /mine/]);
});

test("a deleted draft stays deleted, and no banner speaks of it", async ({ app, page }) => {
  await app.type("Mine = a . 0");
  await app.example("Chance");
  await page.evaluate(() => Object.assign(window, { confirm: () => true }) && 0);
  await app.press("Drafts");
  await app.press("Delete Mine");
  await expect(app.button("Close")).toBeFocused();
  await app.press("Close");
  await expect(page.locator(".message")).toHaveText("");
  await page.goBack();
  await expect(page.locator(".message")).toContainText("has been deleted");
  expect(await draftNames(app)).toEqual([]);
});

test("a look in a second tab makes no second draft", async ({ app }) => {
  await app.type("check a . 0, b . 0");
  const other = await secondTab(app);
  await app.type("check a . 0, c . 0");
  await other.press(/^weak/);
  expect(await draftNames(other)).toEqual(["a . 0 and c . 0"]);
});

test("drafts of one kind can be told apart", async ({ app, page }) => {
  for (const places of [2, 3, 4]) {
    await app.press("New");
    await app.type(`Start = Queue(0)\nQueue(n) = when(n < ${places}) put . Queue(n + 1)`);
  }
  await app.press("Drafts");
  await expect(page.locator(".drafts .quiet")).toHaveText([
    /Queue\(0\) \(3\).*n < 4/s,
    /\(2\).*n < 3/s,
    /Queue\(0\).*n < 2/s,
  ]);
});

const NET = "A = a . b . A\nNet = A ||| A\nOne = a . One + b . One\ncheck Net, One";
const VIEWS = {
  components: [NET, ["Components", "Text"]],
  "a challenge": [NET, [/^a →.*matched/]],
  "a reduction": [NET, [/^strong/, "Minimise", "One"]],
  "a game": [NET, ["Play", /^a →/]],
  "a defence": [NET, ["Play", "Defend"]],
  "a walk": ["P = a . rate(2) . {1/2: P, 1/2: b . P}", [/^a →/, /→ b \. P/]],
  "a value": ["P = tau . rate(1) . a . 0 + tau . rate(2) . a . 0", ["Measure", /^1\/2/]],
};

/** All that is pressed, and all that is said below the graphs, but for the buttons that need a past or an editor. */
async function sight(place) {
  await place.locator(".scene[aria-busy=false] .pane").first().waitFor();
  const texts = await place
    .locator("sojourn-results")
    .locator("button[aria-pressed=true], figcaption .title, .challenges, .story, .clock")
    .allTextContents();
  return texts.map((text) => text.replace(/\b(Back|Edit|Put into the editor)\b/, "").replace(/\s+/g, " "));
}

for (const [name, [text, buttons]] of Object.entries(VIEWS)) {
  test(`${name} goes through a reload, a link and each embed`, async ({ app, page, host }) => {
    await app.type(text);
    const first = await sight(page);
    for (const button of buttons) await app.press(button);
    const [chosen, link] = [await sight(page), await app.link()];
    expect(chosen).not.toEqual(first);
    await app.embedding();
    const snippet = (kind) => page.getByRole("textbox", { name: new RegExp(`^${kind}`) }).inputValue();
    const [element, frame] = [await snippet("Element"), await snippet("Iframe")];

    await page.reload();
    await expect.poll(() => sight(page)).toEqual(chosen);
    await page.goto("about:blank");
    await page.goto(link);
    await expect.poll(() => sight(page)).toEqual(chosen);
    await host(element);
    await expect.poll(() => sight(page)).toEqual(chosen);
    await host(frame);
    await expect.poll(() => sight(page.frameLocator("iframe"))).toEqual(chosen);
  });
}

test("a link to an example has its title, also after a reload", async ({ app }) => {
  await app.example("Chance");
  const other = await secondTab(app, new URL(await app.link()).hash);
  await other.page.reload();
  await expect(other.page.locator(".note h2")).toHaveText("Chance");
});
