// Walking a graph by the arrow keys.

import { item } from "../common/lists";
import type { Point } from "../layout/geometry";
import type { Drawing } from "./drawing";

export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The position of the nearest state in a direction, where straying sideways counts double. */
export function neighbour({ picture, layout }: Drawing, from: number, [dx, dy]: Point): number | undefined {
  const origin = item(layout.nodes, from).at;
  const distance = (node: number): number => {
    const [x, y] = [item(layout.nodes, node).at[0] - origin[0], item(layout.nodes, node).at[1] - origin[1]];
    return x * dx + y * dy > 1 ? x * dx + y * dy + 2 * Math.abs(x * dy - y * dx) : Infinity;
  };
  const ahead = [...picture.nodes.keys()].filter(
    (node) => item(picture.nodes, node).state && distance(node) < Infinity,
  );
  return ahead.sort((one, other) => distance(one) - distance(other))[0];
}
