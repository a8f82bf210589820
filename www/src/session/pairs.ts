// Which two processes to show, or which one, as the text and the caret change.

import { Numerals } from "../common/numerals";
import { same, type Two } from "../common/sides";
import type { Diagnostic, Outline, QueryView, Relation } from "../generated/sojourn";

export type Pair = Two<string>;

/** What is on show. A model that stands alone is both sides of its pair. */
export interface Showing {
  pair: Pair | undefined;
  isAlone: boolean;
}

/** The sides of so many queries are on the menu. */
const MOST_QUERIES = 300;

/** What there is to choose from. */
export interface Menu {
  text: string;
  outline: Outline;
  numerals: Numerals;
  /** Everything that can be a side. */
  titles: string[];
}

export function isSame(one: Showing, other: Showing): boolean {
  return same(one.pair, other.pair) && one.isAlone === other.isAlone;
}

/** What the page shows for a query: its pair, and its relation if it names one. */
export function choiceOf({ question }: QueryView): { pair: Pair; isAlone: boolean; relation?: Relation } {
  switch (question.kind) {
    case "check":
      return { pair: question.pair, isAlone: false };
    case "assert":
      return { pair: question.pair, isAlone: false, relation: question.relation };
    case "property":
      return { pair: [question.process, question.process], isAlone: true };
  }
}

/** The pair that a query compares. */
function pairOf(query: QueryView | undefined): Pair | undefined {
  return query && !choiceOf(query).isAlone ? choiceOf(query).pair : undefined;
}

/** The queries about a pair. */
export function queriesAbout({ queries }: Outline, pair: Pair | undefined): QueryView[] {
  return queries.filter((query) => pair && same(pairOf(query), pair));
}

/** A claim for all values is never waited for. */
export function isPending({ results, claim }: QueryView): boolean {
  return results === undefined && !claim;
}

/** Whether an error keeps the query's pair from having verdicts. That of a claim may lie in its symbols alone. */
export function isSpoilt({ results, claim }: QueryView): boolean {
  return results?.length === 0 && !claim;
}

export function menuOf(text: string, outline: Outline, others: Iterable<string>): Menu {
  const processes = outline.processes.filter(({ parameters }) => parameters.length === 0).map(({ name }) => name);
  const sides = outline.queries.slice(0, MOST_QUERIES).flatMap((query) => choiceOf(query).pair);
  return { text, outline, numerals: new Numerals(outline), titles: [...new Set([...processes, ...sides, ...others])] };
}

/** The outline with those of these diagnostics that it lacks. */
export function withDiagnostics(outline: Outline, more: Diagnostic[]): Outline {
  const keyOf = (each: Diagnostic): string => `${"start" in each ? each.start : ""} ${each.message}`;
  const known = new Set(outline.diagnostics.map(keyOf));
  const news = more.filter((each) => !known.has(keyOf(each)));
  return news.length > 0 ? { ...outline, diagnostics: [...outline.diagnostics, ...news] } : outline;
}

export function hasErrors({ diagnostics }: Outline): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

export function queryOn({ queries }: Outline, line: number | undefined): QueryView | undefined {
  return queries.find(({ place }) => place && place.line === line);
}

/**
 * What a text is about: its first comparison that has no error, or else the model of its first property, or else the
 * models that it defines, without their pieces.
 * Where a comparison is expected, any two processes will do.
 */
export function suggestion({ outline: { queries, processes }, titles }: Menu, mustCompare: boolean): Showing {
  const comparisons = queries.filter(pairOf);
  const asked = comparisons.find((each) => !isSpoilt(each)) ?? comparisons[0] ?? (mustCompare ? undefined : queries[0]);
  if (asked) return { pair: choiceOf(asked).pair, isAlone: choiceOf(asked).isAlone };
  const models = mustCompare ? [] : processes.filter(({ outermost }) => outermost).map(({ name }) => name);
  const [first, second] = models.length > 0 ? models : titles;
  return { pair: first === undefined ? undefined : [first, second ?? first], isAlone: !second && !mustCompare };
}

/**
 * What to show under the new menu, or undefined if it is up to the text. A pair that a query named follows that query
 * through an edit. Anything else stays only if it was chosen.
 */
export function follow(
  showing: Showing,
  isChosen: boolean,
  before: Menu | undefined,
  after: Menu,
): Showing | undefined {
  const [{ pair, isAlone }, queries] = [showing, after.outline.queries.filter(pairOf)];
  const earlier = before?.outline.queries.filter(pairOf);
  const isIt = (query: QueryView): boolean => !isAlone && same(pairOf(query), pair);
  if (!pair) return undefined;
  if (queries.some(isIt) || hasErrors(after.outline)) return showing;
  const position = earlier?.findIndex(isIt) ?? -1;
  if (position >= 0 && queries.length > 0) return { pair: pairOf(queries[position] ?? queries.at(-1)), isAlone };
  const hasFirstQuery = earlier?.length === 0 && queries.length > 0;
  return isChosen && !hasFirstQuery && pair.every((title) => after.titles.includes(title)) ? showing : undefined;
}

/** What to tell a reader whose text has nothing to show. */
export function invitation({ outline: { processes } }: Menu, isAnswer: boolean): string {
  const [first] = processes;
  if (!first)
    return `Define a process, such as \`P = a . b . 0\`${isAnswer ? "" : ", or paste a PRISM or JANI model"}.`;
  return `Say where to start, as in \`Start = ${first.name}(${first.parameters.map(() => 0).join(", ")})\`.`;
}
