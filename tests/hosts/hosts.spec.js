// Pages that real generators build, by the recipes of docs/embedding.md. `npm run test:hosts` runs them.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { marked } from "marked";
import { serve } from "../../scripts/serve.js";
import { root } from "../../scripts/shell.js";
import { test as base, expect } from "../support/site.js";

/** With 234 in place of 24, or without its second half, it gets another verdict. */
const MODEL = `# Rates, *starred* and "quoted" <b>
const k = 2*3*4

Q(n) = when(n<k and n<1) rate(k) . "a <b> & 'c'" . Q(n + 1)

# The same -- in one step
R = rate(24) . "a <b> & 'c'" . 0
check Q(0), R`;
const LABELS = ["24", "24", "a <b> & 'c'", "a <b> & 'c'"];

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const fenced = (options, text) => `\`\`\`sojourn\n${options.map((option) => `#| ${option}\n`).join("")}${text}\n\`\`\``;
const BLOCK = fenced(["editable", "relation: strong", "height: 560"], MODEL);
const EXERCISE = fenced(["target: R", "max-states: 3"], `${MODEL}\nAnswer = rate(k) . "a <b> & 'c'" . 0`);
const PAGE = `# Week 1\n\n${BLOCK}\n\n<pre><sojourn-check relation="strong">\n${escaped(MODEL)}\n</sojourn-check></pre>\n\n${EXERCISE}\n`;

/** Elements without `<pre>`, which Markdown spoils, each in its own way. */
const BARE = [
  "check rate(2*3*4) . 0, rate(24) . 0",
  "P = a . 0\nQ = a . 0\n\nR = b . 0\ncheck P, R",
  "P = a . 0\nQ = a . 0 # the same\nR = b . 0\ncheck P, R",
];
const barePages = (folder) =>
  BARE.map((text, n) => [`${folder}bare${n}.md`, `# Bare\n\n<sojourn-check>\n${text}\n</sojourn-check>\n`]);

/** The first block of this language in the manual's page on embedding. */
function recipe(language, address) {
  const blocks = marked.lexer(readFileSync(join(root, "docs/embedding.md"), "utf8"));
  return blocks.find(({ lang }) => lang === language).text.replaceAll("https://example.org/sojourn/", address);
}

/** `build` writes files, runs a command, and gives the address of what that made. */
const test = base.extend({
  build: async ({ origins }, use, { outputDir: cwd }) => {
    mkdirSync(cwd, { recursive: true });
    const server = await serve(cwd);
    origins.push(new URL(server.address).origin);
    await use((files, command) => {
      for (const [name, content] of files) {
        mkdirSync(dirname(join(cwd, name)), { recursive: true });
        writeFileSync(join(cwd, name), content);
      }
      const env = { ...process.env, PATH: [process.env.SOJOURN_GENERATORS, process.env.PATH].join(delimiter) };
      execFileSync("sh", ["-ec", command], { cwd, env, stdio: "pipe" });
      return server.address;
    });
    server.close();
  },
});

const verdict = (embed) => embed.locator(".relations [aria-pressed=true] .verdict");

async function expectTheModel(embed) {
  await embed.scrollIntoViewIfNeeded();
  await expect(verdict(embed)).toHaveText("yes");
  expect(await embed.evaluate((element) => element.text)).toBe(MODEL);
  await expect.poll(async () => (await embed.locator(".label").allTextContents()).sort()).toEqual(LABELS);
}

/** Types and presses what hosts take as their shortcuts. */
async function expectWorkingKeys(page, embed) {
  const address = page.url();
  await embed.getByRole("textbox").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(" + fns . 0 # p / b? ");
  await expect(verdict(embed)).toHaveText("no");
  expect(await embed.evaluate((element) => element.text)).toBe(`${MODEL} + fns . 0 # p / b? `);
  const weak = embed.locator("[data-relation=weak]");
  await weak.focus();
  for (const key of ["Space", "/", "s", "n", "ArrowRight", "Escape"]) await page.keyboard.press(key);
  await expect(weak).toHaveAttribute("aria-pressed", "true");
  await expect(weak).toBeFocused();
  expect(page.url()).toBe(address);
}

async function expectTheExercise(page) {
  await page.getByRole("button", { name: "Check", exact: true }).click();
  await expect(page.locator(".marking")).toContainText("Correct.");
}

async function expectTheWeek(page, address) {
  await page.goto(address);
  const embeds = page.locator("sojourn-check");
  await expect(embeds).toHaveCount(2);
  for (const embed of await embeds.all()) await expectTheModel(embed);
  await expectTheExercise(page);
  await page.screenshot({ path: test.info().outputPath("page.png"), fullPage: true });
  await expectWorkingKeys(page, embeds.first());
}

