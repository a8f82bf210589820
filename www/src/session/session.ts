// One reader's text, pair, relation and focus, and what the engine says about them. It has no DOM.

import { same } from "../common/sides";
import { capitalised, messageOf } from "../common/text";
import type { Engine } from "../engine/engine";
import type {
  Comparison,
  Patience,
  QueryView,
  Relation,
  SceneNews,
  SceneView,
  Subject,
  Verdict,
} from "../generated/sojourn";
import { anchored } from "../graph/pins";
import type { TabName } from "../share/outlook";
import type { Places } from "../share/places";
import type { View } from "../share/view";
import { Aside, type Symbols } from "./aside";
import { Chooser, type Demands } from "./chooser";
import { Diagnosis, MISTAKE } from "./diagnosis";
import { type Focus, focusOf, outlookOf, refocused, tabsFor, unselected } from "./focus";
import type { PointedPart } from "./formula";
import { afterEdit, currentMeasures, hasMeasures, type Measures, measure, steeredStates } from "./measures";
import {
  choiceOf,
  hasErrors,
  invitation,
  isPending,
  isSame,
  isSpoilt,
  type Menu,
  menuOf,
  type Pair,
  queriesAbout,
  queryOn,
  type Showing,
} from "./pairs";
import { isBusy, isStopped, type Phase, phaseAfter, type Trigger } from "./phase";
import { retraced } from "./retrace";
import { reusablePictures, type Scene, sceneOf, sketchTab, tabOf } from "./scene";
import { afterAny } from "./walk";

