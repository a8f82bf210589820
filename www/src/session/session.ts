// One reader's text, pair, relation and focus, and what the engine says about them. It has no DOM.

import { same } from "../common/sides";
import { capitalised, messageOf } from "../common/text";
import type { Engine } from "../engine/engine";
import type { Comparison, Patience, Relation, Selection, Subject } from "../generated/sojourn";
import type { Layouts } from "../graph/layouts";
import {
  choiceOf,
  follow,
  hasErrors,
  isPending,
  isSpoilt,
  type Menu,
  menuOf,
  type Pair,
  queriesAbout,
  queryOn,
} from "./pairs";
import { isBusy, isStopped, type Phase, phaseAfter, type Trigger } from "./phase";
import { type Focus, reusablePanes, type Scene, sceneOf, startFocus, tabOf } from "./scene";

/** What a link or a draft keeps. */
export interface View {
  text: string;
  pair?: Pair;
  relation?: Relation;
  selection?: Selection;
}

/** Work that ends this soon shows no progress. */
const QUIET_MILLISECONDS = 350;

/** Settles as the promise does, unless the signal has come by then. */
async function unless<T>(signal: AbortSignal, promise: Promise<T>): Promise<T> {
  const value = await promise;
  signal.throwIfAborted();
  return value;
}

export class Session {
  phase: Phase = "idle";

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

  /** The text of the state that the reader points at, and the place in the text that the reader points at. */
  pointedPlaces: [number, number][] = [];
  pointedOffset: number | undefined;

  readonly engine: Engine;
  readonly #layouts: Layouts;
  readonly #onChange: () => void;
  /** Is aborted when the work under way is superseded. */
  #turn = new AbortController();
  /** What `verdicts` are about. */
  #subject: Subject | undefined;
  #caretLine: number | undefined;
  /** Sides that an embed names, and that the text need not mention. */
  #pinned: string[] = [];

  constructor(engine: Engine, layouts: Layouts, onChange: () => void) {
    this.engine = engine;
    this.#layouts = layouts;
    engine.onProgress = (steps) => this.steps !== undefined && this.update({ steps });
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
    const query = this.menu?.text === this.text ? queryOn(this.menu.outline, line) : undefined;
    if (!query) return;
    const { pair, relation } = choiceOf(query);
    this.choose(pair, relation);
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
    const menu = this.menu && { ...this.menu, ...this.#menuOf(this.menu.outline) };
    this.#restart({ pair, menu, verdicts: undefined, focus: startFocus() });
  }

  look(change: Partial<Focus>): void {
    if (this.phase === "catching-up") this.engine.interrupt();
    this.focus = { ...this.focus, grow: undefined, ...change };
    void this.#refresh("look");
  }

  /** Shows progress while the engine does something apart from the scene. */
  async during<T>(work: Promise<T>): Promise<T> {
    const timer = setTimeout(() => this.update({ steps: this.steps ?? 0 }), QUIET_MILLISECONDS);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      if (!isBusy(this.phase)) this.update({ steps: undefined });
    }
  }

  stop(): void {
    const isSceneUnfinished = this.phase === "working" || this.phase === "browsing";
    this.#interrupt();
    this.#on("stop", { trouble: isSceneUnfinished ? "Stopped." : this.trouble, steps: undefined });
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

  #menuOf(outline: Menu["outline"]): Menu {
    return menuOf(outline, [...this.engine.files.keys(), ...this.#pinned]);
  }

  #interrupt(): void {
    this.#turn.abort();
    this.engine.interrupt();
    this.#layouts.interrupt();
  }

  #on(trigger: Trigger, change: Partial<Session> = {}): void {
    this.update({ ...change, phase: phaseAfter(this.phase, trigger) });
  }

