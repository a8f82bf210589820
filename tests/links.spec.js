import { test } from "@playwright/test";
import { trials } from "../fuzz/links.js";
import { SEED } from "./support/seed.js";

test("a damaged link never opens as another model", async () => {
  const trial = trials(SEED);
  for (let count = 0; count < 1000; count++) await trial();
});
