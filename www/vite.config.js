import { readFileSync } from "node:fs";
import { defineConfig } from "vite";
import { watchCore } from "../scripts/watch-core.js";

/** The first browsers with `light-dark()` and nested style rules, which must stay as they are written. */
const target = ["chrome123", "firefox121", "safari17.5", "node20"];

/** The notices of the libraries that are bundled. */
const license = { fileName: "third-party-licenses.md" };

/**
 * Puts the notice into each page that says why it has not started.
 * @returns {import("vite").Plugin}
 */
function startNotice() {
  const notice = readFileSync(new URL("src/start/notice.html", import.meta.url), "utf8");
  return { name: "start-notice", transformIndexHtml: (page) => page.replace("</body>", () => `${notice}</body>`) };
}

/** The static site, which works under any sub-path. */
const site = defineConfig({
  base: "./",
  appType: "mpa",
  plugins: [watchCore(), startNotice()],
  // Other origins load embed.js as a module, which needs CORS.
  preview: { cors: true },
  build: {
    target,
    outDir: "../dist",
    emptyOutDir: true,
    license,
    modulePreload: { polyfill: false },
    rolldownOptions: {
      input: { index: "index.html", frame: "frame.html", embed: "src/embed/embed.ts" },
      output: { entryFileNames: ({ name }) => (name === "embed" ? "embed.js" : "assets/[name]-[hash].js") },
    },
  },
});

/** The frame's script in one piece, beside the site's. A page in one file has it inline, where it can import nothing. */
const wholeFrame = defineConfig({
  base: "./",
  publicDir: false,
  build: {
    target,
    outDir: "../dist",
    emptyOutDir: false,
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      input: "src/embed/frame.ts",
      output: { entryFileNames: "assets/whole-frame.js", codeSplitting: false },
    },
  },
});

/** The npm package. The engine is inlined, so that it needs no set-up in Node or in any bundler. */
const npmPackage = defineConfig({
  publicDir: false,
  build: {
    target,
    outDir: "../pkg",
    license,
    emptyOutDir: true,
    lib: { entry: { index: "src/library/index.ts", element: "src/library/element.ts" }, formats: ["es"] },
  },
});

export default defineConfig(({ mode }) => ({ package: npmPackage, "whole-frame": wholeFrame })[mode] ?? site);
