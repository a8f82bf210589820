// Makes Vite's development server follow the Rust source.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./shell.js";

/**
 * The server waits for each build, so it never serves half of one. It then sees the new binding, and reloads the page.
 * @returns {import("vite").Plugin}
 */
export function watchCore() {
  const crates = join(root, "crates");
  return {
    name: "watch-core",
    configureServer({ watcher }) {
      watcher.add(crates).on("change", (path) => {
        if (path.startsWith(crates) && /\.(rs|toml)$/.test(path)) {
          spawnSync(process.execPath, [join(root, "scripts", "dev-core.js")], { stdio: "inherit" });
        }
      });
    },
  };
}
