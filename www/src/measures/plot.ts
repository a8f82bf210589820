// The plot as plain shapes with places, from which the page, the SVG and the TikZ are drawn.

import { type SVGTemplateResult, svg } from "lit";
import { type Numerals, rounded } from "../common/numerals";
import { SIDES, type Side } from "../common/sides";
import { printable } from "../export/image";
import type { LineView, PlotView, Value } from "../generated/measurer";
import { BADGE, measured } from "../graph/lettering";
import type { Extent, Point } from "../layout/geometry";
import type { Measures } from "../session/measures";
import { briefly, goalName, sizeOf } from "./figures";

/** The role of a shape and its side decide its look; see measures.css. */
export type PlotShape = { side?: Side } & (
  | { role: "grid" | "axis" | "curve" | "stairs" | "band" | "guide" | "mean"; points: Point[] }
  | { role: "tick" | "name"; at: Point; text: string; anchor: "start" | "middle" | "end" }
);

export interface Plot {
  shapes: PlotShape[];
}

/** In pixels. */
const LINE = 17;
const GAP = 6;
const MARK = 4.5;
const SAMPLE = 26;
const LONGEST_NAME = 20;

/** Round values from 0 to the end of an axis, which is a round number itself. */
export function ticksOf(end: number): number[] {
  const leading = Number(end.toExponential(1).split("e")[0]);
  const count = { 1: 5, 1.5: 3, 2: 4, 8: 4 }[leading] ?? leading;
  return Array.from({ length: count + 1 }, (_, at) => (end * at) / count);
}

function widthOf(text: string): number {
  return measured(text, BADGE)[0];
}

/** The part of the plot between its axes. */
class Frame {
  readonly view: PlotView;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;

  constructor(view: PlotView, [width, height]: Extent) {
    this.view = view;
    this.left = 2 * GAP + Math.max(...ticksOf(view.top).map((tick) => widthOf(rounded(tick))));
    this.right = width - GAP - widthOf(rounded(view.horizon)) / 2;
    // Each side has a line above the curves, for its name and its mean.
    this.top = LINE * view.curves.length + 2 * GAP;
    this.bottom = height - 2 * LINE - GAP;
  }

  x(time: number): number {
    return this.left + (this.right - this.left) * Math.min(time / this.view.horizon, 1);
  }

  y(chance: number): number {
    return this.bottom - ((this.bottom - this.top) * chance) / this.view.top;
  }

  points({ points }: LineView): Point[] {
    return points.map(([time, chance]) => [this.x(time), this.y(chance)]);
  }
}

function axes(frame: Frame, goal: string): PlotShape[] {
  const { left, right, top, bottom, view } = frame;
  const shapes: PlotShape[] = [];
  for (const tick of ticksOf(view.top)) {
    const y = frame.y(tick);
    shapes.push({
      role: "grid",
      points: [
        [left, y],
        [right, y],
      ],
    });
    shapes.push({ role: "tick", at: [left - GAP, y], text: rounded(tick), anchor: "end" });
  }
  for (const tick of ticksOf(view.horizon)) {
    const x = frame.x(tick);
    shapes.push({
      role: "axis",
      points: [
        [x, bottom],
        [x, bottom + MARK],
      ],
    });
    shapes.push({ role: "tick", at: [x, bottom + MARK + LINE / 2], text: rounded(tick), anchor: "middle" });
  }
  const caption = `chance of “${printable(goalName(goal), LONGEST_NAME)}” within time t`;
  shapes.push({
    role: "axis",
    points: [
      [left, top],
      [left, bottom],
      [right, bottom],
    ],
  });
  shapes.push({ role: "tick", at: [(left + right) / 2, bottom + MARK + 1.5 * LINE], text: caption, anchor: "middle" });
  return shapes;
}

