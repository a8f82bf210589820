// Turns a layout that has no direction of its own: wide rather than high, and with its initial state on the left.

import { boxOf, centroid, cheapest, direction, distance, extentOf, type Point } from "./geometry";
import type { Piece } from "./pieces";

/** What counts against a way of turning. The initial state anchors it, so that an edit seldom turns it. */
const COST = { height: 1.6, slantedLinks: 0.3, startNotLeft: 0.6, mainAxis: 0.07, levelLink: 0.2 };
/** With less, a graph has no sense of rotation. */
const LEAST_CIRCULATION = 0.3;
const MOST_LINKS_TO_LEVEL = 12;

/** Turns the points so that the direction at this angle points to the right. */
function turned(points: Point[], angle: number): Point[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map((point) => [point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin]);
}

/** The angle of the direction in which points around the origin spread most. */
function mainAxis(points: Point[]): number {
  const sum = (term: (point: Point) => number): number => points.reduce((total, point) => total + term(point), 0);
  return (
    Math.atan2(
      2 * sum(([x, y]) => x * y),
      sum(([x, y]) => x * x - y * y),
    ) / 2
  );
}

/** Mirrors the points if need be, so that the first steps lead upwards. */
export function firstStepsUp(points: Point[]): Point[] {
  const [, level] = points[0]!;
  const lean = points.reduce((sum, [, y], at) => sum + (y - level) * 0.5 ** at, 0);
  return lean > 1e-3 ? points.map(([x, y]) => [x, -y]) : points;
}

/** The share of the arrows' sweep around the origin that is left when opposite ones cancel. Clockwise is positive. */
export function circulation(arrows: { from: number; to: number }[], points: Point[]): number {
  let [net, gross] = [0, 0];
  for (const { from, to } of arrows) {
    const [[ax, ay], [bx, by]] = [points[from]!, points[to]!];
    net += ax * by - ay * bx;
    gross += Math.abs(ax * by - ay * bx);
  }
  return gross > 1 ? net / gross : 0;
}

/** Mirrors points around the origin if need be, so that cycles run clockwise, as a pair of opposite edges does. */
function clockwise({ links }: Piece, points: Point[]): Point[] {
  const sense = circulation(
    links.filter(({ count }) => count === 1),
    points,
  );
  if (Math.abs(sense) <= LEAST_CIRCULATION) return firstStepsUp(points);
  return sense > 0 ? points : points.map(([x, y]) => [x, -y]);
}

export function turnedAcross(piece: Piece, loose: Point[]): Point[] {
  const { links } = piece;
  const [x, y] = centroid(loose);
  const points = loose.map((point): Point => [point[0] - x, point[1] - y]);
  const angleOf = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);
  const levels = links.slice(0, MOST_LINKS_TO_LEVEL).map(({ from, to }) => angleOf(points[from]!, points[to]!));
  const reach = Math.max(...points.map((point) => distance(point, [0, 0])));
  // A round graph is about as high whichever way it is turned, so there the height should not decide.
  const [length, thickness] = extentOf(boxOf(turned(points, mainAxis(points))));
  const weightOfHeight = COST.height * (1 - thickness / length);
  const cost = ([angle, price]: [number, number]): number => {
    const trial = turned(points, angle);
    let slant = 0;
    for (const { from, to } of links) {
      const way = direction(trial[from]!, trial[to]!);
      slant += Math.sqrt(Math.abs(2 * way[0] * way[1])) / links.length;
    }
    return (
      (weightOfHeight * extentOf(boxOf(trial))[1]) / (2 * reach) +
      COST.slantedLinks * slant +
      (COST.startNotLeft * trial[0]![0]) / reach +
      price
    );
  };
  const eitherWay = (angle: number, price: number): [number, number][] => [
    [angle, price],
    [angle + Math.PI, price],
  ];
  const [angle] = cheapest<[number, number]>(
    [
      [angleOf(points[0]!, [0, 0]), 0],
      ...eitherWay(mainAxis(points), COST.mainAxis),
      ...levels.flatMap((level) => eitherWay(level, COST.levelLink)),
    ],
    cost,
  );
  return clockwise(piece, turned(points, angle));
}
