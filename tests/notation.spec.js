// How numbers are written, how classes are marked, and how a walk is sampled.

import { expect, test } from "@playwright/test";
import { randomLcg } from "d3-random";
import { partsOf, runsOf } from "../www/src/common/formula";
import { Numerals } from "../www/src/common/numerals";
import { Marks } from "../www/src/graph/marks";
import { after, choicesIn } from "../www/src/session/walk";

test("a number is written as it was typed, and a long one gets its approximate value", () => {
  const mixed = new Numerals({ decimals: ["7/10", "1/100000"], fractions: ["1/2", "9/10"] });
  const numbers = ["7/10", "3/10", "1/2", "1/10", "1/3", "1/12500", "12", "1234/567", "9999999/10000019"];
  expect(numbers.map((each) => mixed.brief(each)).join("; ")).toBe(
    "0.7; 0.3; 1/2; 1/10; 1/3; 0.00008; 12; ≈ 2.18; ≈ 0.999998",
  );
  expect(mixed.full("1234/567")).toBe("1234/567 ≈ 2.18");
  expect(mixed.full(`1/${"3".repeat(400)}`)).toBe("< 1e-290");
  expect(mixed.within("`X(7/10, 1/2)` and `a7/10` at 7/10, but not 7/10… or 7/0")).toBe(
    "`X(0.7, 1/2)` and `a7/10` at 0.7, but not 7/10… or 7/0",
  );
  expect(mixed.within('"7/10" . X(7/10)')).toBe('"7/10" . X(0.7)');
  expect(mixed.inSentence({ exact: "1234/567", about: "2.18" })).toBe("1234/567 (≈\u00a02.18)");
  expect([mixed.inSentence({ exact: "7/10" }), mixed.inSentence({ about: "2.18" })]).toEqual(["0.7", "≈\u00a02.18"]);
  expect(new Numerals({ decimals: [], fractions: [] }).brief("7/10")).toBe("7/10");
  expect(new Numerals({ decimals: ["3/10"], fractions: [] }).brief("6/5")).toBe("1.2");
});

test("a formula is cut into fractions and indices", () => {
  expect(partsOf("1/(2·λ), other ends")).toEqual([{ above: "1", below: "(2·λ)" }, { above: ", other ends" }]);
  const kinds = (name) => runsOf(name).map(({ kind, text }) => `${kind} ${text}`);
  expect(["p_loss", "fail_rate", "λ_a_b"].map(kinds)).toEqual([
    ["letter p", "index loss"],
    ["word fail_rate"],
    ["letter λ", "index a_b"],
  ]);
});

test("lone classes stay blank, no two classes look alike, and none of one step share a colour", () => {
  const sure = (ids) => ids.map((id) => [[id, "1"]]);
  const upTo = (count) => [...Array(count).keys()];
  // Without care, every eleventh class would have the same colour.
  const step = [...upTo(14).map((at) => 11 * at), 300, 301];
  const marks = new Marks(sure([...upTo(160), ...upTo(160), 300, 302]), sure(step));
  expect(marks.of(302)).toBeUndefined();
  expect(new Set(step.map((id) => marks.of(id).hue)).size).toBe(step.length);
  const looks = [...upTo(160), 300, 301]
    .map((id) => marks.of(id))
    .map(({ hue, path, isHollow }) => `${hue} ${path} ${isHollow}`);
  expect(new Set(looks).size).toBe(162);
});

test("a race is won by each outcome in proportion, after an exponential time", () => {
  const to = (id, probability) => ({ state: { id, name: id }, probability, changes: [] });
  const rate = (label, targets) => ({ arrow: { step: { kind: "rate" }, label, hidden: [] }, targets });
  const moves = [rate("1", [to("a", "1/4")]), rate("3", [to("b", "1/4"), to("c", "1/2")])];
  const [race] = choicesIn({ state: { id: "0" }, starts: [], moves, race: ["4", "1/4"] });
  expect(race.outcomes.map(({ probability }) => probability)).toEqual(["1/4", "1/4", "1/2"]);

  const random = randomLcg(0.1);
  const strides = Array.from({ length: 20_000 }, () => after([], race, undefined, random)[0]);
  const share = (holds) => strides.filter(holds).length / strides.length;
  for (const [id, wanted] of Object.entries({ a: 0.25, b: 0.25, c: 0.5 })) {
    expect(Math.abs(share(({ to }) => to.state.id === id) - wanted)).toBeLessThan(0.01);
  }
  for (const time of [0.1, 0.25, 1]) {
    expect(Math.abs(share(({ clock }) => clock > time) - Math.exp(-4 * time))).toBeLessThan(0.01);
  }
  expect(strides[0].expected).toBe(0.25);
});
