// What the site weighs, for the test that holds it and for the benchmark.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { dist } from "./shell.js";

/** The most that the first verdict may need, in gzipped kilobytes. */
export const FIRST_VERDICT_LIMIT = 650;

/** @param {string[]} files */
export function gzippedKilobytes(files) {
  return files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000;
}

/**
 * The files that arrive before the first verdict shows, while all that load on demand are held back. If the verdict
 * needed one of those, it would never show.
 * @param {import("@playwright/test").Page} page
 * @param {string} address where `dist` is served
 * @returns {Promise<string[]>}
 */
export async function filesForFirstVerdict(page, address) {
  const entry = readFileSync(join(dist, "index.html"), "utf8");
  const needed = [join(dist, "index.html")];
  await page.route(`${address}*/**`, (route) => {
    const path = route.request().url().slice(address.length);
    if (!entry.includes(path) && !path.endsWith(".wasm")) return;
    needed.push(join(dist, path));
    return route.continue();
  });
  await page.goto(address, { waitUntil: "commit" });
  await page.locator("[data-relation=eds] .equivalent").waitFor();
  await page.unrouteAll({ behavior: "ignoreErrors" });
  return needed;
}
