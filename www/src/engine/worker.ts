// Runs the core off the main thread. The first message is the compiled module, and each further one is a call.

import { failure, type Reply } from "../common/worker-queue";
import init, { Workbench } from "../generated/sojourn";
import type { Call, News } from "./protocol";

const workbenches = new Map<number, Workbench>();
let ready: Promise<unknown> | undefined;

function reply(message: Reply): void {
  postMessage(message);
}

function tell(news: News): void {
  reply({ news });
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  const buffer = await blob.arrayBuffer().catch(() => {
    throw new Error("a file could not be read; if it has changed or moved, open it again");
  });
  return new Uint8Array(buffer);
}

async function perform({ client, files, exercise, method, parameters, postsNews }: Call): Promise<unknown> {
  const workbench = workbenches.get(client) ?? new Workbench((steps: number) => tell({ steps }));
  if (method === "free") workbenches.delete(client);
  else workbenches.set(client, workbench);
  if (exercise) workbench.pose(...exercise);
  // A file that is gone by now is missed only by the calls that name it.
  await Promise.allSettled(files.map(async ([name, blob]) => workbench.open(name, await bytesOf(blob))));
  const values = await Promise.all(parameters.map((each) => (each instanceof Blob ? bytesOf(each) : each)));
  if (postsNews) values.push(tell);
  return Reflect.apply(workbench[method], workbench, values);
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Call>): Promise<void> => {
  if (data instanceof WebAssembly.Module) {
    ready = init({ module_or_path: data });
    return;
  }
  try {
    await ready;
    reply({ value: await perform(data) });
  } catch (error) {
    reply(failure(error));
  }
};
