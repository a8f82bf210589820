// What <sojourn-check> and <sojourn-exercise> have in common: they live in another's page, start from its text, keep the
// reader's edits, and tell the page what happens. See docs/embedding.md.

import {
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
  unsafeCSS,
} from "lit";
import { ALL_REGIONS, type Region } from "../common/regions";
import { messageOf } from "../common/text";
import { diagnosticList } from "../editor/diagnostics";
import "../editor/source-view";
import { Engine } from "../engine/engine";
import type { Diagnostic } from "../generated/sojourn";
import "../results/results-view";
import { isBusy } from "../session/phase";
import { Session } from "../session/session";
import type { Draft } from "../share/drafts";
import { Edits, pageAddress } from "../share/edits";
import { attempt } from "../share/shelf";
import { type View, withPlainLineEnds } from "../share/view";
import { type Attribute, heightIn, Refusal, regionsIn } from "./attributes";
import { enqueue, reportWork, type Unseen, withdraw } from "./background";
import styles from "./embed.css?inline";
import { haveSameText, mangling, ownText } from "./own-text";

/** How an element begins. Nothing has changed yet, since a later load may overtake this one. */
export interface Opening {
  /** What the reader starts from. A reset brings its text back. */
  start: View;
  open: () => void;
}

/** The source that is open, the settings that it was opened under, as JSON, and what the reader has made of it. */
interface Origin {
  source: string;
  settings: string;
  start: View;
  edits: Edits;
}

/** Hosts turn slides and open searches on these. */
const KEY_EVENTS = ["keydown", "keypress", "keyup"];

export abstract class Guest extends LitElement {
  static override styles = unsafeCSS(styles);
  static override properties: PropertyDeclarations = {
    src: {},
    height: {},
    show: {},
    text: { attribute: false, noAccessor: true },
  };
  declare src: Attribute;
  declare height: Attribute;
  declare show: Attribute;
  /** What is wrong with the fenced block that the element stands for. */
  fault: string | undefined;