/** One line, or two with a band between them. */
function lines(frame: Frame, side: Side, role: "curve" | "stairs", extremes: LineView[]): PlotShape[] {
  const [least = [], greatest = []] = extremes.map((line) => frame.points(line));
  const isOne =
    least.length === greatest.length &&
    least.every(([x, y], at) => {
      const [otherX = 0, otherY = 0] = greatest[at] ?? [];
      return Math.hypot(x - otherX, y - otherY) < 0.5;
    });
  const shapes: PlotShape[] = (isOne ? [least] : [least, greatest]).map((points) => ({ role, side, points }));
  if (!isOne && role === "curve" && extremes.every(({ isWhole }) => isWhole))
    shapes.unshift({ role: "band", side, points: [...least, ...greatest.toReversed()] });
  return shapes.filter((shape) => "points" in shape && shape.points.length > 1);
}

/** A mark at each finite mean, and beside it a sample of the side's line, its name and the mean in words. */
function heading(frame: Frame, side: Side, title: string, means: Value[], numerals: Numerals): PlotShape[] {
  const [shapes, y]: [PlotShape[], number] = [[], GAP / 2 + LINE * (side + 0.5)];
  const places = [...new Set(means.map(sizeOf))].flatMap((mean) =>
    mean !== undefined && mean <= frame.view.horizon ? frame.x(mean) : [],
  );
  for (const x of places) {
    shapes.push({
      role: "guide",
      side,
      points: [
        [x, frame.top - GAP],
        [x, frame.bottom],
      ],
    });
    shapes.push({
      role: "mean",
      side,
      points: [
        [x - MARK, y - MARK],
        [x + MARK, y - MARK],
        [x, y + MARK],
      ],
    });
  }
  const text = `${printable(title, LONGEST_NAME)}, mean ${[...new Set(means.map((mean) => briefly(mean, numerals)))].join(" to ")}`;
  const width = SAMPLE + GAP + widthOf(text);
  // After the last mark, between two, or before the first: wherever there is room.
  const starts = [...places.map((x) => x + 2 * GAP).reverse(), (places[0] ?? frame.right) - 2 * GAP - width];
  const isFree = (start: number): boolean =>
    start >= 0 && start + width <= frame.right && !places.some((x) => start < x && x < start + width + GAP);
  const start = starts.find(isFree) ?? Math.max(0, frame.right - width);
  shapes.push({
    role: "curve",
    side,
    points: [
      [start, y],
      [start + SAMPLE, y],
    ],
  });
  shapes.push({ role: "name", side, at: [start + SAMPLE + GAP, y], text, anchor: "start" });
  return shapes;
}

export function plotOf({ plot: view, values, titles }: Measures, numerals: Numerals, size: Extent): Plot {
  if (!view || !values?.goal) return { shapes: [] };
  const [frame, sides] = [new Frame(view, size), SIDES.slice(0, view.curves.length)];
  const means = values.rows.find(({ measure }) => measure === "time")?.cells;
  const own = sides.flatMap((side) => [
    ...heading(frame, side, titles[side] ?? "", means?.[side]?.map(({ value }) => value) ?? [], numerals),
    ...lines(frame, side, "stairs", view.staircases[side] ?? []),
    ...lines(frame, side, "curve", view.curves[side] ?? []),
  ]);
  const isBand = ({ role }: PlotShape): boolean => role === "band";
  return { shapes: [...own.filter(isBand), ...axes(frame, values.goal), ...own.filter((shape) => !isBand(shape))] };
}

function drawShape(shape: PlotShape): SVGTemplateResult {
  const classes = `is-${shape.role} ${shape.side === undefined ? "" : `of-side-${shape.side}`}`;
  if ("points" in shape)
    return svg`<path class=${classes} d="M${shape.points.map((point) => point.map((length) => length.toFixed(1))).join("L")}" />`;
  return svg`<text class=${classes} x=${shape.at[0]} y=${shape.at[1]} dy="0.35em" text-anchor=${shape.anchor}>${shape.text}</text>`;
}

export function drawPlot({ shapes }: Plot): SVGTemplateResult {
  return svg`<g class="plot-shapes" font-size=${BADGE.size} font-family=${BADGE.family}>${shapes.map(drawShape)}</g>`;
}
