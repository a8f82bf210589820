// The manual on the site, and its examples that are pages.

import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { marked } from "marked";
import { serve } from "../../scripts/serve.js";
import { blocksOf, PAGES } from "../support/manual.js";
import { expect, test } from "../support/site.js";

const RUNNERS = {
  markdown(block) {
    const script = '<script type="module" src="https://example.org/sojourn/embed.js"></script>';
    return RUNNERS.html({ ...block, code: script + marked.parse(block.code) });
  },

  async html({ code, cwd, page, site, origins }) {
    writeFileSync(
      join(cwd, "index.html"),
      `<meta charset="utf-8">${code.replaceAll("https://example.org/sojourn/", site.address)}`,
    );
    const host = await serve(cwd);
    origins.push(new URL(host.address).origin);
    await page.goto(host.address);
    await expect((code.includes("<iframe") ? page.frameLocator("iframe") : page).locator("sojourn-graph")).toHaveCount(
      2,
    );
    host.close();
  },
};

for (const file of PAGES) {
  const pages = blocksOf(file).filter(({ lang }) => lang in RUNNERS);
  if (pages.length > 0) {
    test(`the pages that ${file} shows work`, async ({ page, site, origins }, { outputDir: cwd }) => {
      mkdirSync(cwd, { recursive: true });
      for (const { lang, text } of pages) await RUNNERS[lang]({ code: `${text}\n`, cwd, page, site, origins });
    });
  }

  test(`${file} is on the site, with its models live and its links whole`, async ({ page, site }) => {
    const name = basename(file, ".md").toLowerCase().replace("readme", "index");
    const models = blocksOf(file).filter(({ lang }) => lang === "sojourn");
    await page.goto(`${site.address}manual/${name}.html`);
    await expect(page.locator(".scene[aria-busy=false]:has(sojourn-graph)")).toHaveCount(models.length);
    await expect(page.locator(".diagnostics")).toHaveCount(0);
    const links = await page.evaluate(() => [...document.links].map(({ href }) => href));
    for (const link of new Set(links.filter((each) => each.startsWith(site.address)))) {
      const [response, anchor] = [await fetch(link), new URL(link).hash.slice(1)];
      expect(response.ok, link).toBe(true);
      if (anchor) expect((await response.text()).includes(`id="${anchor}"`), link).toBe(true);
    }
  });
}
