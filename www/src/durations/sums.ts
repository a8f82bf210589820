// Spells out how the delays of a path add up to its duration.

import type { PlayView } from "../generated/sojourn";

const MOST_SUMS = 3;

/** "1/2 + 1/3 = 5/6". A long sum counts its equal terms, as in "4 × 1/2 = 2". */
function spelt(terms: string[], total: string): string {
  if (terms.length === 1) return total;
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const grouped =
    terms.length <= 3 ? terms : [...counts].map(([term, count]) => (count > 1 ? `${count} × ${term}` : term));
  const shown = grouped.length > 5 ? [...grouped.slice(0, 2), "…", ...grouped.slice(-1)] : grouped;
  return `${shown.join(" + ")} = ${total}`;
}

/** The sums of one duration, or of all. */
function sumsOf({ lit: { paths } }: PlayView, duration: string | undefined): string[] {
  const chosen = paths.filter((path) => (duration ?? path.duration) === path.duration && path.duration !== "later");
  return [...new Set(chosen.flatMap((path) => path.sums.map((terms) => spelt(terms, path.duration))))];
}

/** As many of them as a legend has room for. */
export function briefSums(play: PlayView, duration: string | undefined): { sums: string[]; hasMore: boolean } {
  const all = sumsOf(play, duration);
  return all.length > MOST_SUMS ? { sums: all.slice(0, MOST_SUMS - 1), hasMore: true } : { sums: all, hasMore: false };
}
