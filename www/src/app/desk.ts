// What the page has open, where it came from, and the way back to what was open before.

import { messageOf } from "../common/text";
import { Engine } from "../engine/engine";
import type { Diagnostic } from "../generated/sojourn";
import { textOfFiles } from "../guarded/option-lines";
import { Session } from "../session/session";
import {
  type Draft,
  isEdit,
  lastDraft,
  leave,
  newDraft,
  type Recipe,
  revised,
  save,
  storedDraft,
} from "../share/drafts";
import { decodeLink, isLink } from "../share/link";
import { type View, withPlainLineEnds } from "../share/view";
import { draftName } from "./draft-name";
import { EXAMPLES, type Example, exampleAt, exampleIn } from "./gallery";
import { amend, currentDraft, enter } from "./history";

/** What the page tells the reader, above everything else. */
export interface Message {
  text?: string;
  diagnostics?: Diagnostic[];
  /** The draft that was open before. */
  wayBack?: Draft;
}

/** The engine's memory cannot hold more, let alone work on it. */
const MOST_FILE_BYTES = 500_000_000;

export class Desk {
  readonly session = new Session(new Engine(), () => this.#onSessionChange());
  draft: Draft = newDraft("", { text: "" });
  message: Message | undefined;

  readonly #onChange: () => void;
  #isUnsaved = false;
  /** The drafts that this tab has had open, for Back. The storage drops those that nobody has changed. */
  readonly #visited = new Map<string, Draft>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Whether closing the tab would lose what the reader has typed. */
  get isAtRisk(): boolean {
    return this.#isUnsaved && this.draft.edited;
  }

  /** The session's view, with what only the draft knows. An exercise has an element, and a session, of its own. */
  get view(): View {
    const { view } = this.draft;
    return view.exercise ? view : { ...this.session.view, title: view.title, note: view.note, files: view.files };
  }

  describe(change: Pick<View, "title" | "note">): void {
    this.#save({ ...this.view, ...change });
    this.#onChange();
  }

  keep(recipe: Recipe): void {
    this.draft = { ...this.draft, recipe, edited: true };
    this.#save(this.view);
  }

  async start(): Promise<void> {
    const [last, [first]] = [lastDraft(), EXAMPLES];
    if (last) this.draft = last;
    if (await this.followHistory()) return;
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

  open(title: string, view: View): void {
    this.switchTo(newDraft(title, view));
  }

  openExample({ title, view, address }: Example): void {
    this.switchTo(newDraft(title, view), address);
  }

  /** `fragment` is the address that opens the same again. Back leads to what was open before. */
  switchTo(draft: Draft, fragment = ""): void {
    // An untouched draft is dropped when it is left, so after a reload its entry needs an address of its own.
    const left = EXAMPLES.find(({ title }) => title === this.draft.title);
    if (left && !this.draft.edited && !location.hash) amend(this.draft.id, left.address);
    enter(draft.id, fragment);
    this.#show(draft);
  }

  /** Opens what the current entry of the history stands for, and says whether there was anything. */
  async followHistory(): Promise<boolean> {
    const [fragment, id] = [location.hash, currentDraft() ?? ""];
    try {
      const example = exampleAt(fragment);
      const draft =
        storedDraft(id) ??
        this.#visited.get(id) ??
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

  /** A text goes into the editor. Another tool's model becomes a side, beside the last such model, or stands alone. */
  async openFiles(files: File[]): Promise<void> {
    const { session } = this;
    const [diagnostics, models]: [Diagnostic[], string[]] = [[], []];
    const guarded: [string, string][] = [];
    let text: [string, View] | undefined;
    session.stop();
    for (const file of files) {
      try {
        if (file.size > MOST_FILE_BYTES) throw new Error("the file is larger than 500 MB, the limit in the browser");
        const opened = await session.during(session.engine.open(file.name, file));
        diagnostics.push(...opened.diagnostics);
        if (opened.text === undefined) {
          if (opened.diagnostics.every(({ severity }) => severity !== "error")) models.push(file.name);
        } else if (opened.guarded) {
          guarded.push([file.name, withPlainLineEnds(opened.text)]);
          text = [file.name, { text: await this.#besideEarlier(guarded) }];
        } else text = [file.name, { text: withPlainLineEnds(opened.text) }];
      } catch (error) {
        diagnostics.push({ severity: "error", file: file.name, message: messageOf(error) });
      }
    }
    this.message = undefined;
    if (text) this.open(...text);
    else if (models.length > 0 && this.draft.view.exercise) this.open("Untitled", { text: "" });
    const [newest, before] = [...new Set([...models.toReversed(), ...[...session.engine.files.keys()].reverse()])];
    if (models.length > 0 && newest) session.attach(before ?? newest, before && newest);
    else if (!text) session.resume();
    const alone = models.length > 0 && !before ? ` To compare it, choose a process, or open a second file.` : "";
    const said =
      models.length > 0 ? { text: `Opened ${models.join(" and ")}, until the next reload.${alone}` } : this.message;
    this.tell(said || diagnostics.length > 0 ? { ...(said ?? {}), diagnostics } : undefined);
  }

  /** Models in PRISM's language or in JANI share one text, in which they are compared. No example joins them. */
  async #besideEarlier(files: [string, string][]): Promise<string> {
    const { text, menu } = this.session;
    return textOfFiles(files, menu?.outline.sections && !exampleIn(this.draft.title, text) ? text : undefined);
  }

  #show(draft: Draft): void {
    const left = this.draft;
    if (left.id !== draft.id) leave(left);
    this.#visited.set(left.id, { ...left, saved: 0 });
    const wayBack = left.edited && left.id !== draft.id ? left : undefined;
    const kept = this.#isUnsaved ? "Your earlier text could not be saved." : "Your earlier text is kept under Drafts.";
    this.message = wayBack ? { text: kept, wayBack } : undefined;
    this.draft = draft;
    this.#entitle();
    this.session.open(draft.view.exercise ? { text: "" } : draft.view);
  }

  #entitle(): void {
    document.title = `${draftName(this.draft)} – Sojourn`;
  }

  #onSessionChange(): void {
    const [{ view }, before] = [this, this.draft.view];
    const parts = ["text", "pair", "alone", "relation", "selection", "measure", "symbols", "places"] as const;
    if (this.draft.saved === 0 || parts.some((part) => view[part] !== before[part])) this.#save(view);
    this.#onChange();
  }

  #save(view: View): void {
    const [wasAtRisk, before] = [this.isAtRisk, this.draft];
    this.draft = revised(before, view);
    this.#isUnsaved = !save(this.draft);
    // After an edit, the address that the draft began as no longer opens it.
    const isChanged = isEdit(before.view, view);
    if (isChanged || this.draft.id !== before.id) amend(this.draft.id, isChanged ? "" : location.hash);
    this.#entitle();
    if (this.isAtRisk && !wasAtRisk) {
      this.message = { text: "This browser cannot save your text. Use Export to keep it as a file." };
    }
  }
}
