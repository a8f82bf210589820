// Loops, and the arrows into initial states. Each sprouts from its node on the side that has most room.

import {
  atAngle,
  between,
  boxAround,
  type Curve,
  cheapest,
  type Extent,
  type Point,
  pointOn,
  shifted,
} from "./geometry";
import type { Ink } from "./ink";
import { beside } from "./texts";

const DIRECTIONS = 32;
const START_LENGTH = 21;
/** How far a loop stands out from its rim, and half its angle. More than a few are longer and narrower, like petals. */
const LOOP = { reach: 23, opening: 0.55, few: 3, growth: 4, longest: 70 };
const COST = { blocked: 10, line: 1.5, textBlocked: 8, thingsNearby: 0.05, turnAway: 1.6, slanted: 0.8 };
const NEARBY: Extent = [44, 44];

export const [LEFT, UP] = [Math.PI, -Math.PI / 2];

/** What sprouts at one angle: its curve, the points of it that must be free, and its furthest one. */
interface Sprout {
  curve: Curve;
  body: Point[];
  tip: Point;
}

/** Of the sprouts at all angles, the one that has most room for itself and for the text at its tip. */
function freest(ink: Ink, sproutAt: (angle: number) => Sprout, text: Extent, liked: number): Curve {
  const cost = (turn: number): number => {
    const [{ body, tip }, way] = [sproutAt(liked + turn), atAngle(liked + turn)];
    let sum = COST.turnAway * Math.abs(turn) + COST.slanted * Math.abs(Math.sin(2 * turn));
    for (const point of body) {
      const { solid, otherLines } = ink.cover(boxAround(point, [7, 7]));
      sum += (solid > 0 ? COST.blocked : 0) + COST.line * otherLines;
    }
    if (text[0] === 0) return sum;
    const at = beside(tip, way, text);
    const [under, around] = [ink.cover(boxAround(at, text)), ink.cover(boxAround(at, NEARBY))];
    return (
      sum +
      (under.solid > 0 ? COST.textBlocked : 0) +
      under.otherLines +
      COST.thingsNearby * (around.solid + around.otherLines)
    );
  };
  const turns = Array.from({ length: DIRECTIONS }, (_, at) => (2 * Math.PI * (at + 1)) / DIRECTIONS - Math.PI);
  return sproutAt(liked + cheapest(turns, cost)).curve;
}

export function startArrow(ink: Ink, centre: Point, radius: number, caption: Extent, liked: number): Curve {
  const sproutAt = (angle: number): Sprout => {
    const [tip, end] = [
      shifted(centre, atAngle(angle), radius + START_LENGTH),
      shifted(centre, atAngle(angle), radius),
    ];
    const curve: Curve = [tip, between(tip, end, 1 / 3), between(tip, end, 2 / 3), end];
    return { curve, body: [0.12, 0.3, 0.5, 0.65].map((t) => pointOn(curve, t)), tip };
  };
  return freest(ink, sproutAt, caption, liked);
}

/** `count` is the number of loops that the state has in all. */
export function loop(ink: Ink, centre: Point, radius: number, label: Extent, count: number): Curve {
  const reach = Math.min(LOOP.reach + LOOP.growth * Math.max(count - LOOP.few, 0), LOOP.longest);
  const opening = LOOP.opening * Math.min(1, (LOOP.few + 0.5) / count);
  // A cubic curve goes three quarters of the way to its control points.
  const far = radius + (4 / 3) * reach + 5;
  const sproutAt = (angle: number): Sprout => {
    const at = (turn: number, length: number): Point => shifted(centre, atAngle(angle + turn), length);
    const curve: Curve = [at(-0.75 * opening, radius), at(-opening, far), at(opening, far), at(0.75 * opening, radius)];
    const body = [0.13, 0.22, 0.35, 0.5, 0.65, 0.78, 0.87].map((t) => pointOn(curve, t));
    return { curve, body: [...body, at(0, radius + reach / 2)], tip: pointOn(curve, 0.5) };
  };
  return freest(ink, sproutAt, label, UP);
}
