// How numbers are written, how classes are marked, and how a walk is sampled.

import { expect, test } from "@playwright/test";
import { randomLcg } from "d3-random";
import { Numerals } from "../www/src/common/numerals";
import { partsOf, runsOf } from "../www/src/common/typeset";
import { Marks } from "../www/src/graph/marks";
import { after, choicesIn } from "../www/src/session/walk";

function fraction(text) {
  const [numerator, denominator = "1"] = text.split("/");
  return { numerator, denominator };
}

/** As the core sends it. */
function numeral(text, rough, fine) {
  const exact = fraction(text);
  return { exact, size: exact.numerator / exact.denominator, rough, fine };
}

const typed = (decimals, fractions) =>
  new Numerals({ decimals: decimals.map(fraction), fractions: fractions.map(fraction) });

test("a number is written as it was typed, and a long one gets its rounded value", () => {
  const mixed = typed(["7/10", "1/100000"], ["1/2", "9/10"]);
  const short = ["7/10", "3/10", "1/2", "1/10", "1/3", "1/12500", "12"].map((text) => numeral(text));
  const long = [numeral("1234/567", "2.18"), numeral("9999999/10000019", "0.999998")];
  expect([...short, ...long].map((each) => mixed.brief(each)).join("; ")).toBe(
    "0.7; 0.3; 1/2; 1/10; 1/3; 0.00008; 12; ≈ 2.18; ≈ 0.999998",
  );
  expect(mixed.brief(numeral(`1/${"7".repeat(400)}`, "1.29e-400"))).toBe("≈ 1.29e-400");
  expect(mixed.within("`X(7/10, 1/2)` and `a7/10` at 7/10, but not 7/10… or 7/0")).toBe(
    "`X(0.7, 1/2)` and `a7/10` at 0.7, but not 7/10… or 7/0",
  );
  expect(mixed.within('"7/10" . X(7/10)')).toBe('"7/10" . X(0.7)');
  expect(mixed.inSentence({ exact: fraction("37/21"), about: "1.76" })).toBe("37/21 (≈\u00a01.76)");
  expect([
    mixed.inSentence({ exact: fraction("7/10") }),
    mixed.inSentence({ exact: fraction("1234/567"), about: "2.18" }),
  ]).toEqual(["0.7", "≈\u00a02.18"]);
  expect(typed([], []).brief(numeral("7/10"))).toBe("7/10");
  expect(typed(["3/10"], []).brief(numeral("6/5"))).toBe("1.2");
});

test("a rational function is cut into fractions and indices", () => {
  expect(partsOf("1/(2·λ), other ends")).toEqual([{ above: "1", below: "(2·λ)" }, { above: ", other ends" }]);
  const kinds = (name) => runsOf(name).map(({ kind, text }) => `${kind} ${text}`);
  expect(["p_loss", "fail_rate", "λ_a_b"].map(kinds)).toEqual([
    ["letter p", "index loss"],
    ["word fail_rate"],
    ["letter λ", "index a_b"],
  ]);
});

test("lone classes stay blank, no two classes look alike, and none of one step share a colour", () => {
  const sure = (ids) => ids.map((id) => [[id, numeral("1")]]);
  const upTo = (count) => [...Array(count).keys()];
  // Without care, every eleventh class would have the same colour.
  const step = [...upTo(14).map((at) => 11 * at), 300, 301];
  const marks = new Marks(sure([...upTo(160), ...upTo(160), 300, 302]), step);
  expect(marks.of(302)).toBeUndefined();
  expect(new Set(step.map((id) => marks.of(id).hue)).size).toBe(step.length);
  const looks = [...upTo(160), 300, 301]
    .map((id) => marks.of(id))
    .map(({ hue, path, isHollow }) => `${hue} ${path} ${isHollow}`);
  expect(new Set(looks).size).toBe(162);
});

test("a race is won by each outcome in proportion, after an exponential time", () => {
  const to = (id, probability) => ({ state: { id, name: id }, probability: numeral(probability), changes: [] });
  const rate = (label, targets) => ({
    arrow: { transition: { kind: "rate" }, number: numeral(label), hidden: [] },
    targets,
  });
  const moves = [rate("1", [to("a", "1/4")]), rate("3", [to("b", "1/4"), to("c", "1/2")])];
  const [race] = choicesIn({ state: { id: "0" }, starts: [], moves, race: [numeral("4"), numeral("1/4")] });
  expect(race.outcomes.map(({ probability }) => probability.size)).toEqual([1 / 4, 1 / 4, 1 / 2]);

  const random = randomLcg(0.1);
  const steps = Array.from({ length: 20_000 }, () => after([], race, undefined, random)[0]);
  const share = (holds) => steps.filter(holds).length / steps.length;
  for (const [id, wanted] of Object.entries({ a: 0.25, b: 0.25, c: 0.5 })) {
    expect(Math.abs(share(({ to }) => to.state.id === id) - wanted)).toBeLessThan(0.01);
  }
  for (const time of [0.1, 0.25, 1]) {
    expect(Math.abs(share(({ clock }) => clock > time) - Math.exp(-4 * time))).toBeLessThan(0.01);
  }
  expect(steps[0].expected).toBe(0.25);
});
