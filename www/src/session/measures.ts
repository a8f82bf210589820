// The measures of a scene. They come after it, from the second worker, so the session keeps them apart.

import { messageOf } from "../common/text";
import type { Engine } from "../engine/engine";
import type { CellView, MeasureRequest, PlotView, RowView, Subject, ValuesView } from "../generated/sojourn";
import type { Measuring } from "../share/outlook";
import type { Focus } from "./focus";
import type { Scene } from "./scene";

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

/** What these functions read of a session. */
interface Measurable {
  scene: Scene | undefined;
  measures: Measures | undefined;
  focus: Focus;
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

function wishOf({ sheet, focus: { measuring, reduced } }: Scene): string {
  return JSON.stringify([sheet.kind, reduced, measuring]);
}

/** Those of the scene on show, if they have come. */
export function currentMeasures({ scene, measures }: Measurable): Measures | undefined {
  return scene && measures?.subject === scene.subject && measures.wish === wishOf(scene) ? measures : undefined;
}

export function chosenRow(session: Measurable): RowView | undefined {
  return currentMeasures(session)?.values?.rows.find(({ measure }) => measure === session.focus.chosenValue?.measure);
}

export function chosenCell(session: Measurable): CellView | undefined {
  const place = session.focus.chosenValue;
  return place && chosenRow(session)?.cells[place.side]?.[place.end];
}

/** The states that the scheduler behind the chosen value passes, if that value is of this subject. */
export function steeredStates(session: Measurable, subject: Subject): string[] {
  const cell = session.measures?.subject === subject ? chosenCell(session) : undefined;
  return [...new Set(cell?.lit.flatMap(({ transition, target }) => [transition.source, target]))];
}

function requestFor({ sheet, focus, panes, result }: Scene): MeasureRequest {
  const isReduction = sheet.kind === "minimise";
  const { goal, allSchedulers, staircase } = focus.measuring;
  return {
    titles: panes.map(({ title }) => title),
    reduced: isReduction ? focus.reduced : undefined,
    verdict: panes.length < 2 ? undefined : isReduction ? "equivalent" : result?.verdict,
    goal,
    schedulers: allSchedulers === undefined ? "auto" : allSchedulers ? "all" : "fair",
    plot: isReduction ? "none" : staircase ? "staircases" : "curves",
  };
}

/** Tells the values of a scene, and then its plot too. Until then the `earlier` plot stays, if it is of the same goal. */
export async function measure(
  engine: Engine,
  scene: Scene,
  earlier: Measures | undefined,
  tell: (measures: Measures) => void,
): Promise<void> {
  const request = requestFor(scene);
  let measures: Measures = { subject: scene.subject, wish: wishOf(scene), titles: request.titles, isDone: false };
  const onValues = (values: ValuesView): void => {
    const isAlike = String(earlier?.titles) === String(request.titles) && earlier?.values?.goal === values.goal;
    measures = { ...measures, values, plot: isAlike ? earlier?.plot : undefined };
    tell(measures);
  };
  const plotted = await engine.measure(scene.subject, request, onValues).catch((error) => ({ lack: messageOf(error) }));
  tell({ ...measures, plot: undefined, ...plotted, isDone: true });
}
