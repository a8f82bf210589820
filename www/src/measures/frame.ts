// What all plots are made of: plain shapes with places, from which the page, the SVG and the TikZ are drawn.

import { type SVGTemplateResult, svg } from "lit";
import { ticksOf, tickText } from "../common/axis";
import type { Side } from "../common/sides";
import { BADGE, measured } from "../graph/lettering";
import type { Extent, Point } from "../layout/geometry";

/** The role of a shape and its side decide its look; see measures.css. */
export type PlotShape = { side?: Side } & (
  | { role: "grid" | "axis" | "curve" | "stairs" | "band" | "guide" | "mean"; points: Point[] }
  | { role: "tick" | "name"; at: Point; text: string; anchor: "start" | "middle" | "end" }
);

export interface Plot {
  shapes: PlotShape[];
}

/** Where an axis starts and ends. */
export type Range = [number, number];

/** In pixels. */
export const LINE = 17;
export const GAP = 6;
export const SAMPLE = 26;
const MARK = 4.5;

export function ticksIn([from, to]: Range): number[] {
  return ticksOf(from, to, 6);
}

function labelOf(tick: number, range: Range): string {
  return tickText(tick, Math.max(...range.map(Math.abs)));
}

export function widthOf(text: string): number {
  return measured(text, BADGE)[0];
}

/** The part of a plot between its axes. */
export class Frame {
  readonly across: Range;
  readonly upwards: Range;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;

  /** It leaves room for so many `lines` of text above it. */
  constructor(across: Range, upwards: Range, [width, height]: Extent, lines: number) {
    [this.across, this.upwards] = [across, upwards];
    this.left = 2 * GAP + Math.max(...ticksIn(upwards).map((tick) => widthOf(labelOf(tick, upwards))));
    this.right = width - GAP - widthOf(labelOf(across[1], across)) / 2;
    this.top = LINE * lines + 2 * GAP;
    this.bottom = height - 2 * LINE - GAP;
  }

  x(value: number): number {
    const [from, to] = this.across;
    return this.left + (this.right - this.left) * Math.min((value - from) / (to - from), 1);
  }

  y(value: number): number {
    const [from, to] = this.upwards;
    return this.bottom - ((this.bottom - this.top) * (value - from)) / (to - from);
  }

  points(values: Point[]): Point[] {
    return values.map(([x, y]) => [this.x(x), this.y(y)]);
  }
}

function through(role: "grid" | "axis" | "curve" | "guide" | "mean", ...points: Point[]): PlotShape {
  return { role, points };
}

export function axes(frame: Frame, caption: string): PlotShape[] {
  const { left, right, top, bottom, across, upwards } = frame;
  const levels = ticksIn(upwards).flatMap((tick): PlotShape[] => [
    through("grid", [left, frame.y(tick)], [right, frame.y(tick)]),
    { role: "tick", at: [left - GAP, frame.y(tick)], text: labelOf(tick, upwards), anchor: "end" },
  ]);
  const places = ticksIn(across).flatMap((tick): PlotShape[] => [
    through("axis", [frame.x(tick), bottom], [frame.x(tick), bottom + MARK]),
    { role: "tick", at: [frame.x(tick), bottom + MARK + LINE / 2], text: labelOf(tick, across), anchor: "middle" },
  ]);
  return [
    ...levels,
    ...places,
    through("axis", [left, top], [left, bottom], [right, bottom]),
    { role: "tick", at: [(left + right) / 2, bottom + MARK + 1.5 * LINE], text: caption, anchor: "middle" },
  ];
}

/** One line, or two, perhaps with a band between them. */
export function lines(side: Side, role: "curve" | "stairs", extremes: Point[][], hasBand: boolean): PlotShape[] {
  const [least = [], greatest = []] = extremes;
  const isOne =
    least.length === greatest.length &&
    least.every(([x, y], at) => {
      const [otherX = 0, otherY = 0] = greatest[at] ?? [];
      return Math.hypot(x - otherX, y - otherY) < 0.5;
    });
  const shapes: PlotShape[] = (isOne ? [least] : [least, greatest]).map((points) => ({ role, side, points }));
  if (!isOne && hasBand) shapes.unshift({ role: "band", side, points: [...least, ...greatest.toReversed()] });
  return shapes.filter((shape) => "points" in shape && shape.points.length > 1);
}

/** A sample of a side's line, and then a text. */
export function legend(side: Side, text: string, [x, y]: Point): PlotShape[] {
  return [
    { ...through("curve", [x, y], [x + SAMPLE, y]), side },
    { role: "name", side, at: [x + SAMPLE + GAP, y], text, anchor: "start" },
  ];
}

/** A triangle, with a dotted line below it. */
export function pointer(frame: Frame, [x, y]: Point, side?: Side): PlotShape[] {
  return [
    { ...through("guide", [x, frame.top - GAP], [x, frame.bottom]), side },
    { ...through("mean", [x - MARK, y - MARK], [x + MARK, y - MARK], [x, y + MARK]), side },
  ];
}

export function diamond(side: Side, [x, y]: Point): PlotShape {
  return { ...through("mean", [x - MARK, y], [x, y - MARK], [x + MARK, y], [x, y + MARK]), side };
}

/** Bands lie behind the axes, and all else in front of them. */
export function layered(own: PlotShape[], frame: PlotShape[]): Plot {
  const isBand = ({ role }: PlotShape): boolean => role === "band";
  return { shapes: [...own.filter(isBand), ...frame, ...own.filter((shape) => !isBand(shape))] };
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
