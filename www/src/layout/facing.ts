// Makes two graphs face the same way. It goes by their actions and their sense of rotation. Classes would say more, but
// they come later than the picture, change with a slider, and would give a quiz away.

import { between, centroid, direction, distance, type Point, shifted } from "./geometry";
import type { Graph } from "./job";
import type { Candidate } from "./pieces";
import { circulation } from "./turn";

export interface Placed {
  graph: Graph;
  facing: Candidate["facing"];
  points: Point[];
}

/** The sense of rotation counts as much as so many actions. A graph is mirrored only if that clearly helps. */
const WEIGHT_OF_ROTATION = 2;
const CLEAR_GAIN = 0.05;

/** What a mirror along the way it runs would turn into its opposite, each between -1 and 1. */
function leanings({ graph: { nodes, edges }, facing, points }: Placed): {
  rotation: number;
  actions: Map<string, Point>;
} {
  const states = points.filter((_, node) => nodes[node]!.shape === "state");
  const middle = centroid(states);
  const reach = Math.max(1, ...states.map((point) => distance(point, middle)));
  const centred = points.map((point) => shifted(point, middle, -1));
  const [axis, arrows] = [
    facing === "across" ? 1 : 0,
    edges.filter(({ from, to }) => from !== to && nodes[from]!.shape !== "start"),
  ];
  // For each action: to which side its arrows lie, and to which they point.
  const samples = new Map<string, Point[]>();
  for (const { from, to, action } of arrows) {
    const [start, end] = [centred[from]!, centred[to]!];
    const sample: Point = [between(start, end, 0.5)[axis]! / reach, direction(start, end)[axis]!];
    if (action !== undefined) samples.set(action, [...(samples.get(action) ?? []), sample]);
  }
  return {
    rotation: circulation(arrows, centred),
    actions: new Map([...samples].map(([action, own]) => [action, centroid(own)])),
  };
}

/** The points of the second graph, mirrored if it then looks more like the first. Components keep their order. */
export function facingLike(first: Placed, second: Placed): Point[] {
  const hasSeveralStarts = ({ graph }: Placed): boolean =>
    graph.nodes.filter(({ shape }) => shape === "start").length > 1;
  if (first.facing !== second.facing || [first, second].some(hasSeveralStarts)) return second.points;
  const [model, own] = [leanings(first), leanings(second)];
  let agreement = WEIGHT_OF_ROTATION * model.rotation * own.rotation;
  for (const [action, [side, way]] of own.actions) {
    const [modelSide = 0, modelWay = 0] = model.actions.get(action) ?? [];
    agreement += side * modelSide + way * modelWay;
  }
  if (agreement > -CLEAR_GAIN) return second.points;
  return second.points.map(([x, y]) => (first.facing === "across" ? [x, -y] : [-x, y]));
}

/** For each action: how far its arrows lie level, between 0 and 1. */
function levelness({ graph: { edges }, points }: Placed): Map<string, number> {
  const samples = new Map<string, number[]>();
  for (const { from, to, action } of edges) {
    if (action === undefined || from === to) continue;
    samples.set(action, [...(samples.get(action) ?? []), direction(points[from]!, points[to]!)[0] ** 2]);
  }
  return new Map([...samples].map(([action, own]) => [action, own.reduce((sum, each) => sum + each) / own.length]));
}

/** How far the actions that run along the rows of one grid run down the columns of the other, between 0 and 1. */
export function crosswise(first: Placed, second: Placed): number {
  const [model, own] = [levelness(first), levelness(second)];
  const gaps = [...own].flatMap(([action, level]) => (model.has(action) ? Math.abs(level - model.get(action)!) : []));
  return gaps.reduce((sum, gap) => sum + gap / gaps.length, 0);
}
