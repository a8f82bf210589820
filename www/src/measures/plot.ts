// The plot as plain shapes with places, from which the page, the SVG and the TikZ are drawn.

import { type SVGTemplateResult, svg } from "lit";
import { ticksOf, tickText } from "../common/axis";
import type { Numerals } from "../common/numerals";
import { SIDES, type Side } from "../common/sides";
import { printable } from "../common/text";
import type { LineView, PlotView } from "../generated/sojourn";
import { BADGE, measured } from "../graph/lettering";
import type { Extent, Point } from "../layout/geometry";
import type { Measures } from "../session/measures";
import { boundOf, goalName } from "./naming";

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
const LONGEST_NAME = 32;
const LONGEST_GOAL = 20;

/** The end of an axis is a round number, and so a tick. */
export function ticksUpTo(end: number): number[] {
  return ticksOf(0, end, 6);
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

  /** It leaves room for so many `lines` of text above it. */
  constructor(view: PlotView, [width, height]: Extent, lines: number) {
    this.view = view;
    this.left = 2 * GAP + Math.max(...ticksUpTo(view.top).map((tick) => widthOf(tickText(tick, view.top))));
    this.right = width - GAP - widthOf(tickText(view.horizon, view.horizon)) / 2;
    this.top = LINE * lines + 2 * GAP;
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

function axes(frame: Frame, goal: string, bound: string): PlotShape[] {
  const { left, right, top, bottom, view } = frame;
  const shapes: PlotShape[] = [];
  for (const tick of ticksUpTo(view.top)) {
    const y = frame.y(tick);
    shapes.push({
      role: "grid",
      points: [
        [left, y],
        [right, y],
      ],
    });
    shapes.push({ role: "tick", at: [left - GAP, y], text: tickText(tick, view.top), anchor: "end" });
  }
  for (const tick of ticksUpTo(view.horizon)) {
    const x = frame.x(tick);
    shapes.push({
      role: "axis",
      points: [
        [x, bottom],
        [x, bottom + MARK],
      ],
    });
    shapes.push({
      role: "tick",
      at: [x, bottom + MARK + LINE / 2],
      text: tickText(tick, view.horizon),
      anchor: "middle",
    });
  }
  const caption = `chance of “${printable(goalName(goal), LONGEST_GOAL)}” ${bound}`;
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

/** What is written above the curves for one side. */
interface Heading {
  side: Side;
  title: string;
  means: string;
  /** Where the finite means lie. */
  marks: number[];
}

function words({ title, means }: Heading, longest: number): string {
  return `${printable(title, longest)}, mean ${means}`;
}

/** Where a heading can start on the line of its marks: after the last, between two, or before the first. */
function besideMarks(frame: Frame, heading: Heading): number | undefined {
  const [{ marks }, width] = [heading, SAMPLE + GAP + widthOf(words(heading, LONGEST_NAME))];
  const starts = [...marks.map((x) => x + 2 * GAP).reverse(), (marks[0] ?? frame.right) - 2 * GAP - width];
  const isFree = (start: number): boolean =>
    start >= 0 && start + width <= frame.right && !marks.some((x) => start < x && x < start + width + GAP);
  return starts.find(isFree);
}

/** A sample of the side's line, and then its name and its means, as far as there is room. */
function legend(frame: Frame, heading: Heading, start: number, y: number): PlotShape[] {
  const [{ side }, x] = [heading, start + SAMPLE + GAP];
  let longest = LONGEST_NAME;
  while (longest > 2 && x + widthOf(words(heading, longest)) > frame.right) longest--;
  const sample: Point[] = [
    [start, y],
    [start + SAMPLE, y],
  ];
  return [
    { role: "curve", side, points: sample },
    { role: "name", side, at: [x, y], text: words(heading, longest), anchor: "start" },
  ];
}

function meanMark(frame: Frame, side: Side, x: number, y: number): PlotShape[] {
  const guide: Point[] = [
    [x, frame.top - GAP],
    [x, frame.bottom],
  ];
  const triangle: Point[] = [
    [x - MARK, y - MARK],
    [x + MARK, y - MARK],
    [x, y + MARK],
  ];
  return [
    { role: "guide", side, points: guide },
    { role: "mean", side, points: triangle },
  ];
}

export function plotOf({ plot: view, values, titles }: Measures, numerals: Numerals, size: Extent): Plot {
  if (!view || !values?.goal) return { shapes: [] };
  const sides = SIDES.slice(0, view.curves.length);
  const roomy = new Frame(view, size, sides.length);
  const headings = sides.map((side): Heading => {
    const means = values.rows.find(({ measure }) => measure === "time")?.cells[side]?.map(({ figure }) => figure) ?? [];
    return {
      side,
      title: titles[side] ?? "",
      means: [...new Set(means.map((mean) => (mean.numeral ? numerals.brief(mean.numeral) : mean.brief)))].join(" to "),
      marks: [...new Set(means.map(({ size }) => size))].flatMap((mean) =>
        mean !== undefined && mean <= view.horizon ? roomy.x(mean) : [],
      ),
    };
  });
  // Where a heading has no room beside its marks, all marks get one more line, which they share.
  const starts = headings.map((heading) => besideMarks(roomy, heading));
  const isCrowded = starts.includes(undefined);
  const frame = isCrowded ? new Frame(view, size, sides.length + 1) : roomy;
  const own = headings.flatMap((heading) => {
    const { side, marks } = heading;
    const y = GAP / 2 + LINE * (side + 0.5);
    const markY = isCrowded ? frame.top - 3 * GAP + side * (GAP + 2) : y;
    return [
      ...marks.flatMap((x) => meanMark(frame, side, x, markY)),
      ...legend(frame, heading, (isCrowded ? undefined : starts[side]) ?? frame.left, y),
      ...lines(frame, side, "stairs", view.staircases[side] ?? []),
      ...lines(frame, side, "curve", view.curves[side] ?? []),
    ];
  });
  const isBand = ({ role }: PlotShape): boolean => role === "band";
  return {
    shapes: [
      ...own.filter(isBand),
      ...axes(frame, values.goal, boundOf(values)),
      ...own.filter((shape) => !isBand(shape)),
    ],
  };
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
