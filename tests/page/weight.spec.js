import { FIRST_VERDICT_LIMIT, filesForFirstVerdict, gzippedKilobytes } from "../../scripts/weight.js";
import { expect, test } from "../support/site.js";

test(`the first verdict needs at most ${FIRST_VERDICT_LIMIT} kB, gzipped`, async ({ page, site }) => {
  const files = await filesForFirstVerdict(page, site.address);
  expect(files.filter((file) => file.endsWith(".wasm"))).toHaveLength(1);
  expect(gzippedKilobytes(files)).toBeLessThanOrEqual(FIRST_VERDICT_LIMIT);
});
