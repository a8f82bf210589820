// Which two processes to show, as the text and the caret change.

import { same, type Two } from "../common/sides";
import type { Outline, QueryView, Relation } from "../generated/sojourn";

export type Pair = Two<string>;

/** The sides of so many queries are on the menu. */
const MOST_QUERIES = 300;

/** What there is to choose from. */
export interface Menu {
  outline: Outline;
  /** Everything that can be a side. */
  titles: string[];
}

/** What the page shows for a query: its pair, and its relation if it names one. */
export function choiceOf({ question }: QueryView): { pair: Pair; relation?: Relation } {
  switch (question.kind) {
    case "check":
      return { pair: question.pair };
    case "assert":
      return { pair: question.pair, relation: question.relation };
  }
}

function pairOf(query: QueryView | undefined): Pair | undefined {
  return query && choiceOf(query).pair;
}

/** The queries about a pair. */
export function queriesAbout({ queries }: Outline, pair: Pair | undefined): QueryView[] {
  return queries.filter((query) => same(pairOf(query), pair));
}

export function isPending({ results }: QueryView): boolean {
  return results === undefined;
}

/** Whether an error keeps the query from having results. */
export function isSpoilt({ results }: QueryView): boolean {
  return results?.length === 0;
}

export function menuOf(outline: Outline, others: Iterable<string>): Menu {
  const processes = outline.processes.filter(({ parameters }) => parameters.length === 0).map(({ name }) => name);
  const sides = outline.queries.slice(0, MOST_QUERIES).flatMap((query) => choiceOf(query).pair);
  return { outline, titles: [...new Set([...processes, ...sides, ...others])] };
}

export function hasErrors({ diagnostics }: Outline): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

export function queryOn({ queries }: Outline, line: number | undefined): QueryView | undefined {
  return queries.find(({ place }) => place && place.line === line);
}

/** The first query that has no error, or else the first two processes. */
function firstPair({ outline: { queries }, titles: [first, second] }: Menu): Pair | undefined {
  const query = queries.find((each) => !isSpoilt(each)) ?? queries[0];
  return pairOf(query) ?? (first === undefined ? undefined : [first, second ?? first]);
}

/** The pair to show under the new menu. A pair that a query named follows that query through an edit. */
export function follow(pair: Pair | undefined, before: Menu | undefined, after: Menu): Pair | undefined {
  const { queries } = after.outline;
  const isIt = (query: QueryView): boolean => same(pairOf(query), pair);
  if (!pair) return firstPair(after);
  if (queries.some(isIt) || (before && hasErrors(after.outline))) return pair;
  const position = before?.outline.queries.findIndex(isIt) ?? -1;
  if (position >= 0 && queries.length > 0) return pairOf(queries[position] ?? queries.at(-1));
  const hasFirstQuery = before?.outline.queries.length === 0 && queries.length > 0;
  return !hasFirstQuery && pair.every((title) => after.titles.includes(title)) ? pair : firstPair(after);
}
