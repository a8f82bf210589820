import { defineConfig } from "vite";
import { watchCore } from "../scripts/watch-core.js";

/** The first browsers with `light-dark()` and nested style rules, which must stay as they are written. */
const target = ["chrome123", "firefox121", "safari17.5", "node20"];

/** The notices of the libraries that are bundled. */
const license = { fileName: "third-party-licenses.md" };

/** The static site, which works under any sub-path. */
const site = defineConfig({
  base: "./",
  appType: "mpa",
  plugins: [watchCore()],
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

export default defineConfig(({ mode }) => (mode === "package" ? npmPackage : site));
