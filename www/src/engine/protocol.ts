// What the page asks of the engine's worker.

import type { Workbench } from "../generated/sojourn";

export type Method = Exclude<keyof Workbench, symbol>;

export interface Call {
  /** Each client has a workbench of its own. */
  client: number;
  /** Files to open first, because this worker has not seen them. */
  files: [string, Uint8Array][];
  method: Method;
  parameters: unknown[];
}
