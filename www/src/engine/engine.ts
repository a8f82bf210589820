// The page's view of the core. All engines on a page share one download and one worker, and a second for work aside.

import { WorkerQueue } from "../common/worker-queue";
import type {
  ExerciseRules,
  MeasureRequest,
  Opened,
  Plotted,
  Posed,
  SceneNews,
  SceneView,
  Subject,
  Tab,
  ValuesView,
  Workbench,
} from "../generated/sojourn";
import address from "../generated/sojourn_bg.wasm?url";
import { fromBinary } from "../share/bytes";
import type { CarriedFile } from "../share/view";
import type { Call, Method, News } from "./protocol";
import CoreWorker from "./worker?worker&inline";

async function download(): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Streaming would need the right media type, which not every static server knows.
  return WebAssembly.compile(await response.arrayBuffer());
}

let core: Promise<WebAssembly.Module> | undefined;

/** The worker is inlined because a page may not start one from another origin's address. */
async function startWorker(): Promise<Worker> {
  core ??= download().catch((error: Error) => {
    core = undefined;
    throw new Error(`the engine could not be loaded (${error.message})`);
  });
  const module = await core;
  const worker = new CoreWorker();
  worker.postMessage(module);
  return worker;
}

const MAIN = new WorkerQueue<Call>(startWorker);
const ASIDE = new WorkerQueue<Call>(startWorker);

let clients = 0;

export class Engine {
  /** Models in other tools' formats, by name. They are kept, since a new worker must read them again. */
  readonly files = new Map<string, Blob>();
  /** Is told the steps so far, while a call goes on. */
  onProgress: (steps: number) => void = () => {};
  readonly #queue: WorkerQueue<Call>;
  readonly #client = clients++;
  #exercise: [string, ExerciseRules] | undefined;
  /** That of the worker which has the files and the exercise. */
  #generation: number | undefined;

  constructor(queue = MAIN) {
    this.#queue = queue;
  }

  get hasExercise(): boolean {
    return this.#exercise !== undefined;
  }

  /** A new engine, whose calls never hold up those of this one. */
  aside(): Engine {
    return new Engine(ASIDE);
  }

  /** Takes over the exercise of another engine, and those of its files that are named. */
  mirror(other: Engine, names: readonly string[]): void {
    for (const [name, file] of other.files)
      if (names.includes(name) && this.files.get(name) !== file) this.addFile(name, file);
    if (this.#exercise !== other.#exercise) [this.#exercise, this.#generation] = [other.#exercise, undefined];
  }

  ask<M extends Method>(method: M, ...parameters: Parameters<Workbench[M]>): Promise<ReturnType<Workbench[M]>> {
    return this.#call(method, parameters) as Promise<ReturnType<Workbench[M]>>;
  }

  /** `onNews`, if given, is told the pair's pictures, its verdicts and perhaps a preview, as soon as each is known. */
  scene(subject: Subject, tab: Tab, onNews?: (news: SceneNews) => void): Promise<SceneView> {
    return this.#call("scene", [subject, tab], onNews) as Promise<SceneView>;
  }

  /** `onValues` is told the table, since the plot may take far longer. */
  measure(
    subject: Subject,
    request: MeasureRequest,
    onValues: (values: ValuesView) => void,
  ): Promise<Plotted | undefined> {
    return this.#call("measure", [subject, request], onValues) as Promise<Plotted | undefined>;
  }

  async open(name: string, file: Blob): Promise<Opened> {
    const opened = (await this.#call("open", [name, file])) as Opened;
    const isModel = opened.text === undefined && opened.diagnostics.every(({ severity }) => severity !== "error");
    if (isModel) this.files.set(name, file);
    return opened;
  }

  /** Takes a file that has been read before. The next call opens it. */
  addFile(name: string, file: Blob): void {
    this.files.set(name, file);
    this.#generation = undefined;
  }

  addCarried({ name, bytes }: CarriedFile): Blob {
    const file = new Blob([fromBinary(bytes)]);
    this.addFile(name, file);
    return file;
  }

  /** From now on, each text is an answer to this exercise. */
  async pose(text: string, rules: ExerciseRules): Promise<Posed> {
    this.#exercise = undefined;
    const posed = await this.ask("pose", text, rules);
    this.#exercise = [text, rules];
    return posed;
  }

  /** Drops all calls that have not returned yet. */
  interrupt(): void {
    this.#queue.interrupt(this);
  }

  /** Gives back the memory of this engine's workbench. The next call makes a new one. */
  release(): void {
    this.interrupt();
    if (this.#generation !== undefined) void Promise.allSettled([this.ask("free")]);
  }

  #call<Told>(method: Method, parameters: unknown[], onNews?: (news: Told) => void): Promise<unknown> {
    const request = (generation: number): Call => {
      const isInformed = generation === this.#generation || method === "free";
      const [files, exercise] = isInformed ? [[]] : [[...this.files], this.#exercise];
      this.#generation = method === "free" ? undefined : generation;
      return { client: this.#client, files, exercise, method, parameters, postsNews: onNews !== undefined };
    };
    const pass = (news: News): void => ("steps" in news ? this.onProgress(news.steps) : onNews?.(news as Told));
    return this.#queue.run({ owner: this, request, onNews: (news) => pass(news as News) });
  }
}
