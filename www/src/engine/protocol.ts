// What the page asks of the engine's worker.

import type { ExerciseRules, SceneNews, ValuesView, Workbench } from "../generated/sojourn";

export type Method = Exclude<keyof Workbench, symbol>;

export interface Call {
  /** Each client has a workbench of its own. */
  client: number;
  /** Files to open first, because this worker has not seen them. */
  files: [string, Blob][];
  /** Likewise, an exercise to pose first. */
  exercise: [string, ExerciseRules] | undefined;
  method: Method;
  /** A `Blob` stands for its bytes. The worker reads it, which spares the main thread a copy. */
  parameters: unknown[];
  /** Whether the method also gets a function that posts news. No function can be sent to a worker. */
  postsNews: boolean;
}

/** What the worker tells while a call goes on. */
export type News = { steps: number } | SceneNews | ValuesView;
