// The measures of a scene. They come after it, from the second worker, so the session keeps them apart.

import { messageOf } from "../common/text";
import type { Engine } from "../engine/engine";
import type {
  CellView,
  ConstantView,
  MeasureRequest,
  PlotView,
  PropertiesView,
  RowTopic,
  RowView,
  StateFigure,
  Subject,
  ValuesView,
} from "../generated/sojourn";
import type { Measuring } from "../share/outlook";
import type { Focus } from "./focus";
import type { Scene } from "./scene";
import { type Sweep, sweep } from "./sweep";

/** A reward has no plot over time. In a model of at most so many states, it is plotted against the first constant. */
const MOST_TO_SWEEP_UNASKED = 100;

/** The numbers on the states of each model, or else why there are none. */
export interface EachState {
  /** Whether they are those of an earlier text or choice. */
  isStale?: boolean;
  figures: StateFigure[][];
  lack?: string;
}

export interface Measures {
  subject: Subject;
  /** The tab and the reader's choices that they are for. */
  wish: string;
  /** Of one model or two. */
  titles: string[];
  /** Absent after an error. */
  values?: ValuesView;
  /** What the values and the plot over time are for, once both have come. */
  answered?: string;
  /** Until they are done, these are the ones before. */
  plot?: PlotView;
  sweep?: Sweep;
  properties?: PropertiesView & { text: string };
  states?: EachState;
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

/** Whether the text has a name as actions are written, before a dot or a bracket, or as a definition, a label or a reward. */
function defines(text: string, name: string): boolean {
  const names = text.replace(/#.*/g, "").match(/(?<![\p{L}\p{N}_])[\p{L}\p{N}_]+(?=\s*[.(]|"?\s*=)/gu);
  return names?.includes(name) ?? false;
}

/** A goal's name, from its key. */
export function goalName(key: string): string {
  return key.replace(/^@|^R\{"(.*)"\}$/, "$1");
}

/** The reader's choices, without a goal that the edit has taken out of the text. */
export function afterEdit(measuring: Measuring, before: string, after: string): Measuring {
  const [name = ""] = goalName(measuring.goal ?? "").split("(");
  return defines(before, name) && !defines(after, name) ? { ...measuring, goal: undefined } : measuring;
}

export function chooseMeasuring(
  session: Measurable & { look(change: Partial<Focus>): void },
  choices: Measuring,
): void {
  session.look({ measuring: { ...session.focus.measuring, ...choices } });
}

/** How the reader's choices refer to a row. */
export function keyOf(topic: RowTopic): string {
  return "measure" in topic ? topic.measure : `|= ${topic.property}`;
}

/** The rows of the goal, and those of the properties that have a value. */
export function allRows({ values, properties }: Measures): RowView[] {
  const rows = [...(values?.rows ?? []), ...(properties?.rows ?? [])];
  return rows.filter(({ cells }) => cells.some(([{ figure }]) => figure.kind !== "missing"));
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
  return currentMeasures(session)?.values?.rows.find(
    ({ topic }) => keyOf(topic) === session.focus.chosenValue?.measure,
  );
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

function requestFor({ sheet, focus, panes, result }: Scene, isOverTime: boolean): MeasureRequest {
  const isReduction = sheet.kind === "minimise";
  const { goal, allSchedulers, staircase } = focus.measuring;
  return {
    titles: panes.map(({ title }) => title),
    reduced: isReduction ? focus.reduced : undefined,
    verdict: panes.length < 2 ? undefined : isReduction ? "equivalent" : result?.verdict,
    goal,
    schedulers: allSchedulers === undefined ? "auto" : allSchedulers ? "all" : "fair",
    plot: isReduction || !isOverTime ? "none" : staircase ? "staircases" : "curves",
  };
}

/**
 * Tells the measures of a scene piece by piece: its values, its plot over time, its properties, the numbers on its states,
 * and the points of a sweep. Until a piece has come, the `earlier` one stays, if it is of the same models and goal.
 */
export async function measure(
  engine: Engine,
  scene: Scene,
  constants: ConstantView[],
  earlier: Measures | undefined,
  signal: AbortSignal,
  tell: (measures: Measures) => void,
): Promise<void> {
  const { subject } = scene;
  const {
    properties: text = "",
    eachState,
    against,
    plotted,
  } = scene.sheet.kind === "measure" ? scene.focus.measuring : {};
  const sliders = constants.filter(({ literal }) => literal && scene.sheet.kind === "measure");
  const chosen = sliders.find(({ name }) => name === against);
  const plain = requestFor(scene, !chosen);
  const [{ titles }, answered] = [plain, JSON.stringify(plain)];
  const before = String(earlier?.titles) === String(titles) ? earlier : undefined;
  let measures: Measures = { ...before, subject, wish: wishOf(scene), titles, isDone: false };
  const add = (news: Partial<Measures>): void => {
    signal.throwIfAborted();
    measures = { ...measures, ...news };
    tell(measures);
  };
  if (!text.trim()) measures.properties = undefined;
  measures.states = eachState && measures.states ? { ...measures.states, isStale: true } : undefined;
  if (before?.subject !== subject || before.answered !== answered) {
    measures = { ...measures, values: undefined, answered: undefined, lack: undefined };
    const onValues = (values: ValuesView): unknown =>
      signal.aborted ||
      add({ values, ...(before?.values?.goal?.key !== values.goal?.key && { plot: undefined, sweep: undefined }) });
    const overTime = await engine.measure(subject, plain, onValues).catch((error) => ({ lack: messageOf(error) }));
    measures = { ...measures, plot: undefined, ...overTime, answered };
  }
  add({});
  const request = { ...plain, goal: measures.values?.goal?.key, properties: text };
  if (measures.values && text.trim())
    add({ properties: { ...(await engine.ask("properties", subject, request)), text } });
  const rowCalled = (key: string | undefined): RowView | undefined =>
    allRows(measures).find(({ topic }) => keyOf(topic) === key);
  if (measures.values && eachState) {
    const found = engine
      .ask("eachState", subject, request, rowCalled(eachState)?.topic)
      .then((figures) => ({ figures }));
    add({ states: await found.catch((error) => ({ figures: [], lack: messageOf(error) })) });
  }
  const isReward = measures.values?.goal?.kind === "reward";
  const isSmall = scene.panes.every(({ size }) => (size.states ?? Infinity) <= MOST_TO_SWEEP_UNASKED);
  const constant = chosen ?? (isReward && isSmall ? sliders[0] : undefined);
  // A probability that is not 1 tells more than the long run.
  const isSure = measures.values?.rows[0]?.cells.flat().every(({ figure }) => figure.exact === "1");
  const row = rowCalled(plotted) ?? measures.values?.rows.at(isSure && !isReward ? -1 : 0);
  if (constant && row)
    await sweep(engine, subject, request, constant, row.topic, measures.sweep, (sweep) => add({ sweep }));
  else measures = { ...measures, sweep: undefined };
  add({ isDone: true });
}
