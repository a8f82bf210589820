// What the page has open, where it came from, and the way back to what was open before.

import { messageOf } from "../common/text";
import type { Engine } from "../engine/engine";
import type { Diagnostic } from "../generated/sojourn";
import { Session } from "../session/session";
import { carried } from "../share/carrying";
import { type Draft, isWork, newDraft, type Recipe } from "../share/drafts";
import { decodeLink, isLink } from "../share/link";
import { Shelf } from "../share/shelf";
import { type CarriedFile, MOST_FILES, type View } from "../share/view";
import { draftName } from "./draft-name";
import type { Example, Gallery } from "./gallery";
import { amend, currentDraft, enter } from "./history";
import { readFiles } from "./opening";

/** What the page tells the reader, above everything else. */
export interface Message {
  text?: string;
  diagnostics?: Diagnostic[];
  /** The draft that was open before. */
  wayBack?: Draft;
}

/** A larger file is not kept in a draft, where it would take the room of what the reader types. */
const MOST_KEPT_BYTES = 200_000;

export class Desk {
  readonly session: Session;
  readonly gallery: Gallery;
  readonly shelf = new Shelf("sojourn.v1.draft.", "sojourn.v1.current");
  draft: Draft = newDraft("", { text: "" });
  message: Message | undefined;

  readonly #onChange: () => void;
  /** The view that was last kept, as JSON, without its long parts. */
  #kept = "";
  /** The engine's files as each draft has left them, since another draft may have others of the same names. */
  readonly #filesOf = new Map<string, Map<string, Blob>>();
  /** Those of the engine's files that a draft can keep. */
  readonly #small = new WeakMap<Blob, CarriedFile>();

