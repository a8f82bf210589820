// The curves of edges, for a graph that runs from left to right.

import { curveMonotoneX } from "d3-shape";
import type { Point } from "../generated/sojourn";
import { RADIUS, towards } from "./geometry";

/** How far a self-loop stands out from the centre of its state. */
export const LOOP_REACH = RADIUS.state + 21;

/** A smooth chain of cubic curves through the points, which never overshoots them. */
export function curveThrough(points: Point[]): Point[] {
  const chain: Point[] = [];
  const pen = {
    moveTo: (x: number, y: number) => chain.push([x, y]),
    lineTo: (x: number, y: number) => chain.push(chain.at(-1) ?? [x, y], [x, y], [x, y]),
    bezierCurveTo: (a: number, b: number, c: number, d: number, x: number, y: number) =>
      chain.push([a, b], [c, d], [x, y]),
    closePath: () => {},
  };
  const curve = curveMonotoneX(pen as unknown as CanvasRenderingContext2D);
  curve.lineStart();
  for (const [x, y] of points) curve.point(x, y);
  curve.lineEnd();
  return chain;
}

/** The waypoints of an edge, from the rim of one node to the rim of the other. */
export function rimToRim(from: Point, between: Point[], to: Point, radii: [number, number]): Point[] {
  return [towards(from, between[0] ?? to, radii[0]), ...between, towards(to, between.at(-1) ?? from, radii[1])];
}

/** A loop on top of a state, which leans to the left for `lean` -1 and to the right for 1. */
export function loop([x, y]: Point, lean: number): Point[] {
  const polar = (angle: number, distance: number): Point => [
    x + Math.sin(angle + 0.5 * lean) * distance,
    y - Math.cos(angle + 0.5 * lean) * distance,
  ];
  const [rim, far] = [RADIUS.state, LOOP_REACH + 11];
  return [polar(-0.4, rim), polar(-0.5, far), polar(0.5, far), polar(0.4, rim)];
}
