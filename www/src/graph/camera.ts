// Which part of a layout a pane shows. Nothing here makes a text smaller than the reader's own type allows.

import { item } from "../common/lists";
import {
  type Box,
  boxAround,
  centreOf,
  clamp,
  type Extent,
  extentOf,
  grown,
  holds,
  ORIGIN,
  type Point,
  union,
} from "../layout/geometry";
import { type Layout, RADIUS } from "../layout/job";
import type { Drawing } from "./drawing";

/** The point of the layout that is in the middle of the pane, and the pixels for each of its units. */
export interface Camera {
  centre: Point;
  scale: number;
}

/** What is followed keeps this far from the edge of the pane, where it can. */
const MARGIN = 34;

export function seenBy({ centre, scale }: Camera, [width, height]: Extent): Box {
  return boxAround(centre, [width / scale, height / scale]);
}

/** The scale at which all of a layout just fits. */
function fitting({ box }: Layout, pane: Extent): number {
  const [width, height] = extentOf(grown(box, 2));
  return Math.min(pane[0] / width, pane[1] / height);
}

/** All of it, however small that is. */
export function showingAll(layout: Layout, pane: Extent, most: number): Camera {
  return { centre: centreOf(layout.box), scale: Math.min(fitting(layout, pane), most) };
}

/** How a layout opens: whole if it can be read so, and otherwise from its top left. */
export function opening(layout: Layout, pane: Extent, [least, liked]: [number, number]): Camera {
  const planned = { centre: ORIGIN, scale: liked };
  if (holds(seenBy(planned, pane), layout.box)) return planned;
  const camera = { centre: centreOf(layout.box), scale: clamp(fitting(layout, pane), least, liked) };
  const { left, top } = grown(layout.box, 2);
  return including(camera, pane, { left, top, right: left, bottom: top });
}

/** Moves as little as it must to have a box in sight. Of one that is too large, it keeps the most that it can. */
export function including(camera: Camera, pane: Extent, wanted: Box): Camera {
  const [width, height] = extentOf(seenBy(camera, pane));
  const within = (value: number, one: number, other: number): number =>
    clamp(value, Math.min(one, other), Math.max(one, other));
  const x = within(camera.centre[0], wanted.right - width / 2, wanted.left + width / 2);
  return { ...camera, centre: [x, within(camera.centre[1], wanted.bottom - height / 2, wanted.top + height / 2)] };
}

/** A node with some room around it, but no more than is drawn. */
export function surroundings({ nodes, box }: Layout, node: number, margin = MARGIN): Box {
  const { left, top, right, bottom } = grown(boxAround(item(nodes, node).at, [0, 0]), RADIUS.state + margin);
  return {
    left: Math.max(left, box.left),
    top: Math.max(top, box.top),
    right: Math.min(right, box.right),
    bottom: Math.min(bottom, box.bottom),
  };
}

/** Brings the highlight into sight: all of it if that fits, and in any case where it starts. */
export function following(camera: Camera, pane: Extent, { picture, layout, highlight }: Drawing): Camera {
  const among = (ids: Set<string> | undefined): number[] =>
    picture.nodes.flatMap(({ id }, at) => (ids?.has(id) ? at : []));
  const [selected, lit] = [
    among(highlight.selected),
    [...among(highlight.lit?.nodes), ...among(highlight.offered?.nodes)],
  ];
  const starts = picture.nodes.flatMap(({ shape }, at) => (shape === "start" ? at : []));
  const taken = picture.edges.filter(({ id }) => highlight.lit?.edges.has(id));
  // In the picture of a network's components, each has a selected state. One that moves matters most.
  const moving = taken.map(({ from }) => from);
  const first = selected.find((node) => moving.includes(item(picture.nodes, node).id)) ?? selected[0] ?? starts[0];
  if (first === undefined) return camera;
  const around = (nodes: number[], margin?: number): Box =>
    union([first, ...nodes].map((node) => surroundings(layout, node, margin)));
  const acting = among(new Set(taken.flatMap(({ from, to }) => [from, to])));
  const boxes = [around([...selected, ...lit]), around(acting), around([]), around(acting, 4), around([], 4)];
  // A start that is out of sight goes to the middle, rather than to the edge.
  const isInSight = holds(grown(seenBy(camera, pane), 1), around([]));
  const near = isInSight
    ? camera
    : including({ ...camera, centre: item(layout.nodes, first).at }, pane, grown(layout.box, 2));
  return boxes.reduce((moved, box) => including(moved, pane, box), near);
}
