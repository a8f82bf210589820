// Routes the edges between different nodes. An edge is straight, unless it must bend to pass a node or to stay apart
// from another edge.

import { LINK_GAP } from "./faults";
import {
  type Box,
  between,
  boxOf,
  type Curve,
  clamp,
  cross,
  direction,
  distance,
  gapTo,
  grown,
  holds,
  leftOf,
  meet,
  type Point,
  polyline,
  shifted,
  towards,
} from "./geometry";
import { type Graph, RADIUS } from "./job";

/** How far the middle of an edge may lie from the straight line, to either side. */
const BENDS = [0, 9, -9, 18, -18, 28, -28, 40, -40, 56, -56, 76, -76];
const COARSE_BENDS = [0, 18, -18, 32, -32, 56, -56];
/** The distance between the middles of two edges that join the same nodes, and of several. */
const LENS = 17;
const FAN = 24;
/** Two edges that come nearer than this, other than by crossing, look like one. */
const APART = 6;
const HEADS_APART = 4.5;
/** For this length they may do so, as where they cross or leave a dot. */
const BRUSH = 16;
const COST = {
  bend: 0.45,
  bendByPixel: 0.012,
  crossing: 1,
  throughNode: 12,
  merging: 2.5,
  headsMeet: 0.5,
  outOfFrame: 8,
};
/** In a second round each edge sees all others. A graph with more bundles gets just one, with fewer bends. */
const MOST_TO_REVISE = 70;
const PIECES = 8;

/** A curve as the router sees it. */
interface Trace {
  curve: Curve;
  /** Points on it at even steps. */
  samples: Point[];
  /** The fewest points that show its course. */
  corners: Point[];
  box: Box;
  /** Its ends that lie on the rim of a state. */
  feet: Point[];
}

/** The edges between two nodes, which bend together. */
interface Bundle {
  ends: [number, number];
  /** Their positions in the graph, from the left to the right of the way from the first end to the second. */
  edges: number[];
  traces: Trace[];
}

/** From rim to rim. A positive `bend` is to the left. */
function trace([from, to]: [Point, Point], radii: [number, number], bend: number): Trace {
  const left = leftOf(direction(from, to));
  const control = (share: number): Point => shifted(between(from, to, share), left, (4 / 3) * bend);
  const [start, end] = [towards(from, control(0.28), radii[0]), towards(to, control(0.72), radii[1])];
  const rise = (4 / 3) * (bend - (start[0] - from[0]) * left[0] * 0.5 - (start[1] - from[1]) * left[1] * 0.5);
  const inner = (share: number): Point => shifted(between(start, end, share), left, rise);
  const curve: Curve = [start, inner(0.28), inner(0.72), end];
  const samples = polyline(curve, PIECES);
  const feet = [start, end].filter((_, at) => radii[at] === RADIUS.state);
  return { curve, samples, feet, corners: bend === 0 ? [start, end] : samples, box: grown(boxOf(samples), APART / 2) };
}

/** The distance of a point from a trace, up to `most`. */
function clearance({ corners }: Trace, point: Point, most: number): number {
  let least = most;
  for (let at = 1; at < corners.length; at++) least = gapTo(corners[at - 1]!, corners[at]!, point, least);
  return least;
}

function crosses({ corners: one }: Trace, { corners: other }: Trace): boolean {
  for (let a = 1; a < one.length; a++) {
    for (let b = 1; b < other.length; b++) if (cross(one[a - 1]!, one[a]!, other[b - 1]!, other[b]!)) return true;
  }
  return false;
}

/** About the length for which one trace runs alongside another. */
function alongside({ samples, curve }: Trace, other: Trace): number {
  let near = 0;
  for (let at = 1; at < PIECES; at++) if (clearance(other, samples[at]!, APART) < APART) near++;
  return (near * distance(curve[0], curve[3])) / PIECES;
}

