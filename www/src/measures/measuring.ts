// Has a scene measured. The engine packs its models, and a worker with a wasm module of its own does the rest.

import { SIDES } from "../common/sides";
import { messageOf } from "../common/text";
import { lazyQueue } from "../engine/lazy-queue";
import type { MeasureRequest, Plotted, ValuesView } from "../generated/measurer";
import address from "../generated/measurer_bg.wasm?url";
import { currentMeasures, type Measures, wishOf } from "../session/measures";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import type { News } from "./worker";
import MeasureWorker from "./worker?worker&inline";

/** All sessions of a page share one worker. */
const queue = lazyQueue<MeasureRequest>(address, MeasureWorker, "its engine");

async function requestFor(
  { engine }: Session,
  { subject, sheet, focus, panes, result }: Scene,
): Promise<MeasureRequest> {
  const isReduction = sheet.kind === "minimise";
  const pack = async (title: string, at: number): Promise<MeasureRequest["models"][number]> => [
    title,
    await engine.ask("parcel", subject, isReduction ? focus.reduced : (SIDES[at] ?? 0), isReduction && at === 1),
  ];
  const models = await Promise.all(panes.map(({ title }, at) => pack(title, at)));
  const verdict = isReduction ? "equivalent" : result?.verdict;
  const { goal, allSchedulers, staircase } = focus.measuring;
  return {
    models,
    claim: verdict && models.length > 1 ? [subject.relation, verdict] : undefined,
    goal,
    schedulers: allSchedulers === undefined ? "auto" : allSchedulers ? "all" : "fair",
    plot: isReduction ? "none" : staircase ? "staircases" : "curves",
  };
}

/** Gives the session the values, and then the plot, unless it has them. What fails here leaves the scene alone. */
export async function measure(session: Session, scene: Scene, signal: AbortSignal): Promise<void> {
  if (currentMeasures(session)?.isDone) return;
  const titles = scene.panes.map(({ title }) => title);
  let measures: Measures = { subject: scene.subject, wish: wishOf(scene), titles, isDone: false };
  const tell = (change: Partial<Measures>): void => {
    measures = { ...measures, ...change };
    if (!signal.aborted) session.update({ measures });
  };
  const onValues = (values: ValuesView): void => {
    const earlier = session.measures;
    const isAlike = String(earlier?.titles) === String(titles) && earlier?.values?.goal === values.goal;
    tell({ values, plot: isAlike ? earlier?.plot : undefined });
  };
  const onNews = (news: News): void =>
    "steps" in news ? session.engine.onProgress(news.steps) : onValues(news.values);
  try {
    const request = await requestFor(session, scene);
    signal.throwIfAborted();
    signal.addEventListener("abort", () => queue.interrupt(signal));
    const plotted = await queue.run({ owner: signal, request: () => request, onNews: (news) => onNews(news as News) });
    const { plot, lack } = { plot: undefined, lack: undefined, ...(plotted as Plotted | null) };
    tell({ plot, lack, isDone: true });
  } catch (error) {
    tell({ plot: undefined, isDone: true, lack: messageOf(error) });
  }
}
