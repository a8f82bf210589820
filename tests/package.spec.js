import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import * as library from "sojourn";
import { output } from "../scripts/shell.js";
import { command, sample, sojourn } from "./support/command.js";

const { check, compose, evaluate, measure, minimize, solve } = library;
const TEXT = "P = a . rate(2) . tau . rate(3) . P\nQ = a . rate(6/5) . Q\ncheck P, Q";

test("the package exports its functions, and its element loads without a DOM", async () => {
  expect(Object.keys(library)).toEqual(["check", "compose", "eval", "evaluate", "measure", "minimize", "solve"]);
  expect(Object.keys(await import("sojourn/element"))).toEqual([]);
});

test("check gives the report of the command", async () => {
  const text = `${TEXT}\nassert P ~eds a . 0\n"😀" = . 0`;
  const printed = JSON.parse(sojourn(["check", "-", "--json", "--verify", "--evidence"], text).stdout, (key, value) =>
    key === "file" ? undefined : value,
  );
  expect(printed.results.map(({ verdict }) => verdict)).toEqual([
    "different",
    "different",
    "equivalent",
    "not-applicable",
    "different",
  ]);
  expect(await check(text, { verify: true, evidence: true })).toEqual(printed);
});

test("compose gives states, transitions and components", async () => {
  const { states, transitions, components } = await compose(TEXT, "Q |[a]| Q");
  expect([states.length, transitions.length]).toEqual([4, 5]);
  expect(components.map(({ states }) => states)).toEqual(Array(2).fill(["Q", "rate(6/5) . Q"]));
  expect(transitions[0]).toEqual({ source: 0, kind: "action", label: "a", targets: [{ state: 1, probability: "1" }] });
  expect((await compose(Buffer.from(sample("drn"), "latin1"))).states).toHaveLength(3);
});

test("PRISM's language takes constants, and a condition as the goal", async () => {
  const queue = "ctmc const N; const double r; module M x : [0..N]; [] x<N -> r : (x'=x+1); endmodule";
  const constants = { N: 2, r: "1/3" };
  expect((await compose(queue, undefined, { constants })).states.map(({ name }) => name)).toEqual([
    "x=0",
    "x=1",
    "x=2",
  ]);
  expect((await measure(queue, undefined, "x=N", { constants })).time.least).toBe("6");
  expect((await compose(queue)).diagnostics[0].message).toContain("`N` and `r` have no value");
});

test("minimize gives an equivalent text and the map", async () => {
  const { states_before, states_after, text, map } = await minimize(TEXT, "P", "eds");
  expect([states_before, states_after, map.length]).toEqual([4, 2, 4]);
  expect((await check(`${text}\n${TEXT}\nassert Main ~strong Q`)).results.at(-1).verdict).toBe("equivalent");
});

test("minimize takes labels as facts, as the command does", async () => {
  const text = 'P = rate(1) . (tau . Goal + tau . Wait)\nGoal = "@goal" . Goal + tau . Wait\nWait = rate(1) . Goal';
  for (const forChecker of [undefined, false, true]) {
    const flag = forChecker === undefined ? [] : [`--for-checker=${forChecker}`];
    const flags = ["minimize", "-:P", "-r", "weak", "--json", ...flag];
    const { seconds: _, ...printed } = JSON.parse(execFileSync(command, flags, { input: text }));
    expect(printed.keeps).toContain(forChecker === false ? "nothing about state labels" : "until-probabilities");
    expect(await minimize(text, "P", "weak", { forChecker })).toMatchObject(printed);
  }
});

test("measure gives the report of the command", async () => {
  const text = "P = tau . P + tau . rate(2) . done . 0 + tau . rate(1) . {1/2: done . 0, 1/2: 0}";
  const flags = ["measure", "-", "--goal", "done", "--within", "1/2", "--json"];
  const { seconds: _, ...printed } = JSON.parse(sojourn(flags, text).stdout);
  const measured = await measure(text, undefined, "done", { within: 0.5 });
  expect(measured).toMatchObject({ ...printed, within: {} });
  expect(measured.probability).toEqual({ least: "1/2", greatest: "1" });
  expect(measured.time).toEqual({ least: "1/2", greatest: "infinity" });
  const { low, high } = measured.within.greatest;
  expect([low <= 1 - Math.exp(-1), high >= 1 - Math.exp(-1), high - low <= 1e-4]).toEqual([true, true, true]);
  const { probability, time } = await measure(text, "P", "done", { only: "probability", schedulers: "all" });
  expect([probability.least, time]).toEqual(["0", undefined]);
});

