// One reader's text, pair, relation and focus, and the engine's answers about them. It has no DOM.

import { same } from "../common/sides";
import { capitalised, messageOf } from "../common/text";
import { Engine } from "../engine/engine";
import type { Comparison, Relation, Selection, Subject } from "../generated/sojourn";
import { Layouts } from "../graph/layouts";
import { follow, hasErrors, type Menu, menuOf, type Pair, queryOn } from "./pairs";
import { type Focus, type Scene, sceneOf, startFocus, type Tools } from "./scene";

/** What a link or a draft keeps. */
export interface View {
  text: string;
  pair?: Pair;
  relation?: Relation;
  selection?: Selection;
}

/** Work that ends within this many milliseconds shows no progress. */
const PATIENCE = 350;

/** Settles as the promise does, unless the signal has come by then. */
async function unless<T>(signal: AbortSignal, promise: Promise<T>): Promise<T> {
  const value = await promise;
  signal.throwIfAborted();
  return value;
}

export class Session {
  text = "";
  pair: Pair | undefined;
  relation: Relation = "eds";
  focus: Focus = startFocus();

  /** From the latest text that the engine has read. */
  menu: (Menu & { text: string }) | undefined;
  /** The pair under all four relations. */
  verdicts: Comparison[] | undefined;
  /** The last good one. */
  scene: Scene | undefined;
  /** Why the scene is not that of the text. */
  trouble: string | undefined;
  /** The steps so far, while work goes on that the reader has to wait for. */
  steps: number | undefined;
  isBusy = false;
  isStopped = false;

  /** The text of the state that the reader points at, and the place in the text that the reader points at. */
  pointedPlaces: [number, number][] = [];
  pointedOffset: number | undefined;

