// Places graphs off the main thread: across, and for a small graph also down.

import type { Reply } from "../common/worker-queue";
import { crossings } from "./crossings";
import type { Placement, Sketch } from "./geometry";
import { place } from "./place";

const MOST_EDGES_TO_POLISH = 60;

/** The layout depends on the order in which it gets the edges, so a small graph is tried in a few. */
function tidiest(sketch: Sketch, direction: Placement["direction"]): Placement {
  const given = [...sketch.edges.keys()];
  const mixed = given.toSorted((one, other) => (one % 2) - (other % 2));
  let best = { placement: place(sketch, direction, given.toReversed()), count: Infinity };
  best.count = crossings(best.placement);
  for (const order of [given, mixed, mixed.toReversed()]) {
    if (best.count === 0) break;
    const placement = place(sketch, direction, order);
    const count = crossings(placement);
    if (count < best.count) best = { placement, count };
  }
  return best.placement;
}

self.onmessage = ({ data: sketch }: MessageEvent<Sketch>): void => {
  const isSmall = sketch.edges.length <= MOST_EDGES_TO_POLISH;
  const value = isSmall
    ? [tidiest(sketch, "across"), tidiest(sketch, "down")]
    : [place(sketch, "across", [...sketch.edges.keys()])];
  postMessage({ value } satisfies Reply);
};
