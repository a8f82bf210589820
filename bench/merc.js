// Sojourn beside MERC, on plain transition systems.

import { fail, run } from "../scripts/shell.js";
import { against, family, mb, measure, ms, race, scratch, sojourn, table } from "./tools.js";

const METHODS = {
  strong: ["strong", "strong-naive"],
  weak: ["weak", "weak-parallel", "weak-sigref", "weak-sigref-naive"],
};

export function plainSystems() {
  run([
    "cargo",
    "build",
    "--locked",
    "--release",
    "--manifest-path",
    "bench/merc/Cargo.toml",
    "--target-dir",
    "bench/merc/target",
  ]);
  const source = scratch("plain.soj", family("plain").definitions);
  const rows = ["Buffer", "Ring"].flatMap((name) => {
    const path = scratch(`${name}.aut`);
    const { states, transitions } = measure([sojourn, "compose", `${source}:${name}`, "-o", path, "--json"]).json;
    return Object.entries(METHODS).map(([relation, methods]) => {
      const peer = (/** @type {string} */ method) => ["bench/merc/target/release/merc-peer", path, method];
      const trials = methods.map((method) => ({ method, seconds: measure(peer(method)).json.seconds }));
      const [{ method }] = trials.sort((one, other) => one.seconds - other.seconds);
      const commands = [peer(method), [sojourn, "minimize", path, "-r", relation, "--json"]];
      const [theirs, ours] = race(commands, ({ json }) => json.seconds.minimize ?? json.seconds);
      const size = ours.json.states_after;
      if (size !== theirs.json.states) fail(`${name}, ${relation}: ${size} states, but MERC has ${theirs.json.states}`);
      const ratio = against(ours.json.seconds.minimize / theirs.json.seconds, 1);
      return [
        name,
        `${states} / ${transitions}`,
        relation,
        size,
        `${ms(theirs.json.seconds)} (${method})`,
        `${mb(theirs.bytes)} / ${mb(ours.bytes)}`,
        against(ours.bytes / theirs.bytes, 1.2),
        ratio,
      ];
    });
  });
  table("Against MERC", [
    [
      "System",
      "States / transitions",
      "Relation",
      "Quotient",
      "MERC's fastest",
      "Memory: MERC / Sojourn",
      "Memory (≤ 1.2)",
      "Time (≤ 1)",
    ],
    ...rows,
  ]);
}
