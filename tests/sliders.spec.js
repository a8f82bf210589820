// The values that a constant's slider writes into the text.

import { expect, test } from "@playwright/test";
import { positionOf, scaleFor, valueAt } from "../www/src/editor/scale";
import { SessionRig } from "./support/session.js";

const RATE = "P = rate(c) . P";

for (const [written, use, range] of [
  ["0.8", RATE, "0.1 0.7 2.0"],
  ["0.8", "P = a . {c: P, 1 - c: 0}", "0.0 0.7 1.0"],
  ["0.25", "Coin(q) = a . {q: P, 1 - q: 0}\nP = Coin(c)", "0.00 0.24 1.00"],
  ["0.5", "P = a . {c / (c + 1): P, 1 / (c + 1): 0}", "0.1 0.4 2.0"],
  ["1/3", "P = rate(2 * c) . P + rate(2 * (1 - c)) . 0", "0 1/4 1"],
  ["1/3", RATE, "1/3 0 20/3"],
  ["2.5", RATE, "0.1 2.4 5.0"],
  ["1e-3", RATE, "0.001 0.000 0.020"],
  ["3", RATE, "1 2 10"],
  ["1000", RATE, "100 900 2000"],
  ["-2", "P = rate(20 + c) . P", "-10 -3 10"],
  ["-0.5", "P = rate(20 + c) . P", "-2.0 -0.6 2.0"],
]) {
  test(`${written} in ${use} has the least, the next lower and the greatest value ${range}`, async () => {
    const session = await new SessionRig().opened(`const c = ${written}\n${use}`);
    const [{ value, probability }] = session.menu.outline.constants;
    const scale = scaleFor(value, written, probability);
    const positions = [scale.least, positionOf(value, scale) - 1, scale.most];
    expect(positions.map((position) => valueAt(position, scale)[1]).join(" ")).toBe(range);
  });
}
