import { marked } from "marked";
import { expect, test, verdict } from "../support/host.js";

test("twenty embeds on another origin all answer, with one engine and no editor", async ({
  page,
  site,
  host,
  script,
}) => {
  const embed = (_, n) =>
    `<sojourn-check relation="eds">check rate(1) . 0, rate(2) . rate(${2 + (n % 2)}) . 0</sojourn-check>`;
  await host(script + Array.from({ length: 20 }, embed).join(""));
  const embeds = await page.locator("sojourn-check").all();
  await expect(verdict(embeds[0])).toHaveText("yes");
  await expect(verdict(embeds[19])).toHaveText("no");
  for (const [n, each] of embeds.entries()) {
    await each.scrollIntoViewIfNeeded();
    await expect(verdict(each)).toHaveText(n % 2 ? "no" : "yes");
    await expect(each.locator(".disc")).toHaveCount(5);
  }
  expect(site.requests.filter((path) => path.endsWith(".wasm"))).toHaveLength(1);
  expect(site.requests.filter((path) => path.includes("editor"))).toEqual([]);
  expect(page.workers()).toHaveLength(2);
});

test("an editable embed follows the typing, and links to the full page", async ({ page, site, host, script }) => {
  await host(`${script}<sojourn-check editable relation="weak">\n    P = a . 0\n    check P, tau . P</sojourn-check>`);
  await expect(verdict(page)).toHaveText("yes");
  const link = page.getByRole("link", { name: "Open in Sojourn" });
  await expect(link).toHaveAttribute("href", new RegExp(`^${site.address}#v2\\.`));
  const before = await link.getAttribute("href");
  await page.getByRole("textbox").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(" + b . 0");
  await expect(verdict(page)).toHaveText("no");
  await expect(link).not.toHaveAttribute("href", before);
  await page.goto(await link.getAttribute("href"));
  await expect(page.locator(".cm-line").last()).toHaveText(/^check P, tau \. P \+ b \. 0/);
});

test("an embed takes a src, and says what is wrong with it or its attributes", async ({ page, host, script }) => {
  const embeds = ['src="no.soj"', 'relation="branching"', 'src="m.soj" left="P" right="a . P"'];
  await host(script + embeds.map((attributes) => `<sojourn-check ${attributes}></sojourn-check>`).join(""), {
    "m.soj": Buffer.from("\ufeffP = a . P\r\ncheck P, 0", "utf16le"),
  });
  await page.locator("sojourn-check").last().scrollIntoViewIfNeeded();
  await expect(page.locator(".diagnostics")).toHaveText([
    /no\.soj could not be fetched \(status 404\)/,
    /must be strong, weak/,
  ]);
  await expect(verdict(page)).toHaveText("yes");
});

test("an embed neither takes nor leaks styles, nor captures scrolling", async ({ page, host, script }) => {
  const body =
    '<p class="verdict equivalent">Host</p><sojourn-check>check a . 0, a . 0</sojourn-check><div style="height: 300vh"></div>';
  const look = (element) =>
    [...getComputedStyle(element)]
      .filter((name) => /font|color|spacing|text-/.test(name))
      .map((name) => getComputedStyle(element).getPropertyValue(name));
  await host(script + body);
  const plain = await page.locator(".sentence").evaluate(look);
  await expect(page.getByText("Host")).toHaveCSS("color", "rgb(0, 0, 0)");
  await host(
    `<style>* { color: red; font: italic 40px serif; letter-spacing: 5px; text-align: right; --ink: red }</style>${script}${body}`,
  );
  expect(await page.locator(".sentence").evaluate(look)).toEqual(plain);
  await page.locator("sojourn-graph").first().hover();
  await page.mouse.wheel(0, 200);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
});

test("all snippets of the Embed dialog work as they are", async ({ app, page, host }) => {
  await app.type('Q(n) = when(n<2) "<b>&amp;" . Q(n + 1)\n\n# *so*\ncheck 0, 0\ncheck Q(0), Q(1)');
  await app.embedding();
  const snippets = [
    await page.getByRole("textbox", { name: /^Element/ }).inputValue(),
    await page.getByRole("textbox", { name: /^Iframe/ }).inputValue(),
    await page.getByRole("textbox", { name: /^Markdown/ }).inputValue(),
  ];
  await host(marked.parse(snippets.join("\n\n")));
  await page.locator("iframe").scrollIntoViewIfNeeded();
  const elements = page.locator("sojourn-check");
  for (const embed of [elements.nth(0), page.frameLocator("iframe").locator("sojourn-check"), elements.nth(1)]) {
    await expect(verdict(embed)).toHaveText("no");
    await expect(embed.locator(".label").first()).toHaveText("<b>&amp;");
  }
});

test("the sample course page has working elements and an iframe", async ({ page, site }) => {
  await page.goto(`${site.address}course.html`);
  await expect(page.locator("sojourn-check, sojourn-exercise")).toHaveCount(4);
  const embeds = await page.locator("sojourn-check, sojourn-exercise").all();
  await page.locator("iframe").scrollIntoViewIfNeeded();
  for (const embed of [...embeds, page.frameLocator("iframe").locator("sojourn-check")]) {
    await embed.scrollIntoViewIfNeeded();
    await expect(embed.locator("sojourn-graph")).toHaveCount(2);
  }
});

test("an embed shows one model to step through, and says what is wrong with its places", async ({
  page,
  host,
  script,
}) => {
  const embeds = ['process="Q"', 'process="Q" quiz', 'places="[{"'];
  await host(
    script + embeds.map((attributes) => `<sojourn-check ${attributes}>P = a . 0 Q = b . P</sojourn-check>`).join(""),
  );
  await page.getByRole("button", { name: "b → P" }).click();
  await expect(page.locator(".trace")).toContainText("P");
  await page.getByRole("button", { name: "Whole window: Q" }).click();
  await expect.poll(async () => (await page.locator(".pane").boundingBox()).width).toBe(1440);
  await page.getByRole("button", { name: "Close" }).click();
  await page.locator("sojourn-check").last().scrollIntoViewIfNeeded();
  await expect(page.locator(".diagnostics")).toHaveText([/process shows one model/, /places is damaged/]);
});
