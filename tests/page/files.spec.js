import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { which } from "../../scripts/shell.js";
import { sample, sojourn } from "../support/command.js";
import { expect, test } from "../support/site.js";

const FORMS = {
  plain: (text) => text,
  "UTF-16 with CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "Windows-1252 with CR": (text) => Buffer.from(text.replaceAll("\n", "\r"), "latin1"),
  "pasted spaces and empty lines": (text) => `\n${text.replaceAll(" ", "\u00a0").replaceAll("\n", " \n\n")}`,
  gzip: (text) => gzipSync(text),
};

for (const extension of ["soj", "drn", "ma", "aut"]) {
  test(`a dropped .${extension} file gives the same model in every form`, async ({ app }) => {
    for (const [form, saved] of Object.entries(FORMS)) {
      await app.press("New");
      await app.drop(`${form}.txt`, saved(sample(extension)));
      const pane = app.page.locator(".pane").last();
      await expect(pane.locator("figcaption")).toContainText(extension === "soj" ? "Wait" : form);
      await expect(pane.locator(".label", { hasText: "café" })).toHaveCount(1);
      await expect(pane.locator(".disc")).toHaveCount(extension === "soj" ? 4 : 3);
    }
  });
}

test("a file in xz is unpacked, and a cut one is refused and changes nothing", async ({ app, page }) => {
  const packed = Buffer.from(
    "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAaZGVzICgwLDEsMSkKKDAsdW5wYWNrZWQsMCkKAABTEeKrKTvR7QABMxv3GYheH7bzfQEAAAAABFla",
    "base64",
  );
  await app.drop("ring.aut.xz", packed);
  await expect(page.locator(".pane").last().locator(".label")).toHaveText(["unpacked"]);
  await app.drop("cut.aut.xz", packed.subarray(0, 40));
  await expect(page.locator(".message")).toContainText(/cut\.aut\.xz.*the xz file is damaged or cut off/s);
  await expect(page.locator(".pane").last().locator(".label")).toHaveText(["unpacked"]);
});

test("two opened files are compared, and a broken one names its line and changes nothing", async ({ app, page }) => {
  const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  const text = await app.text();
  await page
    .locator("input[type=file]")
    .setInputFiles([file("a.aut", "des (0,1,2)\n(0,a,1)"), file("b.aut", "des (0,2,3)\n(0,i,1)\n(1,a,2)")]);
  await app.expectVerdicts("no yes yes yes");
  await app.drop("c.aut", "des (0,1,2)\n(0,a,7)");
  await expect(page.locator(".message")).toContainText(/c\.aut,\s+line 2: there is no state 7/);
  await app.expectVerdicts("no yes yes yes");
  expect(await app.text()).toBe(text);
});

const NAMES = ["<img src=x onerror=alert(1)>", 'a"b', "50% & $x_1$", "\\end{document}"];
const MODEL = `Main = ${NAMES.map((name) => `${JSON.stringify(name)} . {1/2: Main, 1/2: 0}`).join(" + ")}\n`;

