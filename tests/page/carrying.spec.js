// What leaves the playground: links with notes and files, the chart and TikZ, and the page in one file.

import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { dist } from "../../scripts/shell.js";
import { says } from "../support/chart.js";
import { expect, test, verdict } from "../support/host.js";
import { Playground } from "../support/site.js";

async function inFreshProfile(browser, link, look) {
  const context = await browser.newContext();
  await look(await new Playground(await context.newPage(), link).visit());
  await context.close();
}

test("a link has a title and a note, which stay text and outlast an edit", async ({ app, page, browser }) => {
  await app.type("check a . 0, b . 0");
  await app.press("Share");
  await page.getByText("Title and note").click();
  await page.getByLabel("Title").fill("<b>Week</b> 1");
  await page.getByRole("textbox", { name: "Note", exact: true }).fill("Look at `a`.");
  await app.press("Close");
  await inFreshProfile(browser, await app.link(), async (other) => {
    await other.type("check a . 0, a . 0");
    await other.page.reload();
    await expect(other.page.locator(".note :is(h2, p code)")).toHaveText(["<b>Week</b> 1", "a"]);
    await expect(other.page).toHaveTitle("<b>Week</b> 1 – Sojourn");
  });
});

test("a link carries small opened files byte for byte, and says when it cannot", async ({ app, page, browser }) => {
  await app.drop("a.aut", Buffer.from("des (0,1,2)\n(0,café,1)", "latin1"));
  await expect(page.locator(".message")).toContainText("Opened a.aut");
  await app.drop("b.aut", "des (0,2,3)\n(0,i,1)\n(1,café,2)");
  await app.expectVerdicts("no yes yes yes");
  const link = await app.link();
  await inFreshProfile(browser, link, async (other) => {
    await other.expectVerdicts("no yes yes yes");
    await other.page.reload();
    await other.expectVerdicts("no yes yes yes");
    await other.page.goto(link.replace("#", "frame.html#"));
    await other.expectVerdicts("no yes yes yes");
  });

  const lines = Array.from({ length: 3000 }, (_, n) => `(${n},x${randomBytes(12).toString("hex")},${n + 1})`);
  await app.drop("large.aut", `des (0,3000,3001)\n${lines.join("\n")}`);
  await app.expectVerdicts("no no no no");
  await app.press("Share");
  await expect(page.getByRole("dialog")).toContainText("Only the text is shared");
});

