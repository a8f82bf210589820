import { defineConfig } from "@playwright/test";
import { chromium, QUIET_CHROMIUM } from "./scripts/setup.js";

export default defineConfig({
  testDir: "tests",
  projects: [
    { name: "node", testMatch: "tests/*.spec.js", testIgnore: "limits.spec.js" },
    // These take a minute even with the optimised wasm.
    { name: "limits", testMatch: "limits.spec.js" },
    // `npm run test:hosts` sets the variable to the folder of the generators that it has installed.
    { name: "browser", testMatch: "tests/*/*.spec.js", testIgnore: process.env.SOJOURN_GENERATORS ? [] : "hosts/**" },
  ],
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  // These only catch hangs. No test measures speed.
  timeout: 240_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: chromium(), args: QUIET_CHROMIUM },
  },
});
