import { defineConfig } from "vite";

const target = "es2023";

/** The static site, which works under any sub-path. */
const site = defineConfig({
  base: "./",
  appType: "mpa",
  // Other origins load embed.js as a module, which needs CORS.
  preview: { cors: true },
  build: {
    target,
    outDir: "../dist",
    emptyOutDir: true,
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
    emptyOutDir: true,
    lib: { entry: { index: "src/library/index.ts", element: "src/library/element.ts" }, formats: ["es"] },
  },
});

export default defineConfig(({ mode }) => (mode === "package" ? npmPackage : site));