test("the exported chart says what the page's does", async ({ app, page }) => {
  await app.type("Try = rate(1) . {1/4: Try, 3/4: done . 0}\ncheck Try, rate(3/4) . done . 0");
  const [partings, shares] = await Promise.all(
    ["parting", "probability"].map((role) => says(page, role).allTextContents()),
  );
  expect(shares.length).toBeGreaterThan(3);
  await app.press("Export");
  const svg = String(await app.download("SVG of the duration chart"));
  const texts = (role) =>
    [...svg.matchAll(new RegExp(`class="says-${role}"[^>]*>([^<]*)`, "g"))].map(([, text]) => text);
  expect(texts("parting")).toEqual(partings);
  expect(texts("probability")).toEqual(shares);
  expect(svg).not.toMatch(/var\(|light-dark/);
  expect(String((await app.download("PNG of the duration chart")).subarray(1, 4))).toBe("PNG");
  const tikz = String(await app.download("TikZ of the duration chart"));
  for (const share of shares) expect(tikz).toContain(`{${share.replace("≈", "$\\approx$")}};`);
});

test("TikZ has the page's colours, kinds of arrows, signs and highlight", async ({ app, page }) => {
  await app.press("Export");
  const tikz = String(await app.download("TikZ of both graphs"));
  const colours = [...tikz.matchAll(/definecolor\{([\w-]+)\}\{HTML\}\{(\w+)\}/g)];
  expect(colours).toHaveLength(10);
  for (const [, name, value] of colours) {
    const own = await page.evaluate((name) => getComputedStyle(document.body).getPropertyValue(`--${name}`), name);
    expect(own).toContain(`(#${value.toLowerCase()},`);
  }
  const count = (pattern) => tikz.match(pattern).length;
  expect(count(/\\draw\[rate/g)).toBe(await page.locator(".pane .edge.rate").count());
  expect(count(/\\draw\[probability/g)).toBe(await page.locator(".pane .edge.probability").count());
  expect(count(/\\draw\[.*, lit/g)).toBe(await page.locator(".pane .edge.lit").count());
  expect(count(/, shift=/g)).toBe(await page.locator(".pane .sign").count());
  const fills = await page.locator(".pane .slice").evaluateAll((all) => all.map((each) => getComputedStyle(each).fill));
  const written = [...tikz.matchAll(/fill=\{rgb,255:red,(\d+);green,(\d+);blue,(\d+)\}\] \S+ circle/g)];
  expect(written.map((parts) => `rgb(${parts.slice(1).join(", ")})`)).toEqual(fills);
});

test("TikZ draws the dot, a sign whose arcs it cannot take from SVG", async ({ app }) => {
  await app.example("A die from coins");
  await app.press("Export");
  const tikz = String(await app.download("TikZ of Die"));
  expect(tikz).toMatch(/shift=.* \(0,0\) circle/);
  expect(tikz).not.toMatch(/svg \{.*A/);
});

test("one HTML file works from a disk and in a sandbox, and asks nobody", async ({ app, page, host }, {
  outputDir,
}) => {
  await app.type('P = "</script><!--" . 0\ncheck P, tau . P');
  await app.press("Export");
  const file = await app.download("Save as one HTML file");
  mkdirSync(outputDir, { recursive: true });
  writeFileSync(`${outputDir}/model.html`, file);
  const asked = [];
  page.on("request", (request) => /^(blob|data):|\.html$|\/$/.test(request.url()) || asked.push(request.url()));
  async function expectItToWork(within) {
    await expect(verdict(within)).toHaveText("yes");
    await expect(within.locator(".label").first()).toHaveText("</script><!--");
    await within.getByRole("textbox").press("ControlOrMeta+End");
    await page.keyboard.insertText(" + b . 0");
    await expect(verdict(within)).toHaveText("no");
  }
  await page.goto(pathToFileURL(`${outputDir}/model.html`).href);
  await expectItToWork(page);
  await host('<iframe sandbox="allow-scripts" src="model.html" width="900" height="800"></iframe>');
  await expectItToWork(page.frameLocator("iframe"));
  await expect(page.frameLocator("iframe").locator(".last-line")).toContainText("cannot keep it");
  expect(asked).toEqual([]);
});

test("a page that cannot start says why", async ({ page, site, host }) => {
  const notice = page.frameLocator("iframe").locator("#starting");
  await page.goto(pathToFileURL(`${dist}/index.html`).href);
  await expect(page.locator("#starting")).toContainText("does not load its scripts from a disk");

  await host(`<iframe sandbox="allow-scripts" src="${site.address}" width="1200" height="800"></iframe>`);
  await expect(verdict(page.frameLocator("iframe"))).toHaveText("yes");

  // As a server that allows no other origin.
  await page.route("**/assets/*", (route) => route.abort());
  await host(`<iframe sandbox="allow-scripts" src="${site.address}frame.html"></iframe>`);
  await expect(notice).toContainText("this frame is sandboxed");
  await page.unrouteAll();
});

const POLICIES = {
  "script-src 'none'": /scripts are blocked here/,
  "script-src 'self'": /engine could not be loaded.*Content Security Policy/is,
  "worker-src 'none'": /content security policy/,
};

for (const [policy, reason] of Object.entries(POLICIES)) {
  test(`under the policy ${policy} the page says why it shows no verdict`, async ({ page, site }) => {
    const headers = { "Content-Type": "text/html", "Content-Security-Policy": policy };
    await page.route(site.address, (route) => route.fulfill({ headers, body: readFileSync(`${dist}/index.html`) }));
    await page.goto(site.address);
    await expect(page.getByText(reason)).toBeVisible();
  });
}