/** Work that ends this soon shows no progress. */
const QUIET_MILLISECONDS = 350;
/** Pictures wait this long for their evidence, so that quick work does not flicker. */
const SKETCH_MILLISECONDS = 200;
/** Likewise, an explanation waits this long for its classes. */
const PREVIEW_MILLISECONDS = 100;
/** The time between two steps of a walk that runs by itself. */
const WALK_MILLISECONDS = 700;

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
  /** Whether one model is shown by itself. It is then both sides of the pair. */
  isAlone = false;
  relation: Relation = "eds";
  focus: Focus = focusOf();
  places: Places | undefined;
  /** Whether the reader would like symbols in place of the constants. */
  wantsSymbols = false;

  /** From the latest text that the engine has read. */
  menu: Menu | undefined;
  /** The pair under all four relations. */
  verdicts: Comparison[] | undefined;
  /** The last good one. While the text has a mistake, it stays, dimmed. */
  scene: Scene | undefined;
  /** The last ones that have come, for the Measure tab or for Minimise. */
  measures: Measures | undefined;
  /** The last ones that have come. */
  symbols: Symbols | undefined;
  /** Why the scene is not that of the text. */
  trouble: string | undefined;
  /** The steps so far, while work goes on that the reader has to wait for. */
  steps: number | undefined;

  /** The text of the state that the reader points at, and the place in the text that the reader points at. */
  pointedPlaces: [number, number][] = [];
  pointedOffset: number | undefined;
  pointedPart: PointedPart | undefined;
  /** The line of the caret, if that may ask for the value of a formula. */
  caretLine: number | undefined;
  /** A part of the text that the editor is to select, once. */
  wantedRange: [number, number] | undefined;

  readonly engine: Engine;
  readonly #aside: Aside;
  readonly #measurer: Engine;
  readonly #onChange: () => void;
  /** Is aborted when the work under way is superseded. */
  #turn = new AbortController();
  /** What `verdicts` are about. */
  #subject: Subject | undefined;
  #chooser = new Chooser();
  #diagnosis = new Diagnosis();
  /** The text as it was opened. Its places name their states already. */
  #openedText = "";
  /** The verdict under which the selection was made. */
  #shownVerdict: Verdict | undefined;

  constructor(engine: Engine, onChange: () => void) {
    this.engine = engine;
    this.#aside = new Aside(engine.aside());
    this.#measurer = engine.aside();
    engine.onProgress = (steps) => this.steps !== undefined && this.update({ steps });
    this.#measurer.onProgress = engine.onProgress;
    this.#onChange = onChange;
  }

  get view(): View {
    const { text, pair, relation, places } = this;
    const [alone, symbols] = [(pair && this.isAlone) || undefined, this.wantsSymbols || undefined];
    return { text, pair, alone, relation, symbols, places, ...outlookOf(this.focus, this.scene !== undefined) };
  }

  /** The scene, unless it is still that of an earlier text or choice. */
  get currentScene(): Scene | undefined {
    const isUsable = !this.trouble || (this.scene?.sheet.kind === "sketch" && isStopped(this.phase));
    return isUsable && this.scene?.subject.text === this.text && this.#isChosen(this.scene) ? this.scene : undefined;
  }

  /** The verdict of the pair under the chosen relation, once it is known. */
  get result(): Comparison | undefined {
    return this.verdicts?.find(({ relation }) => relation === this.relation);
  }

  /** The same, unless it is still that of an earlier text or pair. */
  get currentResult(): Comparison | undefined {
    return this.#subject?.text === this.text && same(this.#subject.pair, this.pair) ? this.result : undefined;
  }

  /** While a game goes on, nothing may tell a verdict or a class. */
  get isPlaying(): boolean {
    const sheet = this.scene?.sheet;
    const isOver = sheet?.kind === "play" && (sheet.game?.turn.kind ?? "over") === "over";
    return this.focus.tab === "play" && !this.isAlone && !(isOver && this.scene?.focus.game === this.focus.game);
  }

  update(change: Partial<Session>): void {
    Object.assign(this, change);
    this.#onChange();
  }

  open(view: View, demands: Demands = {}): void {
    const { text, pair, alone = false, relation, symbols = false, places, files = [] } = view;
    for (const file of files) this.engine.addCarried(file);
    this.#aside.stop();
    [this.#chooser, this.#shownVerdict] = [new Chooser(demands, relation), undefined];
    [this.#subject, this.#diagnosis, this.#openedText] = [undefined, new Diagnosis(), text];
    Object.assign(this, {
      menu: undefined,
      verdicts: undefined,
      scene: undefined,
      measures: undefined,
      symbols: undefined,
      wantsSymbols: symbols,
      caretLine: undefined,
      trouble: undefined,
    });
    this.#restart({ text, pair, isAlone: alone, relation: relation ?? "eds", places, focus: focusOf(view) });
  }

  /** `line` is where the caret is. A selection outlives an edit that changes only numbers, but no way or game does. */
  edit(text: string, line?: number): void {
    const skeleton = (source: string): string => source.replace(/\d[\d./]*/g, "0");
    const { selection, named, trail, chosenValue } = this.focus;
    const isAlike = skeleton(text) === skeleton(this.text);
    const measuring = afterEdit(this.focus.measuring, this.text, text);
    const focus = { ...unselected(this.focus), measuring, ...(isAlike && { selection, named, trail, chosenValue }) };
    this.#chooser.caretLine = line;
    this.#restart({ text, focus, caretLine: line });
  }

  /** Shows the query on this line, if there is one. */
  visit(line: number): void {
    const query = this.menu?.text === this.text ? queryOn(this.menu.outline, line) : undefined;
    const caretLine = query?.value?.formula ? line : undefined;
    if (caretLine !== this.caretLine) this.update({ caretLine });
    if (!query) return;
    const { relation = this.relation, ...showing } = choiceOf(query);
    this.#choose(showing, relation);
  }

  choose(pair: Pair | undefined, relation = this.relation): void {
    this.#choose({ pair, isAlone: false }, relation);
  }

  chooseAlone(model: string, relation = this.relation): void {
    this.#choose({ pair: [model, model], isAlone: true }, relation);
  }

  /** The model with symbols numbers its states in its own way, so no selection carries over. */
  showSymbols(wantsSymbols: boolean): void {
    this.wantsSymbols = wantsSymbols;
    this.look(unselected(this.focus));
  }

  /** Shows one or two files that the engine has just read. */
  attach(first: string, second?: string): void {
    [this.#subject, this.#diagnosis] = [undefined, new Diagnosis()];
    this.#chooser.readerChose();
    const menu = this.menu && this.#menuOf(this.menu.text, this.menu.outline);
    this.#restart({ pair: [first, second ?? first], isAlone: !second, menu, verdicts: undefined, focus: focusOf() });
  }

  /** Whatever else the reader does pauses a walk that runs by itself. */
  look(change: Partial<Focus>): void {
    if (this.phase === "catching-up") this.engine.interrupt();
    const named = "selection" in change ? undefined : this.focus.named;
    this.focus = { ...this.focus, named, grow: undefined, isRunning: false, ...change };
    void this.#refresh("look");
  }

  /** Shows a tab as it opens. */
  lookAfresh(tab: TabName): void {
    const { walk, storedWalk } = this.focus;
    this.look({ ...unselected(this.focus), tab, walk, storedWalk });
  }

  /** Shows progress while the engine does something apart from the scene. */
  async during<T>(work: Promise<T>): Promise<T> {
    const onSlow = (): void => this.update({ steps: this.steps ?? 0, verdicts: this.#currentVerdicts() });
    const timer = setTimeout(onSlow, QUIET_MILLISECONDS);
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
    this.#aside.stop();
    this.focus = { ...this.focus, isRunning: false };
    const trouble = isSceneUnfinished ? "Stopped." : this.trouble;
    this.#on("stop", { trouble, steps: undefined, verdicts: this.#currentVerdicts() });
  }

  resume(): void {
    this.#restart({});
  }

  close(): void {
    this.#interrupt();
    this.engine.release();
    this.#measurer.release();
    this.#aside.close();
  }

  #isChosen({ subject, focus }: Scene): boolean {
    return same(subject.pair, this.pair) && subject.relation === this.relation && focus.tab === this.focus.tab;
  }

  /** Verdicts outlive their text only for the moment that new ones usually take. */
  #currentVerdicts(): Comparison[] | undefined {
    return this.currentResult && this.verdicts;
  }

  #choose(showing: Showing, relation: Relation): void {
    if (!isSame(showing, this)) {
      this.#chooser.readerChose();
      this.#restart({ ...showing, relation, verdicts: undefined, focus: refocused(this.focus) });
    } else if (relation !== this.relation) {
      this.#chooser.caretLine = undefined;
      this.#restart({ relation, focus: unselected(this.focus) });
    }
  }

  #menuOf(text: string, outline: Menu["outline"]): Menu {
    return menuOf(text, outline, [...this.engine.files.keys(), ...this.#chooser.pinnedIn(text, outline)]);
  }

  #interrupt(): void {
    this.#turn.abort();
    this.engine.interrupt();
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
      if (!signal.aborted) this.#refuse(`${capitalised(messageOf(error))}.`);
    }
    if (!signal.aborted) this.#on("done", { steps: undefined });
  }

  /** Only for a mistake in the text does the last scene stay, since the reader is likely to be typing. */
  #refuse(trouble: string): void {
    const stays = trouble === MISTAKE && this.scene !== undefined && this.#isChosen(this.scene);
    this.update({ trouble, verdicts: this.#currentVerdicts(), scene: stays ? this.scene : undefined });
  }

  /** Slow queries wait until the scene is there, unless it is theirs. Then only its pictures come first. */
  async #work(signal: AbortSignal): Promise<void> {
    const mayWait = !isStopped(this.phase);
    let menu = this.menu?.text === this.text ? this.menu : await this.#outline(signal, "quick");
    if (mayWait && this.#queriesOnShow(menu).some(isPending)) {
      await this.#sketch(signal, menu);
      menu = await this.#outline(signal, "all");
    }
    try {
      await this.#show(signal, menu);
    } finally {
      if (mayWait && !signal.aborted) this.#aside.follow(this);
    }
    signal.throwIfAborted();
    if (this.scene && !this.trouble && hasMeasures(this.scene)) {
      if (mayWait) this.#on("backlog");
      const earlier = this.measures;
      await this.#measure(signal, this.scene);
      // A new value may have other choices behind it, which a large model's picture lacks.
      if (this.focus.chosenValue && this.measures !== earlier) await this.#show(signal, menu);
    }
    if (this.focus.isRunning) this.#runOn(signal);
    else if (mayWait && menu.outline.queries.some(isPending)) {
      this.#on("backlog");
      await this.#outline(signal, "all");
    }
  }

  /** What fails here leaves the scene alone. */
  async #measure(signal: AbortSignal, scene: Scene): Promise<void> {
    if (currentMeasures(this)?.isDone) return;
    signal.addEventListener("abort", () => this.#measurer.interrupt());
    this.#measurer.mirror(this.engine, scene.subject.pair);
    const [constants, tell] = [this.menu?.outline.constants ?? [], (measures: Measures) => this.update({ measures })];
    await unless(signal, measure(this.#measurer, scene, constants, this.measures, signal, tell));
  }

  #queriesOnShow({ outline }: Menu): QueryView[] {
    return this.isAlone ? [] : queriesAbout(outline, this.pair);
  }

  /** Has the engine read the text, and picks what to show. */
  async #outline(signal: AbortSignal, patience: Patience): Promise<Menu> {
    const outline = await unless(signal, this.engine.ask("outline", this.text, patience));
    const menu = this.#menuOf(this.text, this.#aside.completed(this.text, outline));
    const {
      pair,
      isAlone,
      relation = this.relation,
    } = this.#chooser.next({ pair: this.pair, isAlone: this.isAlone }, this.relation, this.menu, menu);
    if (this.pair && !isSame({ pair, isAlone }, this)) this.focus = refocused(this.focus);
    else if (relation !== this.relation && this.menu) this.focus = unselected(this.focus);
    const verdicts = isAlone || queriesAbout(outline, pair).some(isPending) ? undefined : this.verdicts;
    this.update({ menu: this.#diagnosis.addedTo(menu), pair, isAlone, relation, verdicts });
    return menu;
  }

  /** Checks a pair that no query names as if one did. Gives the trouble if it cannot be built. */
  async #diagnose(signal: AbortSignal, pair: Pair): Promise<string | undefined> {
    const { text, relation } = this;
    const trouble = await unless(signal, this.#diagnosis.of({ text, pair, relation }, this.engine));
    if (this.menu) this.update({ menu: this.#diagnosis.addedTo(this.menu) });
    return trouble;
  }

  #accept(scene: Scene): void {
    const [named, selection] = (scene.sheet.kind === "explain" && scene.sheet.chosen) || [];
    if (named) this.focus = { ...this.focus, named, selection };
    const isEdited = scene.subject.text !== this.#openedText && scene.sheet.kind !== "minimise";
    const places = isEdited ? anchored(this.places, scene.panes, this.#chooser.formerTitles) : this.places;
    this.update({ scene, places, trouble: undefined });
  }

  /** Shows the pictures of a pair whose verdict is slow. If they cannot be had quickly, the verdict will say why. */
  async #sketch(signal: AbortSignal, { numerals }: Menu): Promise<void> {
    const { text, pair, relation, focus } = this;
    if (!pair) return;
    const subject = { text, pair, relation };
    const view = await unless(
      signal,
      this.engine.scene(subject, sketchTab(focus)).catch(() => undefined),
    );
    const setting = { subject, focus, numerals };
    if (view) this.update({ scene: sceneOf(setting, view, [undefined, undefined]), trouble: undefined });
  }

  async #show(signal: AbortSignal, menu: Menu): Promise<void> {
    const { text, pair, relation, isAlone, wantsSymbols: symbols } = this;
    const isBroken = hasErrors(menu.outline);
    if (
      !pair ||
      this.#queriesOnShow(menu).some(isSpoilt) ||
      (isBroken && !pair.every((title) => menu.titles.includes(title)))
    ) {
      return this.#refuse(isBroken ? MISTAKE : invitation(menu, this.engine.hasExercise));
    }
    const tabs = tabsFor(isAlone);
    if (!tabs.includes(this.focus.tab)) this.focus = { ...this.focus, tab: tabs[0] ?? "explain" };
    const isUnasked = !menu.outline.sections && this.#queriesOnShow(menu).every(({ claim }) => claim);
    const refusal = isUnasked ? await this.#diagnose(signal, pair) : undefined;
    if (refusal) return this.#refuse(isBroken ? MISTAKE : refusal);
    const known = this.#subject;
    const isSameSubject =
      known?.text === text && same(known.pair, pair) && known.relation === relation && known.symbols === symbols;
    const isKnown = isSameSubject && (isAlone || this.verdicts !== undefined);
    const subject = isKnown ? known : { text, pair, relation, symbols };
    if (isAlone) [this.#subject, this.verdicts] = [subject, undefined];
    if (isAlone && this.focus.storedWalk) {
      const walk = await unless(signal, retraced(this.focus, subject, this.engine, signal));
      this.focus = { ...this.focus, walk, storedWalk: undefined };
    }
    const setting = { subject, focus: this.focus, numerals: menu.numerals };
    const earlier = reusablePictures(this.scene, subject, this.focus);
    let sketching: ReturnType<typeof setTimeout> | undefined;
    const show = (view: SceneView, result?: Comparison): void => {
      if (!signal.aborted) this.#accept(sceneOf({ ...setting, result }, view, earlier));
    };
    const onNews = (news: SceneNews): void => {
      if ("sketch" in news) sketching = setTimeout(() => show(news.sketch), SKETCH_MILLISECONDS);
      else if ("preview" in news) {
        clearTimeout(sketching);
        sketching = setTimeout(() => show(news.preview, this.result), PREVIEW_MILLISECONDS);
      } else if (!signal.aborted) this.#acceptVerdicts(subject, news.verdicts);
    };
    try {
      const tab = tabOf(setting.focus, subject, earlier, steeredStates(this, subject), this.scene);
      const view = await unless(signal, this.engine.scene(subject, tab, isKnown || isAlone ? undefined : onNews));
      const { result } = this;
      this.#shownVerdict = result?.verdict;
      show(view, result);
    } finally {
      clearTimeout(sketching);
    }
  }

  /** A selection does not outlive the verdict that it was made under. The scene is then asked for anew. */
  #acceptVerdicts(subject: Subject, verdicts: Comparison[]): void {
    this.#subject = subject;
    this.update({ verdicts });
    const verdict = verdicts.find(({ relation }) => relation === subject.relation)?.verdict;
    const hasTurned = this.#shownVerdict !== undefined && this.#shownVerdict !== verdict;
    if (hasTurned && (this.focus.selection || this.focus.grow)) this.look(unselected(this.focus));
  }

  /** Takes the next step of a walk after a moment, or ends it where there is none. */
  #runOn(signal: AbortSignal): void {
    const sheet = this.scene?.sheet;
    const walk = sheet?.kind === "step" ? afterAny(this.focus.walk, sheet) : undefined;
    if (walk) setTimeout(() => signal.aborted || this.look({ walk, isRunning: true }), WALK_MILLISECONDS);
    else this.focus = { ...this.focus, isRunning: false };
  }
}