  protected readonly session = new Session(new Engine(), () => this.#onSessionChange());
  /** What `show` asks for. */
  protected shown: ReadonlySet<Region> = ALL_REGIONS;
  /** The editor loads only then. */
  protected isSeen = false;

  readonly #mutations = new MutationObserver(() => void this.#load());
  readonly #sightings = new IntersectionObserver((all) => all.some((each) => each.isIntersecting) && this.#onSight(), {
    rootMargin: "200px",
  });
  readonly #unseen: Unseen = { start: () => this.#start(), interrupt: () => this.#interrupt() };
  #isStarted = false;
  #loads = 0;
  #isLoading = false;
  #diagnostics: Diagnostic[] = [];
  #hasHeight = false;
  #origin: Origin | undefined;
  /** A text that a script has set, until it is open. */
  #assigned: string | undefined;
  /** The text that the page was last told of. */
  #reported = "";
  /** The view that was last kept, as JSON. Undefined until the reader does something. */
  #kept: string | undefined;
  /** The text before the last reset. */
  #dropped: string | undefined;

  constructor() {
    super();
    for (const type of KEY_EVENTS) this.addEventListener(type, (event) => event.stopPropagation());
    for (const type of ["click", "input", "pointerdown", "keydown"])
      this.addEventListener(type, () => (this.#kept ??= ""), true);
    // A finger that drags a state or a slider would be a swipe to the next slide.
    this.addEventListener("pointerdown", (event) => event.pointerType === "touch" && event.stopPropagation());
  }

  /** The text as it stands now, with the reader's edits. */
  get text(): string {
    return this.#assigned ?? (this.#origin ? this.session.text : this.textBeforeStart());
  }

  set text(text: string) {
    this.#assigned = withPlainLineEnds(String(text ?? ""));
    void this.#load();
  }

  /** Drops the reader's edits, who can undo that. */
  reset(): void {
    if (!this.#origin || this.session.text === this.#origin.start.text) return;
    this.#dropped = this.session.text;
    this.session.edit(this.#origin.start.text);
  }

  /** The properties whose change opens the text anew. */
  protected abstract readonly settings: string[];
  /** Whether the reader can change the text. */
  protected abstract get isEditable(): boolean;
  protected abstract textBeforeStart(): string;
  /** Throws an error for the page's author. `own` is what the reader has changed. */
  protected abstract prepare(source: string, own: Partial<View>): Promise<Opening>;
  protected abstract content(): TemplateResult;
  /** What stands in the last line. */
  protected abstract footer(): unknown;

  protected tell(type: "sojourn-change" | "sojourn-result", detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  protected get isOpen(): boolean {
    return this.#origin !== undefined && !this.#isLoading && this.#diagnostics.length === 0;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#sightings.observe(this);
    this.#mutations.observe(this, { childList: true, characterData: true, subtree: true });
    enqueue(this.#unseen);
    // The `<pre>` is there for Markdown, and would bring the host's look for code.
    const wrapper = this.parentElement;
    const holdsNoMore = wrapper?.childElementCount === 1 && haveSameText(wrapper, this);
    if (wrapper?.matches("pre:not([hidden])") && holdsNoMore) wrapper.style.display = "contents";
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#sightings.disconnect();
    this.#mutations.disconnect();
    this.#interrupt();
    withdraw(this.#unseen);
  }

  protected override willUpdate(changes: PropertyValues): void {
    if (["src", ...this.settings].some((name) => changes.has(name))) void this.#load();
    else if (changes.has("height") || changes.has("show")) this.#restyle();
    if (!this.hasUpdated) this.#restyle();
  }

  protected override render(): TemplateResult {
    const isRefused = this.#diagnostics.length > 0;
    const content = isRefused
      ? html`<div role="alert">${diagnosticList(this.#diagnostics)}</div>`
      : this.#origin
        ? html`${this.content()}${this.#lastLine()}`
        : html`<div class="waiting"></div>`;
    // A stray `<` can take the end tag with it, and then the rest of the page lies inside the element.
    const swallowed = isRefused && this.childElementCount > 0 && !this.hasAttribute("secret");
    return html`<div class="sojourn ${this.#hasHeight ? "fixed" : ""}">${content}</div>${swallowed ? html`<slot></slot>` : nothing}`;
  }

  #lastLine(): TemplateResult | typeof nothing {
    const [footer, start] = [this.footer(), this.#origin?.start.text];
    if (!footer && !this.isEditable) return nothing;
    const button = (name: string, action: () => void): TemplateResult =>
      html`<button class="quiet" @click=${action}>${name}</button>`;
    const [dropped, isEdited] = [this.#dropped, Boolean(start) && this.session.text !== start];
    const state = html`<span class="muted">${this.#origin?.edits.hasFailed ? "Edited, but this browser cannot keep it." : "Edited."}</span>`;
    // It is one button in both roles, so that it keeps the keyboard.
    const [name, action] = isEdited
      ? ["Reset the text", () => this.reset()]
      : ["Undo the reset", () => this.session.edit(dropped ?? "")];
    const canChange = this.isEditable && (isEdited || dropped !== undefined);
    const other = this.#origin?.edits.others.find(({ view }) => view.text !== start && view.text !== this.session.text);
    return html`<div class="last-line row">
      ${this.isEditable && isEdited ? state : nothing}${canChange ? button(name, action) : nothing}
      ${other && this.isEditable ? button("Show the text from another tab", () => this.#turnTo(other)) : nothing}
      <span class="end">${footer || nothing}</span>
    </div>`;
  }

  #turnTo(other: Draft): void {
    this.#origin?.edits.turnTo(other);
    void this.#load();
  }

  #readLook(): void {
    const height = heightIn(this.height);
    if (height || this.#hasHeight) this.style.setProperty("--sojourn-height", height ?? null);
    [this.#hasHeight, this.shown] = [height !== undefined, regionsIn(this.show) ?? ALL_REGIONS];
  }

  /** Only a load shows an error, or takes one away. */
  #restyle(): void {
    try {
      this.#readLook();
      if (this.#diagnostics.length === 0) return;
    } catch {}
    void this.#load();
  }

  #onSight(): void {
    this.#sightings.disconnect();
    withdraw(this.#unseen);
    this.isSeen = true;
    if (this.#isStarted) this.#onSessionChange();
    else this.#start();
  }

  #start(): void {
    this.#isStarted = true;
    void this.#load();
  }

  #interrupt(): void {
    [this.#isStarted, this.#isLoading] = [false, false];
    this.#loads++;
    this.session.close();
  }

  async #load(): Promise<void> {
    if (!this.#isStarted) return;
    const load = ++this.#loads;
    this.#isLoading = true;
    reportWork(this.#unseen, true);
    try {
      if (this.fault) throw new Error(this.fault);
      this.#readLook();
      const source = await this.#source();
      const settings = JSON.stringify(this, this.settings);
      const known = this.#origin?.source === source ? this.#origin.edits : undefined;
      const edits =
        known ?? new Edits(pageAddress(this.closest(".reveal") !== null), source, this.#name(), this.isEditable);
      const { start, open } = await this.prepare(source, this.#ownView(edits.draft, settings));
      if (load !== this.#loads) return;
      const isFirst = !this.#origin;
      if (this.#origin?.source !== source) this.#dropped = undefined;
      [this.#origin, this.#diagnostics] = [{ source, settings, start, edits }, []];
      open();
      if (isFirst && this.#assigned === undefined) this.#reported = this.session.text;
      this.#assigned = undefined;
    } catch (error) {
      if (load !== this.#loads) return;
      // Typing interrupts the engine.
      if (error instanceof DOMException && error.name === "AbortError") return this.#load();
      this.#diagnostics =
        error instanceof Refusal ? error.diagnostics : [{ severity: "error", message: messageOf(error) }];
    }
    this.#isLoading = false;
    this.#onSessionChange();
  }

  async #source(): Promise<string> {
    if (this.src) return this.#fetch(this.src);
    const fault = mangling(this);
    if (fault) throw new Refusal([fault]);
    return ownText(this);
  }

  /** The core decodes the file, whatever its encoding. */
  async #fetch(address: string): Promise<string> {
    const response = await fetch(address).catch(() => undefined);
    if (!response?.ok)
      throw new Error(`\`${address}\` could not be fetched${response ? ` (status ${response.status})` : ""}`);
    const { text, diagnostics } = await this.session.engine.open(address, await response.blob());
    if (text !== undefined) return withPlainLineEnds(text);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    throw errors.length > 0 ? new Refusal(errors) : new Error("`src` must name a `.soj`, PRISM or JANI file");
  }

  /** Its id, or else its position among the elements of the page that have the same text. */
  #name(): string {
    if (this.id) return this.id;
    const [all, text] = [(this.getRootNode() as ParentNode).querySelectorAll<Guest>(this.localName), ownText(this)];
    return String([...all].filter((each) => each.src === this.src && ownText(each) === text).indexOf(this));
  }

  /** What the reader has typed outlives a change of the settings, and so do their places, unless those are the change. */
  #ownView({ title, view, edited }: Draft, settings: string): Partial<View> {
    if (this.#assigned !== undefined) return { text: this.#assigned };
    if (title === settings) return view;
    const [before, now] = [title || "{}", settings].map((json) => attempt(() => JSON.parse(json).places));
    return edited ? { text: view.text, ...(view.places && before === now && { places: view.places }) } : {};
  }

  #keep({ settings, start, edits }: Origin): void {
    const { view } = this.session;
    const json = JSON.stringify(view);
    if (json !== this.#kept) edits.keep(settings, view, start, this.isEditable);
    this.#kept = json;
  }

  #onSessionChange(): void {
    const [origin, { text, phase }] = [this.#origin, this.session];
    if (origin && !this.#isLoading && (this.#kept !== undefined || text !== this.#reported)) this.#keep(origin);
    if (origin && !this.#isLoading && text !== this.#reported) {
      this.#reported = text;
      this.tell("sojourn-change", { text });
    }
    if (this.#isStarted) reportWork(this.#unseen, this.#isLoading || (this.isOpen && isBusy(phase)));
    this.requestUpdate();
  }
}
