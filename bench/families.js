// The families: each verdict beside the time to build a state space, and how the cost grows.

import { against, family, measure, ms, race, scratch, sojourn, table } from "./tools.js";

const GIGABYTE = 1e9;

/**
 * @param {string} name
 * @param {string} text
 */
const check = (name, text) => [sojourn, "check", scratch(`${name}.soj`, text), "--json"];

export function verdicts() {
  const rows = ["chain", "relay", "polling", "workers"].flatMap((name) => {
    const { definitions, asserts } = family(name);
    const source = scratch("definitions.soj", definitions);
    return asserts.map((line) => {
      const [left, claim, right] = line.replace("assert ", "").split(/ (!?~\w+) /);
      // The left side of workers is too large to compose.
      const sides = (name === "workers" ? [right] : [left, right]).map((side) => [
        sojourn,
        "compose",
        `${source}:${side}`,
        "--json",
      ]);
      const [verdict, ...composed] = race([check(name, definitions + line), ...sides]);
      const [larger] = composed.sort((one, other) => other.json.states - one.json.states);
      return [
        name,
        `\`${claim}\``,
        larger.json.states,
        ms(larger.seconds),
        ms(verdict.seconds),
        against(verdict.seconds / larger.seconds, 10),
      ];
    });
  });
  table("Verdicts beside composing", [["Family", "Assert", "States", "Compose", "Verdict", "Ratio (≤ 10)"], ...rows]);
}

/**
 * The command that runs all asserts of a family.
 * @param {string} name
 * @param {number} [n]
 */
export function whole(name, n) {
  const { definitions, asserts } = family(name, n);
  return check(`${name}-${n}`, definitions + asserts.join("\n"));
}

export function memory() {
  const rows = ["chain", "far-apart", "lattice", "polling", "relay", "workers"].map((name) => {
    const { seconds, bytes } = measure(whole(name));
    return [name, ms(seconds), against(bytes / 1e6, GIGABYTE / 1e6, "MB")];
  });
  table("Whole families", [["Family", "Time", "Memory (≤ 1000 MB)"], ...rows]);
}

export function growth() {
  /** @type {[string, number, number][]} The states of polling grow with the square of n + 1. */
  const sizes = [
    ["chain", 100_000, 1_000_000],
    ["polling", 30, 97],
    ["ruin", 1000, 10_000],
    ["ruin", 10_000, 100_000],
  ];
  const rows = sizes.map(([name, few, many]) => {
    const [small, large] = race([whole(name, few), whole(name, many)]);
    return [
      name,
      `${few} → ${many}`,
      against(large.seconds / small.seconds, 15),
      against(large.bytes / small.bytes, 15),
    ];
  });
  table("Ten times the states", [["Family", "n", "Time (≤ 15)", "Memory (≤ 15)"], ...rows]);
}
