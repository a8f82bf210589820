// Places graphs off the main thread: across, and down too if the graph is small.

import type { Reply } from "../common/worker-queue";
import type { Sketch } from "./geometry";
import { place } from "./place";

const MOST_EDGES_FOR_BOTH = 120;

self.onmessage = ({ data: sketch }: MessageEvent<Sketch>): void => {
  const down = sketch.edges.length <= MOST_EDGES_FOR_BOTH ? [place(sketch, "down")] : [];
  postMessage({ value: [place(sketch, "across"), ...down] } satisfies Reply);
};
