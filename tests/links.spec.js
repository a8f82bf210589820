import { test } from "@playwright/test";
import { trials } from "../fuzz/links.js";

test("a damaged link never opens as another model", async () => {
  const trial = trials(2015);
  for (let count = 0; count < 1000; count++) await trial();
});
