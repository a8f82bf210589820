// Lays a picture out in layers. Every text has a box of its own in the layout, so no two can overlap.
//
// All is worked out from left to right, with captions below and labels above. A graph that runs down is the mirror
// image of that in the diagonal.

import { type EdgeLabel, Graph, layout as runDagre } from "@dagrejs/dagre";
import type { PictureEdge, Point } from "../generated/sojourn";
import { curveThrough, LOOP_REACH, loop, rimToRim } from "./curves";
import { type Extent, type Layout, type LayoutJob, type PlacedEdge, type PlacedNode, RADIUS } from "./geometry";

/** Past this many edges, the best assignment to layers takes too long. */
const MANY_EDGES = 200;
const BADGE: Extent = [34, 17];
const GAP = 3;
const NO_TEXT: Extent = [0, 0];

type Turn = (point: Point) => Point;

interface Loop {
  edge: string;
  lean: number;
  /** The centre of its label, from the centre of its state. */
  offset: Point;
}

/** A state has one loop for actions and one for time, each with its labels piled on it. */
function pileLoops({ picture, labels }: LayoutJob, node: string, turn: Turn): { loops: Loop[]; half: Extent } {
  const own = picture.edges.filter(({ from, to }) => from === node && to === node);
  const piles = [false, true].map((timed) => own.filter(({ stroke }) => (stroke === "time") === timed));
  const [loops, half]: [Loop[], Extent] = [[], [0, 0]];
  for (const [position, pile] of piles.entries()) {
    const lean = piles.every(({ length }) => length > 0) ? 2 * position - 1 : 0;
    let height = LOOP_REACH + GAP;
    for (const { id: edge } of pile) {
      const [along, across] = turn(labels.get(edge) ?? NO_TEXT);
      const shift = lean * Math.max(along / 2 + GAP, 18);
      loops.push({ edge, lean, offset: [shift, -height - across / 2] });
      height += across + 1;
      [half[0], half[1]] = [Math.max(half[0], Math.abs(shift) + along / 2), Math.max(half[1], height)];
    }
  }
  return { loops, half };
}

/** The layout's points, with a level stretch under the label. */
function waypoints({ points = [], x, y = 0, width = 0 }: EdgeLabel, forwards: boolean): Point[] {
  const reach = ((forwards ? 1 : -1) * Math.max(width - 10, 2)) / 2;
  const level = (at: number): Point[] => [-reach, reach].map((shift) => [at + shift, y]);
  return points.slice(1, -1).flatMap((point): Point[] => (point.x === x ? level(x) : [[point.x, point.y]]));
}

/** `order` has the picture's edges in the order in which the layout gets them. */
export function place(job: LayoutJob, direction: Layout["direction"], order: PictureEdge[]): Layout {
  const { picture } = job;
  const shapes = new Map(picture.nodes.map(({ id, shape }) => [id, shape]));
  const captionOf = (node: string): Extent => job.captions.get(node) ?? NO_TEXT;
  const labelOf = (edge: string): Extent => job.labels.get(edge) ?? NO_TEXT;
  const turn: Turn = direction === "across" ? (point) => point : ([x, y]) => [y, x];
  const ranker = picture.edges.length > MANY_EDGES ? "tight-tree" : "network-simplex";
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", ranker, nodesep: 6, edgesep: 2, ranksep: 24, marginx: 8, marginy: 4 });

  const loopsOf = new Map<string, Loop[]>();
  for (const { id, shape } of picture.nodes) {
    const [{ loops, half }, [along, across]] = [pileLoops(job, id, turn), turn(captionOf(id))];
    const badge = shape === "state" ? turn(BADGE)[1] : 0;
    const beside = loops.length > 0 ? across + badge : Math.max(across, badge);
    const width = Math.max(2 * RADIUS[shape], along, 2 * half[0], 1);
    graph.setNode(id, { width, height: 2 * Math.max(RADIUS[shape] + GAP + beside, half[1]) });
    loopsOf.set(id, loops);
  }
  for (const { id, from, to } of order) {
    const [width, across] = turn(labelOf(id));
    const box = { width, height: width ? 2 * (across + 3) : 0, labelpos: "c" };
    if (from !== to) graph.setEdge(from, to, box, id);
  }
  runDagre(graph);

  const centre = (node: string): Point => [graph.node(node).x, graph.node(node).y];
  const radius = (node: string): number => RADIUS[shapes.get(node) ?? "state"];
  /** An edge that would cut through the caption below its node, or the badge above, passes the corner instead. */
  const detour = (node: string, [toX, toY]: Point = [0, 0]): Point[] => {
    const [x, y] = centre(node);
    const inTheWay = toY > y ? captionOf(node) : shapes.get(node) === "state" ? BADGE : undefined;
    const reach = turn(inTheWay ?? [0, 0])[0] / 2 + 1;
    const cuts = reach > radius(node) && (Math.abs(toY - y) * reach) / Math.abs(toX - x) > radius(node);
    return cuts && radius(node) > 0 ? [[x + Math.sign(toX - x) * reach, y + Math.sign(toY - y) * radius(node)]] : [];
  };
  const nodes = picture.nodes.map(({ id: node }): PlacedNode => {
    const caption = captionOf(node);
    const [[x, y], rim] = [centre(node), radius(node) + GAP];
    const toBadge = rim + turn(BADGE)[1] / 2;
    return {
      at: turn([x, y]),
      caption: { at: turn([x, y + rim + turn(caption)[1] / 2]), width: caption[0] },
      // Loops take the place above the state.
      badge: turn([x, loopsOf.get(node)?.length ? y + toBadge + turn(caption)[1] : y - toBadge]),
    };
  });
  const edges = picture.edges.map(({ id, from, to }): PlacedEdge => {
    const label = labelOf(id);
    const placed = (curve: Point[], at: Point): PlacedEdge => ({
      curve: curve.map(turn),
      label: { at: turn(at), width: label[0] },
    });
    const [start, end, own] = [centre(from), centre(to), loopsOf.get(from)?.find(({ edge }) => edge === id)];
    if (own) return placed(loop(start, own.lean), [start[0] + own.offset[0], start[1] + own.offset[1]]);
    const box: EdgeLabel = graph.edge(from, to, id);
    const middle = waypoints(box, start[0] < end[0]);
    const between = [...detour(from, middle[0]), ...middle, ...detour(to, middle.at(-1))];
    const points = rimToRim(start, between, end, [radius(from), radius(to)]);
    return placed(curveThrough(points), [box.x ?? 0, (box.y ?? 0) - turn(label)[1] / 2 - 4]);
  });
  const { width = 0, height = 0 } = graph.graph();
  return { direction, size: turn([width, height]), nodes, edges };
}
