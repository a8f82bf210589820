// Finds room for labels and captions. No text ever covers another text or a node.

import {
  atAngle,
  boxAround,
  type Curve,
  clamp,
  direction,
  distance,
  type Extent,
  grown,
  leftOf,
  type Point,
  pointOn,
  shifted,
} from "./geometry";
import type { Ink } from "./ink";

/** Where along its edge a label is tried, and how far from it. The later ones are for want of anything better. */
const ALONG = [0.5, 0.42, 0.58, 0.33, 0.67, 0.24, 0.76, 0.15, 0.85];
const AWAY = [3.5, 9, 16, 24];
const LABEL_COST = {
  offCentre: 9,
  away: 1.1,
  inside: 1.2,
  onLine: 4,
  /** Another line is as near to it as its own. */
  ambiguous: 6,
  /** The same, at a place that costs more than this by itself. */
  misleading: 11,
  line: 1.6,
  lineNearby: 0.2,
  wished: 0.04,
};
/** A line within this distance makes it unclear whose label it is. */
const NEARBY = 5;

/** The directions in which a caption is tried, in eighths of a turn from the right: below first. */
const AROUND = [2, 6, 0, 4, 1, 3, 7, 5, 1.5, 2.5, 6.5, 5.5, 0.5, 3.5, 7.5, 4.5];
/** Its distance from the rim, and the room that it keeps free at its ends so as not to run into a label. */
const CAPTION_GAP = 6;
const FAR_CAPTION_GAP = 15;
/** At a slant, the corner of a long caption needs this gap to clear the node. */
const SLANTED_CAPTION_GAP = 10;
const CAPTION_PADDING = 5;
/** A caption is dropped rather than laid over more cells of lines than this. */
const MOST_LINE_UNDER_CAPTION = 1;

/** The centre of a text that lies in this direction from a point, and keeps a gap from it. */
export function beside(point: Point, way: Point, [width, height]: Extent, gap = 3): Point {
  return shifted(point, way, gap + (Math.abs(way[0]) * width + Math.abs(way[1]) * height) / 2);
}

/** The side of a curve on which its label belongs: the outer one, or else the upper one. */
function outerSide(curve: Curve, left: Point): 1 | -1 {
  const [start, , , end] = curve;
  const [x, y] = pointOn(curve, 0.5);
  const bulge = (x - (start[0] + end[0]) / 2) * left[0] + (y - (start[1] + end[1]) / 2) * left[1];
  const lean = Math.abs(bulge) > 1 ? bulge : 0.1 * left[0] - left[1];
  return lean > 0 ? 1 : -1;
}

export interface LabelPlace {
  at: Point;
  /** Whether it stands off from its own line, and as near to another. */
  misleads: boolean;
}

/** The best place for the label of the edge at this position. Undefined if it would cover something everywhere. */
export function labelPlace(ink: Ink, curve: Curve, edge: number, size: Extent): LabelPlace | undefined {
  const leftAt = (t: number): Point => leftOf(direction(pointOn(curve, t - 0.02), pointOn(curve, t + 0.02)));
  const outer = outerSide(curve, leftAt(0.5));
  let best: { place?: LabelPlace; cost: number } = { cost: Infinity };
  const consider = (at: Point, foot: Point, price: number): void => {
    if (price >= best.cost) return;
    const box = boxAround(at, size);
    const { solid, wished, otherLines } = ink.cover(box, edge);
    if (solid > 0) return;
    const nearby = ink.cover(grown(box, NEARBY), edge).otherLines - otherLines;
    const reach = 2 * distance(at, foot);
    const isAmbiguous = otherLines > 0 || ink.cover(boxAround(at, [reach, reach]), edge).otherLines > 0;
    const misleads = isAmbiguous && price > LABEL_COST.misleading;
    const cost =
      price +
      (isAmbiguous ? LABEL_COST.ambiguous : 0) +
      (misleads ? LABEL_COST.misleading : 0) +
      LABEL_COST.line * otherLines +
      LABEL_COST.lineNearby * nearby +
      LABEL_COST.wished * wished;
    if (cost < best.cost) best = { place: { at, misleads }, cost };
  };
  for (const gap of AWAY) {
    for (const t of ALONG) {
      const price = LABEL_COST.offCentre * Math.abs(t - 0.5) + LABEL_COST.away * (gap - 3.5) ** 1.4;
      if (price >= best.cost) break;
      const [point, [x, y]] = [pointOn(curve, t), leftAt(t)];
      consider(beside(point, [outer * x, outer * y], size, gap - 1), point, price);
      consider(beside(point, [-outer * x, -outer * y], size, gap - 1), point, price + LABEL_COST.inside);
      if (gap === AWAY[0]) consider(point, point, price + LABEL_COST.onLine + size[0] * 0.1 * Math.abs(y));
    }
  }
  return best.place;
}

/** The first free place around a node. Undefined if there is none. */
export function captionPlace(ink: Ink, centre: Point, radius: number, size: Extent): Point | undefined {
  const near = AROUND.map((eighths): [number, number] => [eighths, CAPTION_GAP]);
  // Between two arcs it has to stand further off, which is clear only straight below or above.
  for (const [eighths, gap] of [
    ...near.slice(0, 1),
    [2, FAR_CAPTION_GAP] as const,
    ...near.slice(1),
    [6, FAR_CAPTION_GAP] as const,
    ...[3, 1, 5, 7].map((eighths) => [eighths, SLANTED_CAPTION_GAP] as const),
  ]) {
    const [x, y] = atAngle((eighths * Math.PI) / 4);
    // At a slant, it is the caption's corner that faces the node.
    const shift = (along: number, length: number): number =>
      along * (radius + gap) + (clamp(1.5 * along, -1, 1) * length) / 2;
    const at = shifted(centre, [shift(x, size[0]), shift(y, size[1] - 3)]);
    const { solid, otherLines } = ink.cover(boxAround(at, [size[0] + CAPTION_PADDING, size[1]]));
    if (solid === 0 && otherLines <= MOST_LINE_UNDER_CAPTION) return at;
  }
  return undefined;
}
