// Another's page, which has the elements in it.

import { mkdirSync, writeFileSync } from "node:fs";
import { serve } from "../../scripts/serve.js";
import { test as base, expect } from "./site.js";

export { expect };

export const test = base.extend({
  /** Puts a page, and further files, on an origin of their own, and goes there. */
  host: async ({ page, origins }, use, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    const server = await serve(outputDir);
    origins.push(new URL(server.address).origin);
    await use(async (body, files = {}) => {
      const all = {
        "index.html": `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${body}`,
        ...files,
      };
      for (const [name, content] of Object.entries(all)) writeFileSync(`${outputDir}/${name}`, content);
      await page.goto(server.address);
    });
    server.close();
  },
  script: ({ site }, use) => use(`<script type="module" src="${site.address}embed.js"></script>`),
});

export const verdict = (embed) => embed.locator(".relations [aria-pressed=true] .verdict");
