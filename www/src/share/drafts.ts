// Drafts in the browser's storage, one key for each. Every later release must open them; see docs/formats.md.

import { isRelation } from "../common/relations";
import type { Relation } from "../generated/sojourn";
import { attempt } from "./storage";
import { asView, type View } from "./view";

/** What Share has been told about making an exercise of a draft. It stays in this browser. */
export interface Recipe {
  isOn: boolean;
  /** Absent until it is chosen, like the relation. */
  target?: string;
  relation?: Relation;
  /** As it was typed. */
  bound: string;
  isSecret: boolean;
  explains: boolean;
  starter: string;
}

export function asRecipe(stored: unknown): Recipe {
  const { isOn, target, relation, bound = "", isSecret, explains, starter = "Answer = 0" } = Object(stored);
  return {
    isOn: isOn === true,
    target: target && String(target),
    relation: isRelation(relation) ? relation : undefined,
    bound: String(bound),
    isSecret: isSecret === true,
    explains: explains !== false,
    starter: String(starter),
  };
}

export interface Draft {
  id: string;
  title: string;
  view: View;
  /** Whether the reader has typed in it, or moved a state. Only such a draft is kept once it is left. */
  edited: boolean;
  /** In milliseconds since 1970. */
  saved: number;
  recipe?: Recipe;
}

const PREFIX = "sojourn.v1.draft.";
/** In the tab's own storage: the draft that it has open. */
const CURRENT = "sojourn.v1.current";

export function storedDraft(id: string): Draft | undefined {
  const {
    title,
    view: stored,
    edited,
    saved,
    recipe,
  } = attempt(() => JSON.parse(localStorage.getItem(PREFIX + id) ?? "")) ?? {};
  const view = asView(stored);
  return (
    view && {
      id,
      title: String(title),
      view,
      edited: edited !== false,
      saved: Number(saved),
      recipe: recipe && asRecipe(recipe),
    }
  );
}

export function newDraft(title: string, view: View): Draft {
  return {
    id: `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`,
    title,
    view,
    edited: false,
    saved: 0,
  };
}

/** The latest first. */
export function allDrafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  return keys
    .flatMap((key) => storedDraft(key.slice(PREFIX.length)) ?? [])
    .sort((one, other) => other.saved - one.saved);
}

/** What this tab had open before a reload, or else the latest draft. */
export function lastDraft(): Draft | undefined {
  return storedDraft(attempt(() => sessionStorage.getItem(CURRENT)) ?? "") ?? allDrafts()[0];
}

/** Whether the change is the reader's own work, and no mere look at something else. */
export function isEdit(before: View, after: View): boolean {
  return (["text", "places", "title", "note"] as const).some((part) => before[part] !== after[part]);
}

/** The draft with a new view. If another tab has changed the stored one meanwhile, this becomes a draft of its own. */
export function revised(draft: Draft, view: View): Draft {
  const stored = draft.saved > 0 ? storedDraft(draft.id) : undefined;
  const { id } = stored && stored.saved !== draft.saved ? newDraft("", view) : draft;
  const edited = draft.edited || isEdit(draft.view, view);
  return { ...draft, id, view, edited, saved: Date.now() };
}

/** Whether it could be saved. */
export function save({ id, ...stored }: Draft): boolean {
  attempt(() => sessionStorage.setItem(CURRENT, id));
  return attempt(() => [localStorage.setItem(PREFIX + id, JSON.stringify(stored))]) !== undefined;
}

export function discard({ id }: Draft): void {
  attempt(() => localStorage.removeItem(PREFIX + id));
}

/** Drops the draft unless somebody has typed in it, here or in another tab. */
export function leave(draft: Draft): void {
  if (!draft.edited && !storedDraft(draft.id)?.edited) discard(draft);
}
