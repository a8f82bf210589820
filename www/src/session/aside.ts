// What a session asks about symbols in general. Its engine is in the second worker, so that no verdict or picture waits for it.

import { same } from "../common/sides";
import type { Engine } from "../engine/engine";
import type { Claims, Comparison, Outline, Relation, Subject, SymbolsView, Verdict } from "../generated/sojourn";
import { type Menu, type Pair, withDiagnostics } from "./pairs";

/** The symbols of a pair, and what they add to its verdict. */
export interface Symbols extends SymbolsView {
  subject: Subject;
  verdict: Verdict | undefined;
}

/** What is read and changed here of a session. */
interface Followed {
  text: string;
  pair: Pair | undefined;
  relation: Relation;
  menu: Menu | undefined;
  symbols: Symbols | undefined;
  result: Comparison | undefined;
  currentResult: Comparison | undefined;
  engine: Engine;
  update(change: { symbols?: Symbols; menu?: Menu }): void;
}

/** A larger file is not read a second time. */
const MOST_FILE_BYTES = 100_000;

/** The outline with the verdicts of its claims, and with their mistakes. */
function withClaims(outline: Outline, claims: Claims): Outline {
  return {
    ...withDiagnostics(outline, claims.diagnostics),
    queries: outline.queries.map((query, at) => (query.claim ? { ...query, results: claims.results[at] } : query)),
  };
}

/** Those that are about the pair on show. They may be of the text before the last edit, if its verdict was the same. */
export function symbolsOnShow({ symbols, pair, relation, result }: Followed): Symbols | undefined {
  if (!symbols || !same(symbols.subject.pair, pair)) return undefined;
  const isAlike = symbols.subject.relation === relation && symbols.verdict === result?.verdict;
  return isAlike ? symbols : { ...symbols, remark: undefined };
}

export class Aside {
  readonly #engine: Engine;
  /** What is being worked out, or has been. */
  #wish = "";
  #claims: (Claims & { text: string }) | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** An outline of this text, with all that is known of its claims. */
  completed(text: string, outline: Outline): Outline {
    return this.#claims?.text === text ? withClaims(outline, this.#claims) : outline;
  }

  stop(): void {
    this.#wish = "";
    this.#engine.interrupt();
  }

  close(): void {
    this.#wish = "";
    this.#engine.release();
  }

  /** Catches up with a session whose scene is there. What fails here is only left unsaid. */
  follow(session: Followed): void {
    const { text, pair, relation, menu, currentResult, engine } = session;
    const [subject, verdict] = [pair && { text, pair, relation }, currentResult?.verdict];
    const wish = JSON.stringify([subject, verdict]);
    if (wish === this.#wish || menu?.text !== text) return;
    this.stop();
    this.#wish = wish;
    const files = [...engine.files].filter(([name]) => pair?.includes(name));
    const hasSymbols =
      menu.outline.constants.length > 0 &&
      !menu.outline.sections &&
      files.every(([, { size }]) => size <= MOST_FILE_BYTES);
    const isWanted = (): boolean => this.#wish === wish && session.text === text;

    const remark = async (): Promise<void> => {
      // In an exercise they would give the solution away.
      if (subject && hasSymbols && !engine.hasExercise) {
        this.#engine.mirror(engine, subject.pair);
        const found = await this.#engine.ask("symbols", subject, verdict);
        if (isWanted()) session.update({ symbols: { ...found, subject, verdict } });
      } else if (session.symbols) session.update({ symbols: undefined });
    };
    const decideClaims = async (): Promise<void> => {
      if (this.#claims?.text === text || !menu.outline.queries.some(({ claim }) => claim)) return;
      this.#claims = { text, ...(await this.#engine.ask("claims", text)) };
      const { menu: now } = session;
      if (now?.text === text) session.update({ menu: { ...now, outline: this.completed(text, now.outline) } });
    };
    // Both are asked at once, so that no measure gets ahead of the claims.
    void Promise.allSettled([remark(), decideClaims()]);
  }
}