/** A bare element has its whole text, or says that it has not. */
async function expectNoFalseVerdict(page, addressOf) {
  let refusals = 0;
  for (const [n, text] of BARE.entries()) {
    await page.goto(addressOf(`bare${n}`));
    await page.locator("sojourn-check .diagnostics, .relations").first().waitFor();
    if (await page.getByText("put <pre> around the element").isVisible()) refusals++;
    else expect(await page.locator("sojourn-check").evaluate((element) => element.text)).toBe(text);
  }
  expect(refusals).toBeGreaterThan(0);
}

test("MkDocs Material", async ({ page, site, build }) => {
  const theme = "theme: { name: material, font: false, features: [content.code.copy] }";
  const settings = `site_name: Course\n${theme}\n${recipe("yaml", site.address)}`;
  const address = build(
    [["mkdocs.yml", settings], ["docs/index.md", PAGE], ...barePages("docs/")],
    "mkdocs build --strict",
  );
  await expectTheWeek(page, `${address}site/`);
  await expectNoFalseVerdict(page, (name) => `${address}site/${name}/`);
});

test("pandoc", async ({ page, site, build }) => {
  const braces = `\`\`\`{.sojourn .quiz relation=weak height=300}\ncheck a . 0, tau . a . 0\n\`\`\`\n`;
  const others = "for name in bare0 bare1 bare2 braces; do pandoc $name.md -s -H sojourn.html -o $name.html; done";
  const files = [["week1.md", PAGE], ["braces.md", braces], ...barePages("")];
  const address = build(files, `${recipe("sh", site.address)}\n${others}`);
  await expectTheWeek(page, `${address}week1.html`);
  await expectNoFalseVerdict(page, (name) => `${address}${name}.html`);
  await page.goto(`${address}braces.html`);
  await expect(page.locator(".quiz")).toContainText("weakly bisimilar?");
  expect((await page.locator("sojourn-check").boundingBox()).height).toBe(300);
});

test("Sphinx with MyST", async ({ page, site, build }) => {
  const index = `${PAGE}\n\`\`\`{toctree}\n:glob:\n\nbare*\n\`\`\`\n`;
  const files = [
    ["source/conf.py", recipe("python", site.address)],
    ["source/index.md", index],
    ...barePages("source/"),
  ];
  const address = build(files, "sphinx-build --fail-on-warning source built");
  await expectTheWeek(page, `${address}built/`);
  await expectNoFalseVerdict(page, (name) => `${address}built/${name}.html`);
});

test("reveal.js", async ({ page, site, build }, { outputDir }) => {
  cpSync(join(root, "node_modules/reveal.js/dist"), join(outputDir, "reveal"), { recursive: true });
  const slides = [
    "# Week 1",
    `## A model\n\n${BLOCK}`,
    `## An exercise\n\n${EXERCISE.replace("\n", "\n#| height: 560\n")}`,
  ];
  const deck = `<!doctype html><meta charset="utf-8">
    <link rel="stylesheet" href="reveal/reveal.css"><link rel="stylesheet" href="reveal/theme/white.css">
    <script type="module" src="${site.address}embed.js"></script>
    <div class="reveal"><div class="slides"><section data-markdown="slides.md"></section></div></div>
    <script src="reveal/reveal.js"></script><script src="reveal/plugin/markdown.js"></script><script src="reveal/plugin/highlight.js"></script>
    <script>Reveal.initialize({ hash: true, transition: "none", plugins: [RevealMarkdown, RevealHighlight] })</script>`;
  await page.goto(
    build(
      [
        ["index.html", deck],
        ["slides.md", slides.join("\n\n---\n\n")],
      ],
      "true",
    ),
  );
  await page.locator(".reveal.ready").waitFor();
  await page.keyboard.press("Space");
  // Reveal.js writes the address a moment later.
  await expect(page).toHaveURL(/#\/1$/);

  const embed = page.locator("sojourn-check");
  await expectTheModel(embed);
  const [own, slide] = [await embed.boundingBox(), await page.locator(".slides").boundingBox()];
  expect(own.y + own.height).toBeLessThanOrEqual(slide.y + slide.height);
  await page.screenshot({ path: test.info().outputPath("slide.png") });
  await expectWorkingKeys(page, embed);
  expect(await page.evaluate("Reveal.getIndices().h")).toBe(1);

  await page.getByRole("heading", { name: "A model" }).click();
  await page.keyboard.press("Space");
  await expectTheExercise(page);
});
