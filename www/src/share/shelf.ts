// The one rule by which drafts, edits in embeds and answers are kept: what a person has typed is never overwritten, and
// what they have deleted stays deleted. Every later release must open what is stored here; see docs/formats.md.
//
// Work goes to `localStorage`, which all tabs share. Each tab also has its own copy of all that it has had open, in
// `sessionStorage`, for a reload and for Back.

import { asDraft, type Draft, isWork, newDraft } from "./drafts";

/** The browser's storage may be refused altogether, or have no room. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class Shelf {
  /** The ids of the drafts whose last work could not be stored. */
  readonly unsaved = new Set<string>();

  readonly #prefix: string;
  readonly #currentKey: string;
  /** The tab's copies once more, in case that it has no storage. */
  readonly #visited = new Map<string, Draft>();

  /** A draft's key is the `prefix` and its id. Under `currentKey`, the tab has the id of the one that is open. */
  constructor(prefix: string, currentKey: string) {
    [this.#prefix, this.#currentKey] = [prefix, currentKey];
  }

  /** Those that all tabs share, the latest first. */
  all(): Draft[] {
    const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(this.#prefix))) ?? [];
    return keys
      .flatMap((key) => this.#shared(key.slice(this.#prefix.length)) ?? [])
      .sort((one, other) => other.saved - one.saved);
  }

  /** The draft as this tab has left it, unless another tab has since changed or deleted the work in it. */
  find(id: string): Draft | undefined {
    const [own, shared] = [this.#visited.get(id) ?? this.#read(() => sessionStorage, id), this.#shared(id)];
    return own && (own.saved === 0 || own.saved === shared?.saved) ? own : shared;
  }

  /** What this tab had open before a reload. */
  current(): Draft | undefined {
    return this.find(attempt(() => sessionStorage.getItem(this.#currentKey)) ?? "");
  }

  /**
   * The draft after a change. If another tab has worked on it meanwhile, new work becomes a draft of its own, and a mere
   * look at something else stays in this tab.
   */
  keep(before: Draft, change: Partial<Draft>): Draft {
    const [draft, shared] = [{ ...before, ...change }, this.#shared(before.id)];
    const isUpToDate = shared?.saved === before.saved;
    if (isWork(before, draft)) {
      if (shared && !isUpToDate) Object.assign(draft, { id: newDraft("", draft.view).id, saved: 0 });
      // Other tabs tell new work by its time, so that must differ.
      const saved = Math.max(Date.now(), before.saved + 1);
      draft.edited = true;
      this.unsaved.delete(draft.id);
      if (this.#write(() => localStorage, { ...draft, saved })) draft.saved = saved;
      else this.unsaved.add(draft.id);
    } else if (isUpToDate) this.#write(() => localStorage, draft);
    this.#visited.set(draft.id, draft);
    this.#write(() => sessionStorage, draft);
    attempt(() => sessionStorage.setItem(this.#currentKey, draft.id));
    return draft;
  }

  discard({ id }: Draft): void {
    this.#visited.delete(id);
    for (const storage of [() => localStorage, () => sessionStorage])
      attempt(() => storage().removeItem(this.#prefix + id));
  }

  #shared(id: string): Draft | undefined {
    return this.#read(() => localStorage, id);
  }

  #read(storage: () => Storage, id: string): Draft | undefined {
    return attempt(() => asDraft(id, JSON.parse(storage().getItem(this.#prefix + id) ?? "")));
  }

  #write(storage: () => Storage, { id, ...stored }: Draft): boolean {
    return attempt(() => [storage().setItem(this.#prefix + id, JSON.stringify(stored))]) !== undefined;
  }
}
