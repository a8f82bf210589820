// How long a family takes to build, against the same model spelt out without ranges, data, `||` or `rename`.

import { fail } from "../scripts/shell.js";
import { against, each, ms, race, scratch, sojourn, table } from "./tools.js";

/** @param {number} n */
function buffer(n) {
  /** @param {number} at */
  const link = (at) => (at === 0 ? "put" : at === n ? "get" : `c${at}`);
  const row = each(n, (at) => (at ? `|[c${at}]| Cell${at}` : "Cell0"), " ");
  return [
    `Cell(i) = c(i) . c(i + 1) . Cell(i)
     Main = hide {c} in rename {c(0) -> put, c(${n}) -> get} in par i in 0..${n - 1}: Cell(i)`,
    `${each(n, (at) => `Cell${at} = ${link(at)} . ${link(at + 1)} . Cell${at}`)}
     Main = hide {${each(n - 1, (at) => link(at + 1), ", ")}} in ${row}`,
  ];
}

/** @param {number} n */
function scheduler(n) {
  /** @param {number} at */
  const cycler = (at, next = `c${(at + 1) % n}`) =>
    `Run${at} = a${at} . (b${at} . ${next} . Wait${at} + ${next} . b${at} . Wait${at})  Wait${at} = c${at} . Run${at}`;
  const others = each(n - 1, (at) => (at ? `|[c${at + 1}]| Wait${at + 1}` : "Wait1"), " ");
  return [
    `Run(i) = a(i) . (b(i) . c(mod(i + 1, ${n})) . Wait(i) + c(mod(i + 1, ${n})) . b(i) . Wait(i))
     Wait(i) = c(i) . Run(i)  Main = Run(0) || par i in 1..${n - 1}: Wait(i)`,
    `${each(n, (at) => cycler(at))}  Main = Run0 |[c0, c1]| (${others})`,
  ];
}

/** @param {number} n */
function workers(n) {
  const worker = "W = take . rate(3) . rate(6) . W  Main =";
  return [`${worker} interleave i in 1..${n}: W`, `${worker} ${each(n, () => "W", " ||| ")}`];
}

/** @param {number} n */
function register(n) {
  /** @param {number} value */
  const state = (value) => `R${value} = read${value} . R${value} + ${each(n, (at) => `write${at} . R${at}`, " + ")}`;
  return [`R(v) = read(v) . R(v) + sum w in 0..${n - 1}: write(w) . R(w)  Main = R(0)`, `${each(n, state)}  Main = R0`];
}

/** @type {[string, string[]][]} */
const FAMILIES = [
  ["buffer of 18 cells", buffer(18)],
  ["scheduler of 14 tasks", scheduler(14)],
  ["12 equal workers", workers(12)],
  ["register of 600 values", register(600)],
];

export function constructs() {
  const rows = FAMILIES.map(([name, texts]) => {
    const [short, long] = race(texts.map((text, at) => [sojourn, "compose", "--json", scratch(`${at}.soj`, text)]));
    const [size, other] = [short, long].map(({ json }) => `${json.states} ${json.transitions}`);
    if (size !== other) fail(`The two forms of the ${name} differ: ${size} against ${other}`);
    const states = short.json.states.toLocaleString("en");
    return [name, states, ms(short.seconds), ms(long.seconds), against(short.seconds / long.seconds, 1.2)];
  });
  table("Families", [["Model", "States", "As a family", "Spelt out", "Ratio (≤ 1.2)"], ...rows]);
}
