// Places graphs off the main thread: across, and for a small graph also down.

import type { Reply } from "../common/worker-queue";
import { crossings } from "./crossings";
import type { Layout, LayoutJob } from "./geometry";
import { place } from "./place";

const MOST_EDGES_TO_POLISH = 60;

/** The layout depends on the order in which it gets the edges, so a small graph is tried in a few. */
function tidiest(job: LayoutJob, direction: Layout["direction"]): Layout {
  const given = job.picture.edges;
  const mixed = [0, 1].flatMap((parity) => given.filter((_, at) => at % 2 === parity));
  let best = { layout: place(job, direction, given.toReversed()), count: Infinity };
  best.count = crossings(best.layout);
  for (const order of [given, mixed, mixed.toReversed()]) {
    if (best.count === 0) break;
    const layout = place(job, direction, order);
    const count = crossings(layout);
    if (count < best.count) best = { layout, count };
  }
  return best.layout;
}

self.onmessage = ({ data: job }: MessageEvent<LayoutJob>): void => {
  const isSmall = job.picture.edges.length <= MOST_EDGES_TO_POLISH;
  const value = isSmall ? [tidiest(job, "across"), tidiest(job, "down")] : [place(job, "across", job.picture.edges)];
  postMessage({ value } satisfies Reply);
};
