import { spawnSync } from "node:child_process";
import { expect, test } from "@playwright/test";
import { check, compose } from "sojourn";
import { command } from "./support/command.js";
import { capped, EXTREMES } from "./support/extremes.js";

function expectOutcome(diagnostics, refusal) {
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message);
  expect(errors.slice(0, 1)).toEqual(refusal ? [expect.stringContaining(refusal)] : []);
}

for (const { name, input, refusal } of EXTREMES) {
  test(`${name}: ${refusal ? "refused" : "done"}`, async () => {
    const bytes = Buffer.from(input());
    const [program, ...rest] = capped([command, "compare", "-", "-", "--json"]);
    const { status, stdout, stderr } = spawnSync(program, rest, { input: bytes, encoding: "utf8", maxBuffer: 2 ** 28 });
    expect(status, stderr).toBe(refusal ? 2 : 0);
    expectOutcome(JSON.parse(stdout).diagnostics, refusal);

    // The same in wasm, whose stack is smaller.
    const isText = /^[A-Z#]/.test(bytes.subarray(0, 1));
    const { diagnostics } = isText ? await check(`check Main, Main\n${bytes}`) : await compose(bytes);
    expectOutcome(diagnostics, refusal);
  });
}
