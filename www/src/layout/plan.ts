// Shares the stage between its graphs, side by side or stacked, and places the nodes of each.

import { crosswise, facingLike } from "./facing";
import { cheapest, clamp, type Extent, type Point } from "./geometry";
import type { Graph, Stage } from "./job";
import { isGrid } from "./pieces";
import type { Placer, Placing } from "./placing";

interface Split {
  isStacked: boolean;
  share: number;
}

export interface Plan extends Split {
  zoom: number;
  /** For each graph: its pane, in the units of its layout, the way it faces, and the places of its nodes. */
  panes: { size: Extent; facing: Placing["facing"]; points: Point[] }[];
}

const COST = { stacked: 0.25, unevenShare: 1.3, facingApart: 2, otherMethods: 0.4 };
/** A graph with so many times the nodes of the other may get this share of the stage. */
const LEAST_RATIO = 1.35;
const LARGER_SHARE = 0.66;
/** A narrower pane has no room for its heading. */
const NARROWEST = 270;
/** Graphs are enlarged only as far as leaves them this slack, and at most so much: for one graph, and for two. */
const SLACK_TO_KEEP = 1.2;
const MOST_ZOOM = [1.5, 1.25];

function paneSizes({ size: [width, height], heading }: Stage, { isStacked, share }: Split): Extent[] {
  const shares = share === 1 ? [1] : [share, 1 - share];
  const size = (part: number): Extent =>
    isStacked ? [width, height * part - heading] : [width * part, height - heading];
  return shares.map((part) => size(part).map((length) => Math.max(length - 4, 60)) as Extent);
}

function isOneGrid({ parts }: Placing): boolean {
  return parts.length === 1 && isGrid(parts[0]!.fitted);
}

/** The best placings for the panes together, and their cost. */
function trial(placers: Placer[], panes: Extent[]): { placings: Placing[]; cost: number } {
  const [first = [], second] = placers.map((placer, at) => placer.placings(panes[at]!));
  const method = ({ parts }: Placing): string => parts.map(({ fitted }) => fitted.method).join();
  const pair = (one: Placing, other: Placing): { placings: Placing[]; cost: number } => {
    const apart =
      isOneGrid(one) && isOneGrid(other)
        ? crosswise(placers[0]!.placed(one), placers[1]!.placed(other))
        : Number(one.facing !== other.facing);
    const unlike = COST.facingApart * apart + (method(one) === method(other) ? 0 : COST.otherMethods);
    return { placings: [one, other], cost: one.cost + other.cost + unlike };
  };
  const choices = first.flatMap(
    (one) => second?.map((other) => pair(one, other)) ?? [{ placings: [one], cost: one.cost }],
  );
  return cheapest(choices, ({ cost }) => cost);
}

function bestSplit(graphs: Graph[], placers: Placer[], stage: Stage): Split {
  if (placers.length === 1) return { isStacked: false, share: 1 };
  const [first = 0, second = 0] = graphs.map(({ nodes }) => nodes.length);
  const ratio = Math.max(first / second, second / first);
  const shares = ratio < LEAST_RATIO ? [0.5] : [0.5, first > second ? LARGER_SHARE : 1 - LARGER_SHARE];
  const splits = [false, true].flatMap((isStacked) => shares.map((share) => ({ isStacked, share })));
  const possible = splits.filter(
    ({ isStacked, share }) => isStacked || stage.size[0] * Math.min(share, 1 - share) >= NARROWEST,
  );
  const cost = (split: Split): number =>
    trial(placers, paneSizes(stage, split)).cost +
    (split.isStacked ? COST.stacked : 0) +
    (split.share === 0.5 ? 0 : COST.unevenShare / ratio);
  const best = cheapest(possible, cost);
  return { ...best, share: stage.share ?? best.share };
}

export function planFor(graphs: Graph[], placers: Placer[], stage: Stage): Plan {
  const split = bestSplit(graphs, placers, stage);
  const sizes = paneSizes(stage, split);
  const slack = Math.min(...trial(placers, sizes).placings.map(({ slack }) => slack));
  const zoom = clamp(slack / SLACK_TO_KEEP, 1, MOST_ZOOM[placers.length - 1]!);
  const zoomed = sizes.map(([width, height]): Extent => [width / zoom, height / zoom]);
  const { placings } = trial(placers, zoomed);
  const placed = placings.map((placing, at) => placers[at]!.placed(placing));
  const [first, second] = placed;
  // A grid starts at its top left, and stays so.
  if (first && second && !isOneGrid(placings[1]!)) second.points = facingLike(first, second);
  const panes = placed.map(({ facing, points }, at) => ({ size: zoomed[at]!, facing, points }));
  return { ...split, zoom, panes };
}