  constructor(engine: Engine, gallery: Gallery, onChange: () => void) {
    this.session = new Session(engine, () => this.#onSessionChange());
    [this.gallery, this.#onChange] = [gallery, onChange];
  }

  /** Whether closing the tab would lose what the reader has typed. */
  get isAtRisk(): boolean {
    return this.shelf.unsaved.has(this.draft.id);
  }

  /** The session's view, with what only the draft knows. An exercise has an element, and a session, of its own. */
  get view(): View {
    const { view } = this.draft;
    if (view.exercise) return view;
    return {
      ...this.session.view,
      title: view.title,
      note: view.note,
      files: this.#filesWith(this.session.pair ?? []),
    };
  }

  /** The example that the draft began as, while its note still applies. */
  get example(): Example | undefined {
    return this.#exampleIn(this.draft.title, this.view);
  }

  /** The view's own title and note, or else its example's. */
  get description(): Pick<View, "title" | "note"> {
    const [own, { example }] = [this.draft.view, this];
    return { title: own.title ?? example?.title, note: own.note ?? example?.note };
  }

  nameOf(draft: Draft): string {
    return draftName(draft, this.#exampleIn(draft.title, draft.view) !== undefined);
  }

  describe(change: Pick<View, "title" | "note">): void {
    this.#keep({ view: { ...this.view, ...change } });
    this.#onChange();
  }

  keepRecipe(recipe: Recipe): void {
    this.#keep({ recipe });
  }

  async start(): Promise<void> {
    const [last, [first]] = [this.shelf.current() ?? this.shelf.all()[0], this.gallery.examples];
    if (last) this.draft = last;
    if (await this.#followEntry()) return;
    const { message } = this;
    if (last) this.#show(last);
    else if (first) this.#show(newDraft(first.title, first.view));
    // A bad address stays, so that the reader can mend it.
    if (!message) amend(this.draft.id, location.hash);
    this.tell(message);
  }

  tell(message: Message | undefined): void {
    this.message = message;
    this.#onChange();
  }

  open(title: string, view: View, fragment = ""): void {
    this.#enter(newDraft(title, view), fragment);
  }

  openExample({ title, view, address }: Example): void {
    this.open(title, view, address);
  }

  /** Opens the draft as it is now, which another tab may have changed. */
  switchTo({ id }: Draft): void {
    const draft = this.shelf.find(id);
    if (draft) this.#enter(draft, "");
    else this.tell({ text: "That draft has been deleted." });
  }

  discard(draft: Draft): void {
    this.shelf.discard(draft);
    if (this.message?.wayBack?.id === draft.id) this.tell(undefined);
  }

  /** After Back or Forward. */
  async followHistory(): Promise<void> {
    const [id, { message }] = [currentDraft(), this];
    if ((await this.#followEntry()) || this.message !== message || id === undefined || id !== currentDraft()) return;
    amend(this.draft.id, "");
    this.tell({ text: "The draft that was here has been deleted." });
  }

  /** A text goes into the editor. Another tool's model becomes a side, beside the last such model, or stands alone. */
  async openFiles(files: File[]): Promise<void> {
    const { session } = this;
    session.stop();
    // No example joins the models of a file.
    const earlier = session.menu?.outline.sections && !this.example ? session.text : undefined;
    const { texts, models, properties, diagnostics } = await readFiles(session, files, earlier);
    for (const [name, file] of session.engine.files)
      if (models.includes(name) && file.size <= MOST_KEPT_BYTES) this.#small.set(file, await carried(name, file));
    const [shown, said] = [texts.pop(), [] as string[]];
    this.message = undefined;
    const others = texts.map((text) => this.shelf.keep(newDraft(...text), { edited: true }));
    if (shown) this.open(...shown);
    else if (models.length > 0 && this.draft.view.exercise) this.open("Untitled", { text: "" });
    if (shown && texts.length > 0) {
      const where = others.some(({ saved }) => saved === 0) ? "This browser cannot keep" : "Under Drafts you find";
      said.push(`Opened ${shown[0]}. ${where} ${texts.map(([name]) => name).join(" and ")}.`);
    }
    if (models.length > 0) said.push(this.#attach(models));
    else if (!shown) session.resume();
    if (properties) session.look({ tab: "measure", measuring: { ...session.focus.measuring, properties } });
    const message = said.length > 0 ? { text: said.join(" ") } : (this.message as Message | undefined);
    this.tell(message || diagnostics.length > 0 ? { ...message, diagnostics } : undefined);
  }

  /** Its note is not about an opened file. */
  #exampleIn(title: string, { text, pair = ["", ""], files }: View): Example | undefined {
    const isFile = (name: string): boolean =>
      this.session.engine.files.has(name) || Boolean(files?.some((it) => it.name === name));
    return pair.some(isFile) ? undefined : this.gallery.exampleIn(title, text);
  }

  /** Shows the newest of the engine's files, and says so. */
  #attach(models: string[]): string {
    const [newest = "", before] = [
      ...new Set([...models.toReversed(), ...[...this.session.engine.files.keys()].reverse()]),
    ];
    this.session.attach(before ?? newest, before && newest);
    this.#keep({ view: { ...this.view, files: this.#filesWith([...models, ...(this.session.pair ?? [])]) } });
    const areKept = models.every((model) => this.draft.view.files?.some(({ name }) => name === model));
    const advice = before ? "" : " To compare it, choose a process, or open a second file.";
    return `Opened ${models.join(" and ")}${areKept ? "" : ", until the next reload"}.${advice}`;
  }

  /** The draft's files, and the small ones among those that are named. */
  #filesWith(names: string[]): CarriedFile[] | undefined {
    const { files } = this.draft.view;
    const named = [...this.session.engine.files].filter(([name]) => names.includes(name));
    const small = named.flatMap(([, file]) => this.#small.get(file) ?? []);
    if (small.every((file) => files?.some(({ name }) => name === file.name))) return files;
    return [...(files ?? []).filter(({ name }) => !names.includes(name)), ...small].slice(-MOST_FILES);
  }

  /** `fragment` is the address that opens the same again. Back leads to what was open before. */
  #enter(draft: Draft, fragment: string): void {
    enter(draft.id, fragment);
    this.#show(draft);
  }

  /** Opens what the current entry of the history stands for, and says whether there was anything. */
  async #followEntry(): Promise<boolean> {
    const fragment = location.hash;
    try {
      const example = this.gallery.exampleAt(fragment);
      const draft =
        this.shelf.find(currentDraft() ?? "") ??
        (example && newDraft(example.title, example.view)) ??
        (isLink(fragment) ? newDraft("Shared model", await decodeLink(fragment)) : undefined);
      if (!draft || location.hash !== fragment) return false;
      amend(draft.id, fragment);
      this.#show(draft);
      return true;
    } catch (error) {
      this.tell({ text: `${messageOf(error)} Your draft is unchanged.` });
      return false;
    }
  }

  #show(draft: Draft): void {
    const [left, { engine }] = [this.draft, this.session];
    const wayBack = left.edited && left.id !== draft.id ? this.shelf.find(left.id) : undefined;
    const text = this.isAtRisk ? "Your earlier text could not be saved." : "Your earlier text is kept under Drafts.";
    this.message = wayBack && { text, wayBack };
    this.#filesOf.set(left.id, new Map(engine.files));
    for (const [name, file] of this.#filesOf.get(draft.id) ?? [])
      if (engine.files.get(name) !== file) engine.addFile(name, file);
    for (const each of draft.view.files ?? []) this.#small.set(engine.addCarried(each), each);
    [this.draft, this.#kept] = [draft, ""];
    this.session.open(draft.view.exercise ? { text: "" } : { ...draft.view, files: undefined });
  }

  #onSessionChange(): void {
    const { view } = this;
    const short = JSON.stringify({ ...view, text: undefined, files: undefined, places: undefined });
    if (short !== this.#kept || isWork(this.draft, { ...this.draft, view })) this.#keep({ view });
    this.#kept = short;
    this.#onChange();
  }

  #keep(change: Partial<Draft>): void {
    const [wasAtRisk, before] = [this.isAtRisk, this.draft];
    this.draft = this.shelf.keep(before, change);
    // After an edit, the address that the draft began as no longer opens it.
    if (isWork(before, this.draft)) amend(this.draft.id, "");
    if (this.isAtRisk && !wasAtRisk) {
      this.message = { text: "This browser cannot save your text. Use Export to keep it as a file." };
    }
  }
}
