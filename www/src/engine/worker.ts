// Runs the core off the main thread. The first message is the compiled module, and each further one is a call.

import type { Reply } from "../common/worker-queue";
import init, { Workbench } from "../generated/sojourn";
import type { Call } from "./protocol";

const CRASH = "the engine ran out of memory or failed, and was restarted";

const workbenches = new Map<number, Workbench>();
let ready: Promise<unknown> | undefined;

function reply(message: Reply): void {
  postMessage(message);
}

function answer({ client, files, method, parameters }: Call): unknown {
  const workbench = workbenches.get(client) ?? new Workbench((steps: number) => reply({ steps }));
  if (method === "free") workbenches.delete(client);
  else workbenches.set(client, workbench);
  for (const [name, bytes] of files) workbench.open(name, bytes);
  return Reflect.apply(workbench[method], workbench, parameters);
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Call>): Promise<void> => {
  if (data instanceof WebAssembly.Module) {
    ready = init({ module_or_path: data });
    return;
  }
  try {
    await ready;
    reply({ value: answer(data) });
  } catch (error) {
    // The core throws plain errors. Any other kind is a trap, after which its memory cannot be trusted.
    const fatal = !(error instanceof Error) || error.name !== "Error";
    reply({ error: fatal ? CRASH : error.message, fatal });
  }
};
