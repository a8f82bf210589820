// Points, boxes and curves. A unit is a pixel of the page at its smallest type, and y grows downwards.
//
// A layout is over before the compiler has warmed up. So the inner loops of this folder index directly, with `!`, and
// take no array apart.

import type { Point } from "../generated/sojourn";

export type { Point };

/** Width and height. */
export type Extent = [number, number];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A cubic Bézier curve: its start, two control points, and its end. */
export type Curve = [Point, Point, Point, Point];

export const ORIGIN: Point = [0, 0];

/** The item of least cost, and of equals the first. There must be one. */
export function cheapest<T>(items: T[], cost: (item: T) => number): T {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))]!;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

export function distance(one: Point, other: Point): number {
  return Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2);
}

export function shifted(point: Point, by: Point, times = 1): Point {
  return [point[0] + by[0] * times, point[1] + by[1] * times];
}

/** The unit vector from one point to another, or to the right if they are the same. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length > 0 ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0];
}

/** A direction turned to its left, as seen on the screen. */
export function leftOf([x, y]: Point): Point {
  return [y, -x];
}

export function atAngle(angle: number): Point {
  return [Math.cos(angle), Math.sin(angle)];
}

/** The point at this distance from `from`, on the line to `to`. */
export function towards(from: Point, to: Point, length: number): Point {
  return shifted(from, direction(from, to), length);
}

export function between(from: Point, to: Point, share: number): Point {
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

export function centroid(points: Point[]): Point {
  return points.reduce((sum, point) => shifted(sum, point, 1 / points.length), ORIGIN);
}

/** How far along the segment from `a` to `b` the point lies that is nearest to `point`, from 0 to 1. */
function footOn(a: Point, b: Point, point: Point): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return clamp(((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
}

export function nearestOn(a: Point, b: Point, point: Point): Point {
  return between(a, b, footOn(a, b, point));
}

/** The distance of a point from a segment. Most are far away, so it stops at `most`. */
export function gapTo(a: Point, b: Point, point: Point, most: number): number {
  const x = point[0];
  const y = point[1];
  if ((x < a[0] - most && x < b[0] - most) || (x > a[0] + most && x > b[0] + most)) return most;
  if ((y < a[1] - most && y < b[1] - most) || (y > a[1] + most && y > b[1] + most)) return most;
  const share = footOn(a, b, point);
  return Math.min(most, Math.sqrt((a[0] + (b[0] - a[0]) * share - x) ** 2 + (a[1] + (b[1] - a[1]) * share - y) ** 2));
}

function turn(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** Whether the segments from `a` to `b` and from `c` to `d` cross. Touching does not count. */
export function cross(a: Point, b: Point, c: Point, d: Point): boolean {
  return turn(a, b, c) * turn(a, b, d) < -1e-6 && turn(c, d, a) * turn(c, d, b) < -1e-6;
}

export function pointOn(curve: Curve, t: number): Point {
  const s = 1 - t;
  const a = s * s * s;
  const b = 3 * s * s * t;
  const c = 3 * s * t * t;
  const d = t * t * t;
  return [
    a * curve[0][0] + b * curve[1][0] + c * curve[2][0] + d * curve[3][0],
    a * curve[0][1] + b * curve[1][1] + c * curve[2][1] + d * curve[3][1],
  ];
}

/** The curve as so many straight pieces. */
export function polyline(curve: Curve, pieces: number): Point[] {
  return Array.from({ length: pieces + 1 }, (_, at) => pointOn(curve, at / pieces));
}

export function boxAround(centre: Point, size: Extent): Box {
  const left = centre[0] - size[0] / 2;
  const top = centre[1] - size[1] / 2;
  return { left, top, right: left + size[0], bottom: top + size[1] };
}

export function boxOf(points: Point[]): Box {
  return union(points.map((point) => ({ left: point[0], top: point[1], right: point[0], bottom: point[1] })));
}

export function union(boxes: Box[]): Box {
  const all = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of boxes) {
    all.left = Math.min(all.left, left);
    all.top = Math.min(all.top, top);
    all.right = Math.max(all.right, right);
    all.bottom = Math.max(all.bottom, bottom);
  }
  return all;
}

export function grown({ left, top, right, bottom }: Box, margin: number): Box {
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function extentOf({ left, top, right, bottom }: Box): Extent {
  return [right - left, bottom - top];
}

export function centreOf({ left, top, right, bottom }: Box): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}

export function meet(one: Box, other: Box): boolean {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

export function holds(outer: Box, inner: Box): boolean {
  return (
    outer.left <= inner.left && outer.top <= inner.top && inner.right <= outer.right && inner.bottom <= outer.bottom
  );
}
