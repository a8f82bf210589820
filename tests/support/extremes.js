// Inputs just below and far above each limit. `refusal` is a piece of the error; without one, the work must be done.

// @ts-nocheck: like all tests, this has no types, but the benchmark imports it.

import { gzipSync } from "node:zlib";

const nested = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);
const list = (count, item, separator) => Array.from({ length: count }, (_, at) => item(at)).join(separator);
const main = (process) => `Main = ${process}\n`;
const calls = (count) => `${main("P0")}${list(count, (at) => `P${at} = a . 0 + P${at + 1}`, "\n")}\nP${count} = 0\n`;
const ring = (states) =>
  `des (0,${states},${states})\n${list(states, (at) => `(${at},a,${(at + 1) % states})`, "\n")}\n`;
const packed = (bytes, layers) => (layers === 0 ? bytes : packed(gzipSync(bytes), layers - 1));
const padded = (bytes) => Buffer.concat([Buffer.from(ring(1)), Buffer.alloc(bytes, `${" ".repeat(999)}\n`)]);
const COUNTER = "X(n) = a . X(n + 1)\nMain = X(0)\n";
/** Its text does not show that it is endless, so it runs into the limit on memory or on states. */
const GUARDED_COUNTER = "X(n) = when(abs(n) >= 0) a . X(n + 1)\nMain = X(0)\n";
const guarded = (guard, before = "") => `mdp ${before} module M x : [0..1]; [a] ${guard} -> true; endmodule`;
const DEEP = "more than 256 deep";

