// A quiz: the questions of a text, and the reader's guesses. It has no DOM.

import { isExact } from "../common/relations";
import { same } from "../common/sides";
import type { Engine } from "../engine/engine";
import type { Comparison, Relation, Verdict } from "../generated/sojourn";
import { choiceOf, type Pair, queriesAbout } from "../session/pairs";
import type { Session } from "../session/session";

export interface Question {
  pair: Pair;
  relation: Relation;
  /** The constants for all values of which it asks, if any. */
  claim?: string[];
}

export interface Attempt {
  guess: Verdict;
  result: Comparison;
  /** Undefined if the question has no yes or no. */
  isRight: boolean | undefined;
  /** What the guess was about. */
  text: string;
  question: Question;
}

function isAbout({ pair, relation }: Question, shown: { pair: Pair | undefined; relation: Relation }): boolean {
  return same(pair, shown.pair) && relation === shown.relation;
}

/**
 * Each query once, with the `first` pair before all others. An `assert` is asked under its own relation, and since it
 * states its answer, the text that is given back has a `check` in its place.
 */
export async function questionsOf(
  engine: Engine,
  source: string,
  relation: Relation,
  first: Pair | undefined,
): Promise<{ text: string; questions: Question[] }> {
  const { queries } = await engine.ask("outline", source, "quick");
  const questions: Question[] = [];
  let [text, copied] = ["", 0];
  for (const query of queries) {
    const [question, { place }] = [{ relation, ...choiceOf(query), claim: query.claim }, query];
    const isRepeat = (other: Question): boolean =>
      isAbout(other, question) && String(other.claim) === String(query.claim);
    if (!questions.some(isRepeat)) questions.push(question);
    if (query.question.kind === "assert" && place) {
      text += `${source.slice(copied, place.start)}check ${question.pair.join(", ")}`;
      if (query.claim) text += ` for all ${query.claim.join(", ")}`;
      copied = place.end;
    }
  }
  const lead =
    first && (questions.find((each) => isAbout(each, { pair: first, relation })) ?? { pair: first, relation });
  return { text: text + source.slice(copied), questions: [...new Set(lead ? [lead, ...questions] : questions)] };
}

export class Quiz {
  readonly session: Session;
  readonly questions: Question[];
  readonly #attempts = new Map<number, Attempt>();
  #last = 0;

  /** Without questions, it asks about the pair that the session picks. */
  constructor(session: Session, questions: Question[]) {
    [this.session, this.questions] = [session, questions];
  }

  get count(): number {
    return Math.max(this.questions.length, 1);
  }

  /** That of the question on show. A pair that is none of the questions stands in for the last one that was. */
  get position(): number {
    const fits = this.questions.map((question) => isAbout(question, this.session));
    if (!fits[this.#last] && fits.includes(true)) this.#last = fits.indexOf(true);
    return this.#last;
  }

  /** What is asked now. */
  get question(): Question {
    const [listed, { pair, relation }] = [this.questions[this.position], this.session];
    return listed && isAbout(listed, this.session) ? listed : { pair: pair ?? ["…", "…"], relation };
  }

  /** The answer to it, once that is known. */
  get result(): Comparison | undefined {
    const [{ pair, relation, claim }, { menu, text, currentResult }] = [this.question, this.session];
    if (!claim) return currentResult;
    const queries = menu?.text === text ? queriesAbout(menu.outline, pair) : [];
    const query = queries.find((each) => String(each.claim) === String(claim));
    return query ? query.results?.find((result) => result.relation === relation) : undefined;
  }

  get attempt(): Attempt | undefined {
    return this.#attempts.get(this.position);
  }

  get isOver(): boolean {
    return this.#attempts.size >= this.count;
  }

  /** Whether the pair on show is still to be asked under another relation, which its explanation might tell. */
  get asksAgain(): boolean {
    return this.questions.some(({ pair }, position) => same(pair, this.session.pair) && !this.#attempts.has(position));
  }

  /** Of the guesses at questions that have a yes or no. */
  get score(): { right: number; of: number } {
    const marks = [...this.#attempts.values()].flatMap(({ isRight }) => isRight ?? []);
    return { right: marks.filter(Boolean).length, of: marks.length };
  }

  guess(guess: Verdict): void {
    const [{ result, question }, { text }] = [this, this.session];
    if (!result) return;
    this.#attempts.set(this.position, {
      guess,
      result,
      isRight: isExact(result) ? guess === result.verdict : undefined,
      text,
      question,
    });
  }

  isAboutWhatShows({ text, question }: Attempt): boolean {
    return text === this.session.text && isAbout(question, this.session);
  }

  /** Shows the first question that is still open. */
  next(): void {
    const question = this.questions.find((_, position) => !this.#attempts.has(position));
    if (question) {
      this.#last = this.questions.indexOf(question);
      this.session.choose(question.pair, question.relation);
    }
    this.session.lookAfresh("explain");
  }

  restart(): void {
    this.#attempts.clear();
    this.next();
  }
}
