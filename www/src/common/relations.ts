// How the page writes relations and verdicts.

import type { Comparison, Relation, Verdict } from "../generated/sojourn";

/** `ignores` goes on from the relation's name. */
export const RELATIONS: Record<Relation, { symbol: string; adjective: string; ignores: string }> = {
  strong: {
    symbol: "∼",
    adjective: "strongly bisimilar",
    ignores: "ignores only the names of states: each step is matched by one with the same label.",
  },
  weak: {
    symbol: "≈",
    adjective: "weakly bisimilar",
    ignores: "ignores hidden steps, but still matches delays one by one.",
  },
  eds: {
    symbol: "≈eds",
    adjective: "eds-bisimilar",
    ignores: "(expected-delay-summing) ignores hidden steps, and adds up the means of delays in a row.",
  },
  timed: {
    symbol: "≈t",
    adjective: "timed weakly bisimilar",
    ignores: "ignores hidden steps, and where a fixed delay is cut.",
  },
};

/** On a pair without any time, `timed` is Milner's weak bisimilarity. */
export function adjectiveOf(relation: Relation, result: Comparison | undefined): string {
  return result?.known_as ? "weakly bisimilar in Milner's sense" : RELATIONS[relation].adjective;
}

export const VERDICT_WORDS: Record<Verdict, string> = {
  equivalent: "yes",
  different: "no",
  undecided: "undecided",
  "not-applicable": "n/a",
};

export function isRelation(name: unknown): name is Relation {
  return typeof name === "string" && Object.hasOwn(RELATIONS, name);
}

export function isExact({ verdict }: Comparison): boolean {
  return verdict === "equivalent" || verdict === "different";
}

/** Where a claim for all values fails, as in `r = 1, s = 2`. */
export function valuationOf({ values }: Comparison): string | undefined {
  return values?.map(({ name, value }) => `${name} = ${value}`).join(", ");
}
