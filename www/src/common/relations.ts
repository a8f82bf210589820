// How the page writes relations and verdicts.

import type { Comparison, Relation, Verdict } from "../generated/sojourn";

export const RELATIONS: Record<Relation, { symbol: string; adjective: string }> = {
  strong: { symbol: "∼", adjective: "strongly bisimilar" },
  weak: { symbol: "≈", adjective: "weakly bisimilar" },
  eds: { symbol: "≈eds", adjective: "eds-bisimilar" },
  timed: { symbol: "≈t", adjective: "timed weakly bisimilar" },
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
