// Fuzzes the link decoder: `node fuzz/links.js SECONDS [SEED]`. The tests run a fixed number of the same trials.

import { deepStrictEqual, match, ok } from "node:assert";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { runnerImport } from "vite";
import { root } from "../scripts/shell.js";

const { decodeLink, encodeLink } = (await runnerImport(join(root, "www/src/share/link.ts"))).module;

const PIECES = ["", "A", "_", "%", "%20", "=", '"', "\\", "{", "]", "null", "1e999", "\ud800", "é", "\0", "#v1.", "."];
const VALUES = [
  null,
  -1,
  0,
  1.5,
  "",
  "eds",
  "0.1",
  "toString",
  [],
  ["P", "Q"],
  [0, 1],
  [1e30, -1],
  { states: ["0", "1"] },
];

/** @param {object} view */
const defined = (view) => JSON.parse(JSON.stringify(view));

/** Makes trials from a seed. Each throws unless a link gives its own view, a sound view, or a message. */
export function trials(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = (items) => items[below(items.length)];
  const changed = (text, at = below(text.length)) =>
    text.slice(0, at) + pick(PIECES) + text.slice(at + below(pick([2, 4, 400])));

  return async () => {
    const text = Array.from({ length: below(30) }, () => pick(PIECES)).join(" a . ");
    const view = {
      text,
      pair: ["P", text],
      relation: "weak",
      selection: below(2)
        ? { states: ["0", "1.2"], challenge: [1, below(9)] }
        : { names: ["P", text], challenge: [1, text] },
      places: [{ model: text, components: false, pane: [480, 400], pins: [[":0", text, below(99), -1.5]] }],
    };
    const link = await encodeLink(view);
    deepStrictEqual(defined(await decodeLink(link)), view);

    const json = String(inflateRawSync(Buffer.from(link.slice(4), "base64url")));
    for (const damaged of [changed(link), `#v1.${deflateRawSync(changed(json)).toString("base64url")}`]) {
      await decodeLink(damaged).then(
        (opened) => deepStrictEqual(defined(opened), view, damaged),
        (error) => match(error.message, /^This link /, damaged),
      );
    }
    const odd = {
      text,
      pair: pick(VALUES),
      relation: pick(VALUES),
      alone: pick([true, ...VALUES]),
      places: pick([
        pick(VALUES),
        [{ model: "P", pane: pick(VALUES), pins: [pick(VALUES), ["", "", pick(VALUES), 1e30]] }],
      ]),
      selection: pick([pick(VALUES), { states: pick(VALUES), challenge: pick(VALUES) }]),
    };
    const {
      pair = ["", ""],
      relation = "eds",
      places = [],
      selection: { states = ["", ""], challenge = [0, 0] } = {},
    } = await decodeLink(await encodeLink(odd));
    ok(relation === "eds" && [...pair, ...states].every((each) => typeof each === "string"), JSON.stringify(odd));
    ok(
      places.every(({ pane, pins }) => pane.every(Number.isFinite) && pins.length === 0),
      JSON.stringify(odd),
    );
    ok(
      challenge.every((each) => each >= 0 && each < 2 ** 32),
      JSON.stringify(odd),
    );
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [end, trial] = [Date.now() + 1000 * Number(process.argv[2] ?? 600), trials(Number(process.argv[3] ?? 1))];
  let count = 0;
  for (; Date.now() < end; count++) await trial();
  console.log(`${count} trials passed`);
}
