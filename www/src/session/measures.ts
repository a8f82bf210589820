// The measures of a scene. They come after it, from a worker of their own, so the session keeps them apart.

import type { Side } from "../common/sides";
import type { CellView, PlotView, ValuesView } from "../generated/measurer";
import type { Subject } from "../generated/sojourn";
import type { Measuring } from "../share/view";
import type { Scene } from "./scene";
import type { Session } from "./session";

export interface Measures {
  subject: Subject;
  /** The tab and the reader's choices that they are for. */
  wish: string;
  /** Of one model or two. */
  titles: string[];
  /** Absent after an error. */
  values?: ValuesView;
  /** Until they are done, it is the one before. */
  plot?: PlotView;
  isDone: boolean;
  /** Why there are no values, or why there is no plot, as a clause. */
  lack?: string;
}

/** `end` is 0 for the least value, and 1 for the greatest. */
export interface ValuePlace {
  row: number;
  side: Side;
  end: 0 | 1;
}

/** The names that are written as actions are, before a dot or a bracket. */
function actionsOf(text: string): string[] {
  return text.replace(/#.*/g, "").match(/(?<![\p{L}\p{N}_])[\p{L}\p{N}_]+(?=\s*[.(])/gu) ?? [];
}

/** The reader's choices, without a goal that the edit has taken out of the text. */
export function afterEdit(measuring: Measuring, before: string, after: string): Measuring {
  const name = measuring.goal?.split("(")[0];
  const isGone = name !== undefined && !actionsOf(after).includes(name) && actionsOf(before).includes(name);
  return isGone ? { ...measuring, goal: undefined } : measuring;
}

export function hasMeasures({ sheet }: Scene): boolean {
  return sheet.kind === "measure" || sheet.kind === "minimise";
}

export function wishOf({ sheet, focus: { measuring, reduced } }: Scene): string {
  return JSON.stringify([sheet.kind, reduced, measuring]);
}

/** Those of the scene on show, if they have come. */
export function currentMeasures({ scene, measures }: Session): Measures | undefined {
  return scene && measures?.subject === scene.subject && measures.wish === wishOf(scene) ? measures : undefined;
}

export function chosenCell(session: Session): CellView | undefined {
  const place = session.focus.chosenValue;
  return place && currentMeasures(session)?.values?.rows[place.row]?.cells[place.side]?.[place.end];
}

/** The states that the scheduler behind the chosen value passes, if that value is of this subject. */
export function steeredStates(session: Session, subject: Subject): string[] {
  const cell = session.measures?.subject === subject ? chosenCell(session) : undefined;
  return [...new Set(cell?.lit.flatMap(({ step, target }) => [step.source, target]))];
}
