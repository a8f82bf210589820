// Spells out how the delays of a path add up to its duration.

import { type Numerals, written } from "../common/numerals";
import type { Side } from "../common/sides";
import { isSum, type Written } from "../common/typeset";
import type { DuelView, Numeral } from "../generated/sojourn";

const MOST_SUMS = 3;

/** "1/2 + 1/3 = 5/6". A long sum counts its equal terms, as in "4 × 1/2 = 2". */
function spelt(terms: string[], total: string): string {
  if (terms.length === 1) return total;
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const times = ([term, count]: [string, number]): string =>
    count > 1 ? `${count} × ${isSum(term) ? `(${term})` : term}` : term;
  const grouped = terms.length <= 3 ? terms : [...counts].map(times);
  const shown = grouped.length > 5 ? [...grouped.slice(0, 2), "…", ...grouped.slice(-1)] : grouped;
  const sum = shown.join(" + ");
  if (sum === total) return total;
  return total.startsWith("≈") ? `${sum} ${total}` : `${sum} = ${total}`;
}

/** The sums of one duration, or of all in the order of the axis. */
function sumsOf(
  { plays, durations }: DuelView,
  side: Side,
  duration: string | undefined,
  numerals: Numerals,
): Written[] {
  const wanted = duration === undefined ? durations.map((each) => each.duration) : [duration];
  const chosen = wanted.flatMap((each) => plays[side].lit.paths.filter((path) => path.duration === each));
  const text = (numeral: Numeral): string => (numeral.function ? numerals.full(numeral) : numerals.exact(numeral));
  const sums = chosen.flatMap(({ sums, time }) =>
    time ? sums.map((terms) => written(spelt(terms.map(text), text(time)), time, ...terms)) : [],
  );
  return [...new Map(sums.map((sum) => [sum.text, sum])).values()];
}

/** As many of them as a legend has room for. */
export function briefSums(
  duel: DuelView,
  side: Side,
  duration: string | undefined,
  numerals: Numerals,
): { sums: Written[]; hasMore: boolean } {
  const all = sumsOf(duel, side, duration, numerals);
  return all.length > MOST_SUMS ? { sums: all.slice(0, MOST_SUMS - 1), hasMore: true } : { sums: all, hasMore: false };
}
