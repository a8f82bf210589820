// Measures off the main thread. The first message is the compiled module, and each further one is a request.

import { failure, type Reply } from "../common/worker-queue";
import init, { type MeasureRequest, measureParcels, type ValuesView } from "../generated/measurer";

/** What the worker tells while it works. */
export type News = { steps: number } | { values: ValuesView };

let ready: Promise<unknown> | undefined;

function tell(news: News): void {
  postMessage({ news } satisfies Reply);
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | MeasureRequest>): Promise<void> => {
  if (data instanceof WebAssembly.Module) {
    ready = init({ module_or_path: data });
    return;
  }
  try {
    await ready;
    const onValues = (values: ValuesView): void => tell({ values });
    postMessage({ value: measureParcels(data, onValues, (steps: number) => tell({ steps })) } satisfies Reply);
  } catch (error) {
    postMessage(failure(error));
  }
};
