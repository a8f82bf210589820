// Lays graphs out off the main thread.

import type { Reply } from "../common/worker-queue";
import { Arranger } from "./arrange";
import type { LayoutJob } from "./job";

const arranger = new Arranger();

self.onmessage = ({ data: job }: MessageEvent<LayoutJob>): void => {
  postMessage({ value: arranger.arrange(job) } satisfies Reply);
};
