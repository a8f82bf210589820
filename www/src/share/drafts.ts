// A draft: a view with what is known of its keeping. Every later release must open it; see docs/formats.md.

import { isRelation } from "../common/relations";
import type { Relation } from "../generated/sojourn";
import { asView, type View } from "./view";

/** What Share has been told about making an exercise of a draft. It stays in this browser. */
export interface Recipe {
  isOn: boolean;
  /** Absent until it is chosen, like the relation. */
  target?: string;
  relation?: Relation;
  /** The head of the one definition that readers write, such as `Recv(b)`. Empty if they write all of `Answer`. */
  fill: string;
  /** Whether readers write a formula that tells the two sides apart, and no model. */
  asksFormula: boolean;
  /** On states, or on the size of the formula, as it was typed. */
  bound: string;
  isSecret: boolean;
  explains: boolean;
  starter: string;
}

export function asRecipe(stored: unknown): Recipe {
  const { isOn, target, relation, fill = "", bound = "", isSecret, explains, starter = "Answer = 0" } = Object(stored);
  return {
    isOn: isOn === true,
    target: target && String(target),
    relation: isRelation(relation) ? relation : undefined,
    fill: String(fill),
    asksFormula: Object(stored).asksFormula === true,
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
  /** Whether it holds the reader's work. Only such a draft outlives its tab. */
  edited: boolean;
  /** When that work was last stored, in milliseconds since 1970, or else 0. */
  saved: number;
  recipe?: Recipe;
}

export function asDraft(id: string, stored: unknown): Draft | undefined {
  const { title, view: storedView, edited, saved, recipe } = Object(stored);
  const view = asView(storedView);
  const rest = { edited: edited !== false, saved: Number(saved) || 0, recipe: recipe && asRecipe(recipe) };
  return view && { id, title: String(title), view, ...rest };
}

export function newDraft(title: string, view: View): Draft {
  const id = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
  return { id, title, view, edited: false, saved: 0 };
}

/** Whether the change is the reader's own work, and no mere look at something else. */
export function isWork(before: Draft, after: Draft): boolean {
  const parts = ["text", "places", "title", "note", "files"] as const;
  return (
    parts.some((part) => before.view[part] !== after.view[part]) ||
    before.recipe !== after.recipe ||
    before.edited !== after.edited
  );
}
