// Counts how often the edges of a layout cross.

import type { Point } from "../generated/sojourn";
import type { Layout } from "./geometry";

function isLeftTurn([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): boolean {
  return (bx - ax) * (cy - ay) > (by - ay) * (cx - ax);
}

/** Each cubic curve counts as the straight line between its ends. */
export function crossings({ edges }: Layout): number {
  const lines = edges.flatMap(({ curve }, edge) =>
    curve.flatMap((to, at) => (at > 0 && at % 3 === 0 ? [{ edge, from: curve[at - 3] ?? to, to }] : [])),
  );
  type Line = (typeof lines)[number];
  const parts = (one: Line, other: Line): boolean =>
    isLeftTurn(one.from, one.to, other.from) !== isLeftTurn(one.from, one.to, other.to);
  const crossed = (one: Line): Line[] =>
    lines.filter((other) => one.edge < other.edge && parts(one, other) && parts(other, one));
  return lines.flatMap(crossed).length;
}