  #restart(change: Partial<Session>): void {
    this.#interrupt();
    Object.assign(this, { pointedPlaces: [], pointedOffset: undefined }, change);
    void this.#refresh("change");
  }

  /** Brings everything up to date. Each call supersedes the one before, whose results are then dropped. */
  async #refresh(trigger: Trigger): Promise<void> {
    this.#turn.abort();
    this.#turn = new AbortController();
    const { signal } = this.#turn;
    this.#on(trigger);
    try {
      await unless(signal, this.during(this.#work(signal)));
    } catch (error) {
      if (!signal.aborted) this.trouble = `${capitalised(messageOf(error))}.`;
    }
    if (!signal.aborted) this.#on("done", { steps: undefined });
  }

  /** Slow queries wait until the scene is there, unless it is theirs. */
  async #work(signal: AbortSignal): Promise<void> {
    const mayWait = !isStopped(this.phase);
    let menu = this.menu?.text === this.text ? this.menu : await this.#outline(signal, "quick");
    if (mayWait && queriesAbout(menu.outline, this.pair).some(isPending)) menu = await this.#outline(signal, "all");
    await this.#show(signal, menu);
    signal.throwIfAborted();
    if (mayWait && menu.outline.queries.some(isPending)) {
      this.#on("backlog");
      await this.#outline(signal, "all");
    }
  }

  /** Has the engine read the text, and picks the pair to show. */
  async #outline(signal: AbortSignal, patience: Patience): Promise<Menu> {
    const outline = await unless(signal, this.engine.ask("outline", this.text, patience));
    const menu = { ...this.#menuOf(outline), text: this.text };
    const query = queryOn(outline, this.#caretLine);
    const { pair, relation = this.relation } = query ? choiceOf(query) : { pair: follow(this.pair, this.menu, menu) };
    this.#caretLine = undefined;
    if (this.pair && !same(pair, this.pair)) this.focus = this.#unselected();
    const verdicts = queriesAbout(outline, pair).some(isPending) ? undefined : this.verdicts;
    this.update({ menu, pair, relation, verdicts });
    return menu;
  }

  async #show(signal: AbortSignal, { outline, titles }: Menu): Promise<void> {
    const { text, pair, relation } = this;
    const isBroken = hasErrors(outline);
    if (
      !pair ||
      queriesAbout(outline, pair).some(isSpoilt) ||
      (isBroken && !pair.every((title) => titles.includes(title)))
    ) {
      const trouble = isBroken ? "The text has a mistake." : "Define two processes, such as `P = a . b . 0`.";
      this.update({ trouble, verdicts: undefined, scene: isBroken ? this.scene : undefined });
      return;
    }
    const known = this.verdicts && this.#subject;
    const isKnown = known?.text === text && same(known.pair, pair) && known.relation === relation;
    const subject = isKnown ? known : { text, pair, relation };
    const [focus, earlier] = [this.focus, reusablePanes(this.scene, subject)];
    const onVerdicts = (verdicts: Comparison[]): void => {
      if (!signal.aborted) this.#acceptVerdicts(subject, verdicts);
    };
    try {
      const view = await unless(
        signal,
        this.engine.scene(subject, tabOf(focus, subject, earlier), isKnown ? undefined : onVerdicts),
      );
      const result = this.verdicts?.find((each) => each.relation === relation);
      if (!result) return;
      const scene = await unless(signal, sceneOf({ subject, result, focus }, view, earlier, this.#layouts));
      this.update({ scene, trouble: undefined });
    } catch (error) {
      // Verdicts of an earlier subject must not stand beside the error of this one.
      if (!signal.aborted && this.#subject !== subject) this.verdicts = undefined;
      throw error;
    }
  }

  /** A selection does not outlive the verdict that it was made under. The scene is then asked for anew. */
  #acceptVerdicts(subject: Subject, verdicts: Comparison[]): void {
    this.#subject = subject;
    this.update({ verdicts });
    const verdict = verdicts.find(({ relation }) => relation === subject.relation)?.verdict;
    const hasTurned = this.scene !== undefined && this.scene.result.verdict !== verdict;
    if (hasTurned && (this.focus.selection || this.focus.grow)) this.look(this.#unselected());
  }
}
