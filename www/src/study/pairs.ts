// Which two processes to show, as the text and the caret change.

import { same, type Two } from "../common/sides";
import type { Analysis, QueryView } from "../generated/sojourn";

export type Pair = Two<string>;

/** What there is to choose from. */
export interface Menu {
  analysis: Analysis;
  /** Everything that can be a side. */
  titles: string[];
}

export function menuOf(analysis: Analysis, others: Iterable<string>): Menu {
  const processes = analysis.processes.filter(({ parameters }) => parameters.length === 0).map(({ name }) => name);
  const sides = analysis.queries.slice(0, 300).flatMap(({ pair }) => pair);
  return { analysis, titles: [...new Set([...processes, ...sides, ...others])] };
}

export function hasErrors({ diagnostics }: Analysis): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

export function queryOn({ queries }: Analysis, line: number | undefined): QueryView | undefined {
  return queries.find(({ place }) => place && place.line === line);
}

/** The first query that has no error, or else the first two processes. */
function firstPair({ analysis: { queries }, titles: [first, second] }: Menu): Pair | undefined {
  const query = queries.find(({ results }) => results?.length !== 0) ?? queries[0];
  return query?.pair ?? (first === undefined ? undefined : [first, second ?? first]);
}

/** The pair to show under the new menu. A pair that a query named follows that query through an edit. */
export function follow(pair: Pair | undefined, before: Menu | undefined, after: Menu): Pair | undefined {
  const { queries } = after.analysis;
  const isIt = (query: QueryView): boolean => same(query.pair, pair);
  if (!pair) return firstPair(after);
  if (queries.some(isIt) || (before && hasErrors(after.analysis))) return pair;
  const position = before?.analysis.queries.findIndex(isIt) ?? -1;
  if (position >= 0 && queries.length > 0) return (queries[position] ?? queries.at(-1))?.pair;
  const hasFirstQuery = before?.analysis.queries.length === 0 && queries.length > 0;
  return !hasFirstQuery && pair.every((title) => after.titles.includes(title)) ? pair : firstPair(after);
}