function clash(one: Trace, other: Trace): number {
  let cost = crosses(one, other) ? COST.crossing : 0;
  const stretch = alongside(one, other);
  if (stretch > BRUSH) cost += COST.merging * clamp(Math.min(stretch, alongside(other, one)) / BRUSH - 1, 0, 3);
  for (const foot of one.feet)
    for (const theirs of other.feet) if (distance(foot, theirs) < HEADS_APART) cost += COST.headsMeet;
  return cost;
}

function bundlesOf({ nodes, edges }: Graph): Bundle[] {
  const bundles = new Map<string, Bundle>();
  for (const [position, { from, to }] of edges.entries()) {
    if (from === to || nodes[from]!.shape === "start") continue;
    const ends: [number, number] = from < to ? [from, to] : [to, from];
    const bundle = bundles.get(String(ends)) ?? { ends, edges: [], traces: [] };
    // Each edge keeps to its own left, so a pair runs clockwise.
    bundle.edges.splice(
      from < to ? bundle.edges.filter((edge) => edges[edge]!.from === from).length : Infinity,
      0,
      position,
    );
    bundles.set(String(ends), bundle);
  }
  return [...bundles.values()];
}

/** The curves by the positions of their edges. Loops and the arrows into initial states are left out. */
export function arcs(graph: Graph, points: Point[], frame: Box): Map<number, Curve> {
  const radii = graph.nodes.map(({ shape }) => RADIUS[shape]);
  const bundles = bundlesOf(graph);
  const traces = ({ ends: [a, b], edges: { length } }: Bundle, bend: number): Trace[] =>
    Array.from({ length }, (_, at) => {
      const offset = ((length - 1) / 2 - at) * (length > 2 ? FAN : LENS);
      return trace([points[a]!, points[b]!], [radii[a]!, radii[b]!], bend + offset);
    });
  /** Stops counting at `enough`. */
  const faults = (bundle: Bundle, trial: Trace[], enough: number): number => {
    let cost = 0;
    for (const own of trial) {
      if (!holds(frame, own.box)) cost += COST.outOfFrame;
      const { left, top, right, bottom } = grown(own.box, RADIUS.state + LINK_GAP);
      for (let node = 0; node < points.length; node++) {
        const point = points[node]!;
        const isNear = left < point[0] && point[0] < right && top < point[1] && point[1] < bottom;
        if (!isNear || radii[node] === 0 || bundle.ends.includes(node)) continue;
        const need = radii[node]! + LINK_GAP;
        cost += COST.throughNode * Math.min(1.5, (need - clearance(own, point, need)) / LINK_GAP) ** 2;
      }
      for (let at = 0; at < bundles.length && cost < enough; at++) {
        const { traces } = bundles[at]!;
        if (bundles[at] === bundle) continue;
        for (let lane = 0; lane < traces.length; lane++)
          if (meet(own.box, traces[lane]!.box)) cost += clash(own, traces[lane]!);
      }
    }
    return cost;
  };

  const lengthOf = ({ ends: [a, b] }: Bundle): number => distance(points[a]!, points[b]!);
  // Short edges come first and stay straight, so that it is the long ones that bend around them.
  const inOrder = bundles.toSorted((one, other) => lengthOf(one) - lengthOf(other));
  const isLarge = bundles.length > MOST_TO_REVISE;
  const bends = isLarge ? COARSE_BENDS : BENDS;
  for (let round = 0; round < (isLarge ? 1 : 2); round++) {
    for (const bundle of inOrder) {
      let least = Infinity;
      for (const bend of bends.filter((bend) => Math.abs(bend) < 0.5 * lengthOf(bundle) || bend === 0)) {
        const price = bend === 0 ? 0 : COST.bend + COST.bendByPixel * Math.abs(bend);
        if (price >= least) break;
        const trial = traces(bundle, bend);
        const cost = price + faults(bundle, trial, least - price);
        if (cost < least) [least, bundle.traces] = [cost, trial];
      }
    }
  }
  const curves = new Map<number, Curve>();
  for (const { ends, edges, traces } of bundles) {
    for (const [at, edge] of edges.entries()) {
      const { curve } = traces[at]!;
      curves.set(edge, graph.edges[edge]!.from === ends[0] ? curve : (curve.toReversed() as Curve));
    }
  }
  return curves;
}
