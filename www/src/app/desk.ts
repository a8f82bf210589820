// What the page has open, where it came from, and the way back to what was open before.

import { messageOf } from "../common/text";
import type { Diagnostic } from "../generated/sojourn";
import { createSession } from "../session/create";
import type { View } from "../session/session";
import { type Draft, lastDraft, leave, newDraft, revised, save } from "../share/drafts";
import { decodeLink, isLink } from "../share/link";
import { withPlainLineEnds } from "../share/view";
import { EXAMPLES } from "./gallery";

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
  readonly session = createSession(() => this.#onSessionChange());
  draft: Draft = newDraft("", { text: "" });
  message: Message | undefined;

  readonly #onChange: () => void;
  #isUnsaved = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Whether closing the tab would lose what the reader has typed. */
  get isAtRisk(): boolean {
    return this.#isUnsaved && this.draft.edited;
  }

  async start(): Promise<void> {
    const [last, [first]] = [lastDraft(), EXAMPLES];
    if (last) this.draft = last;
    if (await this.openLink()) return;
    const { message } = this;
    if (last) this.#show(last);
    else if (first) this.#show(newDraft(first.title, first.view));
    this.tell(message);
  }

  tell(message: Message | undefined): void {
    this.message = message;
    this.#onChange();
  }

  open(title: string, view: View): void {
    this.switchTo(newDraft(title, view));
  }

  switchTo(draft: Draft): void {
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    this.#show(draft);
  }

  /** Whether the address holds a link that could be opened. */
  async openLink(): Promise<boolean> {
    if (!isLink(location.hash)) return false;
    try {
      this.#show(newDraft("Shared model", await decodeLink(location.hash)));
      return true;
    } catch (error) {
      this.tell({ text: `${messageOf(error)} Your draft is unchanged.` });
      return false;
    }
  }

  /** A text goes into the editor. Another tool's model becomes a side, beside the last such model or itself. */
  async openFiles(files: File[]): Promise<void> {
    const { session } = this;
    const [diagnostics, models]: [Diagnostic[], string[]] = [[], []];
    let text: [string, View] | undefined;
    session.stop();
    for (const file of files) {
      try {
        if (file.size > MOST_FILE_BYTES) throw new Error("the file is larger than 500 MB, the limit in the browser");
        const opened = await session.during(session.engine.open(file.name, file));
        diagnostics.push(...opened.diagnostics);
        if (opened.text !== undefined) text = [file.name, { text: withPlainLineEnds(opened.text) }];
        else if (opened.diagnostics.every(({ severity }) => severity !== "error")) models.push(file.name);
      } catch (error) {
        diagnostics.push({ severity: "error", file: file.name, message: messageOf(error) });
      }
    }
    this.message = undefined;
    if (text) this.open(...text);
    const [newest, before] = [...new Set([...models.toReversed(), ...[...session.engine.files.keys()].reverse()])];
    if (models.length > 0 && newest) session.attach([before ?? newest, newest]);
    else if (!text) session.resume();
    const alone =
      models.length > 0 && !before
        ? ` It stands on both sides until you choose a process for one, or open a second file.`
        : "";
    const said =
      models.length > 0 ? { text: `Opened ${models.join(" and ")}, until the next reload.${alone}` } : this.message;
    this.tell(said || diagnostics.length > 0 ? { ...(said ?? {}), diagnostics } : undefined);
  }

  #show(draft: Draft): void {
    const left = this.draft;
    if (left.id !== draft.id) leave(left);
    const wayBack = left.edited && left.id !== draft.id ? left : undefined;
    const kept = this.#isUnsaved ? "Your earlier text could not be saved." : "Your earlier text is kept under Drafts.";
    this.message = wayBack ? { text: kept, wayBack } : undefined;
    this.draft = draft;
    this.session.open(draft.view);
  }

  #onSessionChange(): void {
    const [{ view }, before] = [this.session, this.draft.view];
    const parts = ["text", "pair", "relation", "selection"] as const;
    if (this.draft.saved === 0 || parts.some((part) => view[part] !== before[part])) this.#save(view);
    this.#onChange();
  }

  #save(view: View): void {
    // After an edit, a reload must show the draft and not the link that it began as.
    if (location.hash && view.text !== this.draft.view.text)
      history.replaceState(null, "", location.pathname + location.search);
    const wasAtRisk = this.isAtRisk;
    this.draft = revised(this.draft, view);
    this.#isUnsaved = !save(this.draft);
    if (this.isAtRisk && !wasAtRisk) {
      this.message = { text: "This browser cannot save your text. Use Export to keep it as a file." };
    }
  }
}
