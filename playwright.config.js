import { defineConfig } from "@playwright/test";
import { chromium, QUIET_CHROMIUM } from "./scripts/setup.js";

export default defineConfig({
  testDir: "tests",
  // `npm run test:hosts` sets this to the folder of the generators that it has installed.
  testIgnore: process.env.SOJOURN_GENERATORS ? [] : "hosts/**",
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