  readonly engine = new Engine((steps) => this.steps !== undefined && this.update({ steps }));
  readonly #layouts = new Layouts();
  readonly #onChange: () => void;
  #turn = new AbortController();
  #subject: Subject | undefined;
  #caretLine: number | undefined;
  /** Sides that an embed names, and that the text need not mention. */
  #pinned: string[] = [];
  #isCatchingUp = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get view(): View {
    return { text: this.text, pair: this.pair, relation: this.relation, selection: this.focus.selection };
  }

  update(change: Partial<Session>): void {
    Object.assign(this, change);
    this.#onChange();
  }

  open({ text, pair, relation = "eds", selection }: View, pinned: string[] = []): void {
    [this.#pinned, this.#caretLine] = [pinned, undefined];
    const focus = { ...startFocus(), selection };
    this.#restart({ text, pair, relation, focus, menu: undefined, verdicts: undefined, scene: undefined });
  }

  /** `line` is where the caret is. A selection outlives an edit that changes only numbers. */
  edit(text: string, line?: number): void {
    const skeleton = (source: string): string => source.replace(/\d[\d./]*/g, "0");
    const focus = skeleton(text) === skeleton(this.text) ? this.focus : this.#unselected();
    this.#caretLine = line;
    this.#restart({ text, focus });
  }

  /** Shows the query on this line, if there is one. */
  visit(line: number): void {
    const query = this.menu?.text === this.text ? queryOn(this.menu.analysis, line) : undefined;
    if (query) this.choose(query.pair, query.relation);
  }

  choose(pair: Pair | undefined, relation = this.relation): void {
    if (same(pair, this.pair) && relation === this.relation) return;
    this.#caretLine = undefined;
    const verdicts = same(pair, this.pair) ? this.verdicts : undefined;
    this.#restart({ pair, relation, verdicts, focus: this.#unselected() });
  }

  /** Shows a pair that names a file which the engine has just read. */
  attach(pair: Pair): void {
    [this.#subject, this.#caretLine] = [undefined, undefined];
    const menu = this.menu && { ...this.menu, ...this.#menuOf(this.menu.analysis) };
    this.#restart({ pair, menu, verdicts: undefined, focus: startFocus() });
  }

  look(change: Partial<Focus>): void {
    if (this.#isCatchingUp) this.engine.interrupt();
    this.focus = { ...this.focus, grow: undefined, ...change };
    void this.#refresh();
  }

  /** Shows progress while the engine does something apart from the scene. */
  async during<T>(work: Promise<T>): Promise<T> {
    const timer = setTimeout(() => this.update({ steps: this.steps ?? 0 }), PATIENCE);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      if (!this.isBusy) this.update({ steps: undefined });
    }
  }

  stop(): void {
    const trouble = this.#isCatchingUp || !this.isBusy ? this.trouble : "Stopped.";
    this.#interrupt();
    this.update({ trouble, isStopped: true, isBusy: false, steps: undefined });
  }

  resume(): void {
    this.#restart({});
  }

  close(): void {
    this.#interrupt();
    this.engine.release();
  }

  #unselected(): Focus {
    return { ...this.focus, selection: undefined, trail: [], grow: undefined };
  }

  #menuOf(analysis: Menu["analysis"]): Menu {
    return menuOf(analysis, [...this.engine.files.keys(), ...this.#pinned]);
  }

  #interrupt(): void {
    this.#turn.abort();
    this.engine.interrupt();
    this.#layouts.interrupt();
  }

  #restart(change: Partial<Session>): void {
    this.#interrupt();
    Object.assign(this, { isStopped: false, pointedPlaces: [], pointedOffset: undefined }, change);
    void this.#refresh();
  }

  /** Brings everything up to date. Each call supersedes the one before, whose answers are then dropped. */
  async #refresh(): Promise<void> {
    this.#turn.abort();
    this.#turn = new AbortController();
    this.#isCatchingUp = false;
    const { signal } = this.#turn;
    this.update({ isBusy: true });
    try {
      await unless(signal, this.during(this.#work(signal)));
    } catch (error) {
      if (!signal.aborted) this.trouble = `${capitalised(messageOf(error))}.`;
    }
    if (!signal.aborted) this.update({ isBusy: false, steps: undefined });
  }

  /** Slow queries wait until the scene is there, unless it is theirs. */
  async #work(signal: AbortSignal): Promise<void> {
    const pending = (): Pair[] =>
      this.isStopped ? [] : (this.menu?.analysis.queries ?? []).flatMap((query) => (query.results ? [] : [query.pair]));
    if (this.menu?.text !== this.text) await this.#analyse(signal, false);
    if (pending().some((pair) => same(pair, this.pair))) await this.#analyse(signal, true);
    await this.#show(signal);
    if (pending().length === 0) return;
    this.#isCatchingUp = true;
    await this.#analyse(signal, true);
  }

  async #analyse(signal: AbortSignal, patient: boolean): Promise<void> {
    const analysis = await unless(signal, this.engine.ask("analyse", this.text, patient));
    const menu = { ...this.#menuOf(analysis), text: this.text };
    const query = queryOn(analysis, this.#caretLine);
    const pair = query?.pair ?? follow(this.pair, this.menu, menu);
    this.#caretLine = undefined;
    if (this.pair && !same(pair, this.pair)) this.focus = this.#unselected();
    const isPending = analysis.queries.some((each) => !each.results && same(each.pair, pair));
    this.update({
      menu,
      pair,
      relation: query?.relation ?? this.relation,
      verdicts: isPending ? undefined : this.verdicts,
    });
  }

  async #show(signal: AbortSignal): Promise<void> {
    const { text, pair, relation, menu } = this;
    const isBroken = menu !== undefined && hasErrors(menu.analysis);
    const isSpoilt = menu?.analysis.queries.some((query) => same(query.pair, pair) && query.results?.length === 0);
    if (!pair || isSpoilt || (isBroken && !pair.every((title) => menu.titles.includes(title)))) {
      const trouble = isBroken ? "The text has a mistake." : "Define two processes, such as `P = a . b . 0`.";
      this.update({ trouble, verdicts: undefined, scene: isBroken ? this.scene : undefined });
      return;
    }
    const tools: Tools = {
      ask: (method, ...parameters) => unless(signal, this.engine.ask(method, ...parameters)),
      place: (diagram) => unless(signal, this.#layouts.of(diagram)),
      freshName: (title) => freshName(title, text),
    };
    let subject = this.#subject;
    if (!this.verdicts || subject?.text !== text || !same(subject.pair, pair) || subject.relation !== relation) {
      subject = { text, pair, relation };
      const verdicts = await tools.ask("verdicts", subject).catch((error: unknown) => {
        if (!signal.aborted) this.verdicts = undefined;
        throw error;
      });
      this.#subject = subject;
      this.update({ verdicts });
    }
    const result = this.verdicts?.find((each) => each.relation === relation);
    if (!result) return;
    if (this.scene && this.scene.result.verdict !== result.verdict) this.focus = this.#unselected();
    const scene = await unless(signal, sceneOf(tools, { subject, result, focus: this.focus }, this.scene));
    this.update({ scene, trouble: undefined });
  }
}

function freshName(title: string, text: string): string {
  const stem = `${/^[\p{L}_][\p{L}\p{N}_]*$/u.test(title) ? title : "Model"}Min`;
  let name = stem;
  for (let number = 2; text.includes(name); number++) name = stem + number;
  return name;
}