test("hostile names stay text in the page and in every export", async ({ app, page }) => {
  await app.type(`${MODEL}check Main, 0`);
  const named = (labels) => labels.filter((label) => label !== "1/2").sort();
  expect(named(await app.pane(0).locator(".label").allTextContents())).toEqual(NAMES.toSorted());
  await expect(page.locator(".challenges")).toContainText(NAMES[0].slice(0, 12));
  expect(await page.locator(".challenge .move").first().getAttribute("title")).toContain(NAMES[0]);
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  await app.press("Export");
  const picture = await page.evaluate(
    (svg) => {
      const file = new DOMParser().parseFromString(svg, "image/svg+xml");
      const lit =
        file.querySelector(".lit .line").getAttribute("stroke") !==
        file.querySelector(".dim .line").getAttribute("stroke");
      return {
        lit,
        foreign: file.querySelectorAll("img, parsererror").length,
        labels: [...file.querySelectorAll(".label")].map((label) => label.textContent),
      };
    },
    String(await app.download("SVG of both graphs")),
  );
  expect({ ...picture, labels: named(picture.labels) }).toEqual({ lit: true, foreign: 0, labels: NAMES.toSorted() });
  expect(String((await app.download("PNG of both graphs")).subarray(1, 4))).toBe("PNG");

  const dot = String(await app.download("DOT of Main"));
  for (const name of NAMES) expect(dot).toContain(`label=${JSON.stringify(name).replace("&", "&amp;")}`);
  const { transitions } = JSON.parse(await app.download(".json of Main"));
  expect(transitions.map(({ label }) => label).sort()).toEqual(NAMES.toSorted());
  const again = `${await app.download(".soj of Main")}${MODEL.replaceAll("Main", "Own")}assert Main ~strong Own`;
  expect(sojourn(["check", "-"], again).status).toBe(0);
  // An action of a .drn file cannot hold a space, nor one of an .aut file a quote, so nothing is written.
  for (const extension of [".drn", ".aut"]) {
    await app.press(`${extension} of Main`);
    await expect(page.getByRole("dialog").locator(".diagnostics")).toContainText(extension);
  }
  await app.press("Close");
  await app.type(MODEL.replace('a\\"b', "ab"));
  await app.press("Export");
  const aut = String(await app.download(".aut of Main"));
  for (const name of NAMES) expect(aut).toContain(`,"${name.replace('"', "")}",`);
});

test("exported models read back the same", async ({ app }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  await app.example("Chance");
  await app.press("Export");
  writeFileSync(`${outputDir}/text.soj`, await app.download(/Save the editor's text/));
  for (const format of ["soj", "drn", "aut"]) {
    const file = await app.download(`.${format} of Twice`);
    expect(sojourn(["compare", "-", `${outputDir}/text.soj:Twice`, "-r", "strong"], file).status).toBe(0);
  }
});

test("TikZ from the page ends each arrow on the rim of a state", async ({ app }) => {
  await app.press("Export");
  const tikz = String(await app.download("TikZ of both graphs"));
  const points = (pattern) => [...tikz.matchAll(pattern)].map(([, x, y]) => [Number(x), Number(y)]);
  const centres = points(/^\\node\[state.* at \((\d+),(\d+)\)/gm);
  const tips = points(/^\\draw.*->.*(?<! at )\((\d+),(\d+)\)/gm);
  const gaps = tips.map(([x, y]) => Math.min(...centres.map(([a, b]) => Math.abs(Math.hypot(x - a, y - b) - 12))));
  expect(gaps).toHaveLength(13);
  expect(Math.max(...gaps)).toBeLessThan(2);
});

test("TikZ from the page and from the command compiles", async ({ app }, { outputDir: cwd }) => {
  test.skip(!which("pdflatex"), "LaTeX is not installed");
  mkdirSync(cwd, { recursive: true });
  const model = `${MODEL}Other = größe . λ . rate(2) . Other + "日本 ~^{" . tau . Other\n`;
  await app.type(`${model}check Main, Other`);
  await app.press("Export");
  writeFileSync(`${cwd}/page.tex`, await app.download("TikZ of both graphs"));
  await app.press("Close");
  await app.example("The same mean is not enough");
  await app.press("Export");
  writeFileSync(`${cwd}/chart.tex`, await app.download("TikZ of the duration chart"));
  await app.press("Close");
  await app.example(/^Figure 2/);
  await app.press("Export");
  writeFileSync(`${cwd}/symbols.tex`, await app.download("TikZ of both graphs"));
  writeFileSync(`${cwd}/sums.tex`, await app.download("TikZ of the duration chart"));
  await app.press("Close");
  await app.example("An escape");
  await app.press("Fixed delays");
  await app.press("Export");
  writeFileSync(`${cwd}/plot.tex`, await app.download("TikZ of the plot"));
  expect(sojourn(["compose", "-:Main ||| Other", "-o", `${cwd}/command.tex`], model).status).toBe(0);
  for (const file of ["page.tex", "chart.tex", "symbols.tex", "sums.tex", "plot.tex", "command.tex"]) {
    const log = execFileSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", file], {
      cwd,
    });
    expect(String(log)).toMatch(/Output written on \S+ \(1 page/);
  }
});