test("eval gives the report of the command, and takes a property file", async () => {
  const text = "const r = 4\nUp = rate(1) . Down\nDown = rate(r) . Up\nMain = Up";
  const formulas = ["S=?[Down]", "P>0.5[F<=1 Down]", "P=?[F Dwon]"];
  const printed = JSON.parse(sojourn(["eval", "-", ...formulas, "--per-state", "--json"], text).stdout);
  const { values } = await library.eval(text, undefined, formulas, { perState: true });
  expect(values).toEqual(printed.values);
  expect(values.map(({ value }) => value)).toEqual(["1/5", true, undefined]);
  const properties = new TextEncoder().encode('const int k;\n"down": k * S=? [Down]');
  const named = await evaluate(text, "Up", [], { properties, constants: { k: 10, r: 1 } });
  expect(named).toMatchObject({ values: [{ name: "down", line: 2, value: "5" }], diagnostics: [] });
  expect((await check(`${text}\ncheck Up |= T=? [F Down]`)).values[0]).toMatchObject({ process: "Up", value: "1" });
  await expect(evaluate(text, undefined, [1])).rejects.toThrow(TypeError);
});

test("measure gives null where time stops, and a diagnostic for a goal that is not there", async () => {
  expect((await measure("P = done . P", "P", "done")).throughput).toEqual({ least: null, greatest: null });
  expect((await measure("P = done . P", "P", "dome")).diagnostics[0].hint).toBe("did you mean `done`?");
  await expect(measure("P = done . P", "done")).rejects.toThrow(TypeError);
});

test("solve gives the report of the command, and check proves its solution for all values", async () => {
  const text = "const l = 2  const m = 3  const r = 1  Two = rate(l) . rate(m) . 0  One = rate(r) . 0";
  const solved = await solve(text, "Two", "One", "r");
  expect(solved).toEqual(JSON.parse(sojourn(["solve", "-:Two", "-:One", "--for", "r", "--json"], text).stdout));
  const claim = `${text}\nassert Two ~eds rate(${solved.solutions[0].value}) . 0 for all l, m`;
  expect((await check(claim, { verify: true })).results).toMatchObject([{ verdict: "equivalent", verified: true }]);
  expect((await solve(text, "Two", "One", "r", "weak")).solutions).toEqual([]);
  expect((await solve(text, "Two", "One", "s")).diagnostics[0].message).toContain("`s` is no constant");
  await expect(solve(text, "Two", "One")).rejects.toThrow(TypeError);
});

test("work that outgrows the memory of wasm is refused, and the engine goes on", () => {
  const script = `import { check } from "sojourn";
    const endless = await check("X(n) = when(abs(n) >= 0) a . X(n + 1)\\ncheck X(0), 0", { maxStates: 1e8 });
    console.log(endless.diagnostics[0].message, (await check("assert 0 ~weak 0")).results[0].verdict);`;
  const printed = execFileSync("node", ["--wasm-max-mem-pages=6400", "--input-type=module"], { input: script });
  expect(`${printed}`).toMatch(/`n` of `X` may have no bound, and the model needs more memory.* equivalent/);
});

test("a mistake in the model is a diagnostic, and one in the call is an exception", async () => {
  expect((await compose(TEXT, "R")).diagnostics[0].message).toContain("`R` is no process");
  await expect(check(42)).rejects.toThrow(TypeError);
  await expect(minimize(TEXT, "P", "branching")).rejects.toThrow(/branching/);
  expect((await check(TEXT)).results).toHaveLength(4);
});

test("a budget gives undecided, and the progress callback can stop the work", async () => {
  expect((await check(TEXT, { budget: 10 })).results[2].verdict).toBe("undecided");
  const { diagnostics } = await check("X(n) = a . X(n + 1)\ncheck X(0), 0", { onProgress: () => false });
  expect(diagnostics[0].message).toContain("stopped");
});

test("its types serve a strict project of an older target", () => {
  const file = test.info().outputPath("main.ts");
  writeFileSync(file, 'import { check } from "sojourn";\n(await check("")).results[0]?.verdict;');
  const options = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(output(["tsc", ...options, file])).toBe("");
});
