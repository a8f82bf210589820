// Bends a long, thin layout into rows with round turns, so that it fits a pane without new crossings.

import { boxOf, centreOf, extentOf, type Point } from "./geometry";

/** The gap between two rows. */
const GAP = 64;
const MOST_ROWS = 5;

/** `points` run across. There is a result for each number of rows that leaves them longer than the turns are wide. */
export function bent(points: Point[]): Point[][] {
  const box = boxOf(points);
  const [[length, thickness], [, middle]] = [extentOf(box), centreOf(box)];
  const radius = (thickness + GAP) / 2;
  // The inner side of a turn is shorter than its middle, so the strip is stretched there.
  const turn = Math.PI * (radius - thickness / 4);
  const results: Point[][] = [];
  for (let rows = 2; rows <= MOST_ROWS; rows++) {
    const straight = (length - (rows - 1) * turn) / rows;
    if (straight < 2 * radius) break;
    const place = ([x, y]: Point): Point => {
      const row = Math.min(Math.floor((x - box.left) / (straight + turn)), rows - 1);
      const along = x - box.left - row * (straight + turn);
      const angle = (Math.PI * Math.max(along - straight, 0)) / turn;
      const reach = radius + (row % 2 ? y - middle : middle - y);
      const across = Math.min(along, straight) + reach * Math.sin(angle);
      return [row % 2 ? straight - across : across, (2 * row + 1) * radius - reach * Math.cos(angle)];
    };
    results.push(points.map(place));
  }
  return results;
}