/** @type {{ name: string, input: () => string | Buffer, refusal?: string }[]} */
export const EXTREMES = [
  { name: "250 brackets in PRISM", input: () => guarded(nested("(", "x=0", ")", 250)) },
  { name: "250 negations in PRISM", input: () => guarded(`${"-".repeat(250)}x=0`) },
  { name: "a million brackets in PRISM", input: () => guarded(nested("(", "x=0", ")", 1e6)), refusal: "256 levels" },
  {
    name: "formulas that double 200 times",
    input: () =>
      guarded("f0=0", `${list(200, (at) => `formula f${at} = f${at + 1} + f${at + 1};`, "\n")} formula f200 = x;`),
    refusal: "levels of nesting",
  },
  {
    name: "formulas that double 100 times",
    input: () =>
      guarded("f0=0", `${list(100, (at) => `formula f${at} = f${at + 1} + f${at + 1};`, "\n")} formula f100 = x;`),
    refusal: "terms",
  },
  {
    name: "a million brackets in JANI",
    input: () => `{"jani-version": ${nested("[", "1", "]", 1e6)}}`,
    refusal: "expected a whole number",
  },
  {
    name: "100,000 negations in JANI",
    input: () => `{"jani-version": 1, "type": "mdp", "system": {"elements": [{"automaton": "A"}]},
      "automata": [{"name": "A", "locations": [{"name": "l"}], "initial-locations": ["l"], "edges": []}],
      "restrict-initial": {"exp": ${nested('{"op": "¬", "exp": ', "true", "}", 1e5)}}}`,
    refusal: "256 levels",
  },
  { name: "255 brackets", input: () => main(nested("(", "a . 0", ")", 255)) },
  { name: "a million brackets", input: () => main(nested("(", "a . 0", ")", 1e6)), refusal: DEEP },
  { name: "250 distributions inside each other", input: () => main(nested("a . {1/2: 0, 1/2: ", "0", "}", 250)) },
  {
    name: "100,000 distributions inside each other",
    input: () => main(nested("a . {1: ", "0", "}", 1e5)),
    refusal: DEEP,
  },
  { name: "250 brackets in a number", input: () => main(`rate(${nested("(1 + ", "1", ")", 250)}) . 0`) },
  {
    name: "a million brackets in a number",
    input: () => main(`rate(${nested("(", "1", ")", 1e6)}) . 0`),
    refusal: DEEP,
  },
  { name: "a sum of 100,000 numbers", input: () => main(`rate(${list(1e5, () => "1", " + ")}) . 0`) },
  { name: "100,000 minus signs", input: () => main(`rate(${"- ".repeat(1e5)}1) . 0`) },
  { name: "100,000 nots", input: () => main(`when(${"not ".repeat(1e5)}1 < 2) a . 0`) },
  { name: "100,000 whens", input: () => main(`${"when(1 < 2) ".repeat(1e5)}a . 0`) },
  { name: "250 flats", input: () => main(nested("a . flat(", "0", ")", 250)) },
  { name: "250 hides by recursion", input: () => `X(n) = when(n > 0) a . (hide {b} in X(n - 1))\n${main("X(250)")}` },
  { name: "100,000 hides", input: () => main(`${"hide {a} in ".repeat(1e5)}a . 0`), refusal: DEEP },
  { name: "recursion through flat", input: () => `X = a . flat(X ||| X)\n${main("X")}`, refusal: "a copy of itself" },
  {
    name: "ever deeper recursion through flat",
    input: () => `X(n) = a . flat(X(n + 1) ||| 0)\n${main("X(0)")}`,
    refusal: DEEP,
  },
  { name: "250 unguarded calls", input: () => calls(250) },
  { name: "100,000 unguarded calls", input: () => calls(1e5), refusal: DEEP },
  { name: "100,000 prefixes", input: () => main(`${"a . ".repeat(1e5)}0`) },
  { name: "100,000 delays", input: () => main(`${"rate(1) . tau . ".repeat(5e4)}0`) },
  { name: "100,000 summands", input: () => main(list(1e5, (at) => `a${at} . 0`, " + ")) },
  {
    name: "3 × 2^16 summands",
    input: () =>
      `X(n, k) = when(n > 0) (X(n - 1, 2 * k) + X(n - 1, 2 * k + 1)) + when(n == 0) rate(k) . 0\n${main("X(17, 1) + X(16, 4)")}`,
  },
  {
    name: "2^200 summands",
    input: () =>
      `X(n, k) = when(n > 0) (X(n - 1, 2 * k) + X(n - 1, 2 * k + 1)) + when(n == 0) rate(k) . 0\n${main("X(200, 1)")}`,
    refusal: "summands",
  },
  { name: "1,000 components", input: () => `P = a . P\n${main(list(1000, () => "P", " |[a]| "))}` },
  {
    name: "1,000 components with changing sets",
    input: () => `P = a . P + b . P\n${main(`${list(999, (at) => `P |[a, b, c${at}]|`, " ")} P`)}`,
  },
  { name: "100,000 components", input: () => main(list(1e5, () => "0", " ||| ")), refusal: "components" },
  { name: "a range of 200,000 values", input: () => main("sum i in 1..200000: a(i) . 0") },
  { name: "a range of 10^100 values", input: () => main("sum i in 1..1e100: a(i) . 0"), refusal: "200,000" },
  { name: "250 ranges", input: () => main(`${"sum i in 1..1: ".repeat(250)}a(i) . 0`) },
  { name: "250 ranges of two", input: () => main(`${"sum i in 1..2: ".repeat(250)}a . 0`), refusal: "the limit" },
  { name: "100,000 ranges", input: () => main(`${"par i in 1..1: ".repeat(1e5)}a . 0`), refusal: DEEP },
  {
    name: "a long process for each of many values",
    input: () => main(`sum i in 1..100000: ${"a . ".repeat(1e5)}0`),
    refusal: "terms",
  },
  {
    name: "a ring of 1,000",
    input: () => `C(i) = c(i) . c(i + 1) . 0\n${main("block {c(1)} in par i in 1..1000: C(i)")}`,
  },
  { name: "a family of a million", input: () => main("interleave i in 1..1000000: a . 0"), refusal: "components" },
  { name: "250 renames", input: () => main(`${"rename {a -> b, b -> a} in ".repeat(250)}a . 0 || b . 0`) },
  {
    name: "250 renames by recursion",
    input: () => `X(n) = when(n > 0) a . (rename {a -> b} in X(n - 1))\n${main("X(250)")}`,
  },
  {
    name: "ever deeper recursion through ||",
    input: () => `X(n) = a . flat(X(n + 1) || b . 0)\n${main("X(0)")}`,
    refusal: DEEP,
  },
  { name: "100,000 powers", input: () => main(`rate(${"1 ^ ".repeat(1e5)}1) . 0`), refusal: DEEP },
  { name: "250 functions", input: () => main(`a(${nested("abs(", "1", ")", 250)}) . 0`) },
  { name: "1,000 digits", input: () => main(`rate(${"7".repeat(1000)}) . 0`) },
  { name: "ten million digits", input: () => main(`rate(${"7".repeat(1e7)}) . 0`), refusal: "1000 digits" },
  { name: "1e999999999", input: () => main("rate(1e999999999) . 0"), refusal: "1000 digits" },
  { name: "endless squaring", input: () => `X(n) = a . X(n * n)\n${main("X(2)")}`, refusal: "1000 digits" },
  { name: "a text of 15 MB", input: () => `${"# comment\n".repeat(1.5e6)}${main("0")}` },
  { name: "a text of 90 MB", input: () => main(`${"a . ".repeat(2.25e7)}0`), refusal: "16 MB" },
  { name: "a million mistakes", input: () => "P = . \n".repeat(1e6), refusal: "expected" },
  {
    name: "a counter of a million states",
    input: () => `X(n) = when(n < 999999) a . X(n + 1)\n${main("X(0)")}`,
  },
  { name: "a counter without a bound", input: () => COUNTER, refusal: "has no bound" },
  { name: "an endless counter", input: () => GUARDED_COUNTER, refusal: "`n` of `X` may have no bound" },
  {
    name: "an endless queue behind a coin",
    input: () =>
      `Q(n) = rate(1) . {1/2: Q(max(n + 1, 1)), 1/2: Q(n)} + when(n > 0) rate(2) . Q(n - 1)\n${main("Q(0)")}`,
    refusal: "`n` of `Q` may have no bound",
  },
  {
    name: "an endless queue with partners",
    input: () =>
      `Q(n) = put . Q(n + 1) + when(n > 0) get . Q(n - 1)\nIn = rate(1) . put . In\nOut = get . rate(2) . Out
      ${main("hide {put, get} in (In ||| Out) |[put, get]| Q(0)")}`,
    refusal: "`n` of `Q` may have no bound",
  },
  {
    name: "a product of 2^100 states",
    input: () => main(list(100, (at) => `a${at} . 0`, " ||| ")),
    refusal: "the limit",
  },
  {
    name: "a step with 2^100 outcomes",
    input: () => main(list(100, () => "a . {1/2: b . 0, 1/2: 0}", " |[a]| ")),
    refusal: "transitions",
  },
  { name: "a file of a million states", input: () => ring(1e6) },
  {
    name: "a header that claims four billion states",
    input: () => "des (0,4000000000,4000000000)\n(0,a,3999999999)\n",
    refusal: "ends here, after 1 of",
  },
  { name: "gzip that unpacks to 95 MB", input: () => gzipSync(padded(95e6)) },
  {
    name: "gzip that unpacks to 10 GB",
    input: () => Buffer.concat(Array(1000).fill(gzipSync(padded(1e7)))),
    refusal: "unpacks to more than",
  },
  { name: "4 layers of gzip", input: () => packed(Buffer.from(ring(2)), 4) },
  { name: "1,000 layers of gzip", input: () => packed(Buffer.from(ring(2)), 1000), refusal: "packed more than" },
];

/** A command line under a cap of 2 GB of address space. */
export function capped(command) {
  return ["sh", "-c", 'ulimit -v 2000000 2>/dev/null; exec "$@"', "sh", ...command];
}
