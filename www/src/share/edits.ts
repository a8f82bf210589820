// What a reader has done in one embed. Every later release must open it; see docs/formats.md.

import { checksum } from "./bytes";
import { type Draft, newDraft } from "./drafts";
import { attempt, Shelf } from "./shelf";
import type { View } from "./view";

/** What tells a page from all others. `hasSlides` if its fragment only counts the slides. */
export function pageAddress(hasSlides: boolean): string {
  const route = /^#[/!]/.test(location.hash) && !hasSlides ? location.hash : "";
  // One frame may stand in many pages.
  const host = parent === window ? "" : `<${document.referrer}`;
  return location.pathname + location.search + route + host;
}

export class Edits {
  /** Its title says under which of the element's settings its view was made. */
  draft: Draft;
  /** What other tabs had kept when this one last looked. */
  others: Draft[] = [];

  readonly #shelf: Shelf;
  /** The plain text that version 1 has kept for all pages with this path. */
  readonly #inherited: string | undefined;

  /** `name` tells apart the elements of a page that have the same `source`. One that is not editable shows just that. */
  constructor(address: string, source: string, name: string, isEditable: boolean) {
    const element = `${checksum(source)} ${name}`;
    const prefix = `sojourn.v2.edit.${address} ${element} `;
    this.#shelf = new Shelf(prefix, prefix);
    this.#inherited =
      attempt(() => localStorage.getItem(`sojourn.v1.edit.${location.pathname} ${element}`)) ?? undefined;
    const [own, [latest]] = [this.#shelf.current(), this.#shelf.all()];
    const fresh = { ...newDraft("", { text: this.#inherited ?? source }), edited: this.#inherited !== undefined };
    const draft = (own?.edited ? own : (latest ?? own)) ?? fresh;
    this.draft = isEditable || draft.view.text === source ? draft : newDraft("", { text: source });
    this.#findOthers();
  }

  get hasFailed(): boolean {
    return this.#shelf.unsaved.has(this.draft.id);
  }

  /** `start` is the view that the element has without the reader. A text that only a script could set is not stored. */
  keep(title: string, view: View, start: View, isEditable: boolean): void {
    const { id, edited } = this.draft;
    if (!isEditable && view.text !== start.text) {
      this.draft = { ...newDraft(title, view), edited: true };
      return;
    }
    this.draft = this.#shelf.keep(edited ? this.draft : { ...this.draft, view: start }, { title, view });
    if (this.draft.id !== id || this.draft.edited !== edited) this.#findOthers();
    const isReset =
      this.draft.edited && view.text === start.text && JSON.stringify(view.places) === JSON.stringify(start.places);
    // It is stored even then, if an older text would come back in its place.
    if (isReset && this.#inherited === undefined && this.#shelf.all().length === 1) {
      this.#shelf.discard(this.draft);
      this.draft = newDraft(title, view);
    }
  }

  /** Leaves the draft as it is, and goes on with one of the others. */
  turnTo(other: Draft): void {
    this.draft = this.#shelf.keep(this.#shelf.find(other.id) ?? other, {});
    this.#findOthers();
  }

  /** They come in a ring, so that turning to the first of them, again and again, shows each. */
  #findOthers(): void {
    const all = this.#shelf.all();
    const at = all.findIndex(({ id }) => id === this.draft.id);
    this.others = [...all.slice(at + 1), ...all.slice(0, Math.max(at, 0))];
  }
}
