// Chooses how two graphs share the stage: beside or above each other, and running across or down.

import { both, type Two } from "../common/sides";
import type { Extent, Layout } from "../graph/geometry";

export interface Arrangement {
  isStacked: boolean;
  /** The share of the stage that the first graph gets. */
  share: number;
  layouts: Two<Layout>;
  /** The scale of the graph that has least room. */
  scale: number;
}

/** At this scale a graph is as large as it needs to be. */
const AMPLE = 1.2;
/** The height of a pane's heading, and the least width that it needs, in em. */
const HEADING: Extent = [10.5, 2.5];

function arranged(layouts: Two<Layout>, isStacked: boolean, stage: Extent, em: number): Arrangement {
  const axis = isStacked ? 1 : 0;
  const lengths = both((side) => layouts[side].size[axis] + (isStacked ? HEADING[1] * em : 0));
  const least = Math.min(0.5, Math.max(0.33, isStacked ? 0 : (HEADING[0] * em) / stage[0]));
  const share = Math.min(Math.max(lengths[0] / (lengths[0] + lengths[1]), least), 1 - least);
  const scales = both((side) => {
    const room: Extent = [...stage];
    room[axis] *= side === 0 ? share : 1 - share;
    const [width, height] = layouts[side].size;
    return Math.min(room[0] / width, (room[1] - HEADING[1] * em) / height);
  });
  return { isStacked, share, layouts, scale: Math.min(...scales) };
}

/** Graphs run across and stand side by side, unless another way is clearly larger. */
export function arrange(choices: Two<Layout[]>, stage: Extent, em: number): Arrangement | undefined {
  const candidates = [0, 1].flatMap((choice) => {
    const [left, right] = both((side) => choices[side][choice] ?? choices[side][0]);
    return left && right ? [false, true].map((isStacked) => arranged([left, right], isStacked, stage, em)) : [];
  });
  const merit = ({ scale, isStacked, layouts }: Arrangement): number =>
    Math.min((scale * 15) / em, AMPLE) *
    (isStacked ? 0.95 : 1) *
    (layouts.some((p) => p.direction === "down") ? 0.8 : 1);
  return candidates.sort((one, other) => merit(other) - merit(one))[0];
}
