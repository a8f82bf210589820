// Picks what to show for each new text: the query under the caret, the reader's own choice, or what the text is about.

import { item } from "../common/lists";
import type { Outline, Relation } from "../generated/sojourn";
import {
  choiceOf,
  follow,
  hasErrors,
  isSame,
  type Menu,
  type Pair,
  queriesAbout,
  queryOn,
  type Showing,
  suggestion,
} from "./pairs";

/** What an embed asks for beside its text. */
export interface Demands {
  /** Models that it names, and that the text need not mention. */
  pinned?: string[];
  /** The text that they are meant for. In another, they count only while it has their processes. */
  source?: string;
  /** Whether even a text with one model is about a comparison. */
  mustCompare?: boolean;
}

/** In a term, the words with a capital that are no actions. */
const PROCESS_NAMES = /(?<![\p{L}\p{N}_])\p{Lu}[\p{L}\p{N}_']*(?![\p{L}\p{N}_']|\s*\.)/gu;

/** A chooser lasts as long as one text is open. */
export class Chooser {
  readonly demands: Demands;
  /** Where the reader has just typed. */
  caretLine: number | undefined;
  /** Whether the reader picked what is on show. Until then it follows the text. */
  #isChosen = true;

  /** The last menu of a text without errors. */
  #sound: Menu | undefined;
  /** For each title that an edit has brought, those that it had before. */
  readonly formerTitles = new Map<string, string[]>();

  /** Whether the text was opened with a relation. */
  readonly #hasRelation: boolean;

  constructor(demands: Demands = {}, relation?: Relation) {
    [this.demands, this.#hasRelation] = [demands, relation !== undefined];
  }

  pinnedIn(text: string, { processes }: Outline): string[] {
    const { pinned = [], source = text } = this.demands;
    const isDefined = (name: string): boolean => processes.some((process) => process.name === name);
    return pinned.filter((title) => text === source || (title.match(PROCESS_NAMES) ?? []).every(isDefined));
  }

  readerChose(): void {
    [this.#isChosen, this.caretLine] = [true, undefined];
  }

  /** The new title of each that has gone since the last text without errors, if as many have come. */
  #renamings(menu: Menu): Map<string, string> {
    if (hasErrors(menu.outline)) return new Map();
    const [before, after] = [this.#sound?.titles ?? [], menu.titles];
    const [gone, come] = [before.filter((it) => !after.includes(it)), after.filter((it) => !before.includes(it))];
    const renamed = new Map(gone.length === come.length ? gone.map((title, at) => [title, item(come, at)]) : []);
    for (const [old, now] of renamed) this.formerTitles.set(now, [old, ...(this.formerTitles.get(old) ?? [])]);
    this.#sound = menu;
    return renamed;
  }

  /** `before` is absent for a text that has just been opened. */
  next(showing: Showing, relation: Relation, before: Menu | undefined, after: Menu): Showing & { relation?: Relation } {
    const renamed = this.#renamings(after);
    const query = queryOn(after.outline, this.caretLine);
    this.caretLine = undefined;
    if (query) return choiceOf(query);
    if (before?.text === after.text) return showing;
    const suggested = suggestion(after, this.demands.mustCompare ?? false);
    // Where many titles have changed at once, it is rather another text.
    const pair = showing.pair?.map((title) => (renamed.size === 1 && renamed.get(title)) || title) as Pair | undefined;
    const kept =
      follow(showing, this.#isChosen, before, after) ?? follow({ ...showing, pair }, this.#isChosen, before, after);
    // A stored view does not say who chose it. Nobody did if the text suggests it, or if it is a model against itself.
    const isObvious = isSame(showing, suggested) || (!showing.isAlone && showing.pair?.[0] === showing.pair?.[1]);
    if (!kept || (!before && isObvious && !this.demands.pinned)) this.#isChosen = false;
    const next = kept ?? suggested;
    return { ...next, relation: before || !this.#hasRelation ? asserted(next, relation, before, after) : undefined };
  }
}

/** The relation of a new `assert` about the pair, unless a query about it has the `current` one or all four. */
function asserted({ pair }: Showing, current: Relation, before: Menu | undefined, after: Menu): Relation | undefined {
  const named = (menu: Menu | undefined): (Relation | undefined)[] =>
    menu ? queriesAbout(menu.outline, pair).map((query) => choiceOf(query).relation) : [];
  const [old, now] = [named(before), named(after)];
  return now.includes(undefined) || now.includes(current) || String(old) === String(now) ? undefined : now[0];
}
