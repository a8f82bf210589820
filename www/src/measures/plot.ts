// The plot of the Measure tab: the chance of the goal over time, or a value against a constant.

import { roundedUp } from "../common/axis";
import type { Numerals } from "../common/numerals";
import { SIDES, type Side } from "../common/sides";
import { printable, shortFloat } from "../common/text";
import type { LineView, PlotView, ValuesView } from "../generated/sojourn";
import type { Extent, Point } from "../layout/geometry";
import type { Measures } from "../session/measures";
import { type Sweep, sizeAt } from "../session/sweep";
import {
  axes,
  diamond,
  Frame,
  GAP,
  LINE,
  layered,
  legend,
  lines,
  type Plot,
  type PlotShape,
  pointer,
  type Range,
  SAMPLE,
  widthOf,
} from "./frame";
import { boundOf, sweptName } from "./naming";

const LONGEST_NAME = 32;
const LONGEST_GOAL = 20;
/** More points than this make a line, and get no marks of their own. */
const MOST_DIAMONDS = 21;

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

/** The longest text that is no wider than `room`. */
function fitting(text: (longest: number) => string, room: number): string {
  let longest = LONGEST_NAME;
  while (longest > 2 && widthOf(text(longest)) > room) longest--;
  return text(longest);
}

function overTime(view: PlotView, values: ValuesView, titles: string[], numerals: Numerals, size: Extent): Plot {
  const sides = SIDES.slice(0, view.curves.length);
  const framed = (count: number): Frame => new Frame([0, view.horizon], [0, view.top], size, count);
  const roomy = framed(sides.length);
  const times = values.rows.find(({ topic }) => "measure" in topic && topic.measure === "time");
  const headings = sides.map((side): Heading => {
    const means = times?.cells[side]?.map(({ figure }) => figure) ?? [];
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
  const frame = isCrowded ? framed(sides.length + 1) : roomy;
  const own = headings.flatMap((heading) => {
    const { side, marks } = heading;
    const [start, y] = [(isCrowded ? undefined : starts[side]) ?? frame.left, GAP / 2 + LINE * (side + 0.5)];
    const markY = isCrowded ? frame.top - 3 * GAP + side * (GAP + 2) : y;
    const drawn = (role: "curve" | "stairs", extremes: LineView[]): PlotShape[] => {
      const points = extremes.map((line) => frame.points(line.points));
      return lines(side, role, points, role === "curve" && extremes.every(({ isWhole }) => isWhole));
    };
    const text = fitting((longest) => words(heading, longest), frame.right - start - SAMPLE - GAP);
    return [
      ...marks.flatMap((x) => pointer(frame, [x, markY], side)),
      ...legend(side, text, [start, y]),
      ...drawn("stairs", view.staircases[side] ?? []),
      ...drawn("curve", view.curves[side] ?? []),
    ];
  });
  return layered(
    own,
    axes(frame, `chance of “${printable(values.goal?.name ?? "", LONGEST_GOAL)}” ${boundOf(values)}`),
  );
}

/** The stretches of points at which a side has a value, each as its least and its greatest line. */
function stretches({ points }: Sweep, side: Side): Point[][][] {
  const all: Point[][][] = [];
  for (const [at, { x, ends }] of points.entries()) {
    const own = ends[side];
    if (own && !points[at - 1]?.ends[side]) all.push([[], []]);
    for (const [end, y] of own?.entries() ?? []) all.at(-1)?.[end]?.push([x, y]);
  }
  return all;
}

function againstConstant(sweep: Sweep, measures: Measures, size: Extent): Plot {
  const { constant, scale, slider, points } = sweep;
  const [sides, sizes] = [SIDES.slice(0, measures.titles.length), points.flatMap(({ ends }) => ends.flat())];
  const extent = (sign: number): number => Math.max(0, ...sizes.map((each) => sign * (each ?? 0)));
  const upwards: Range = [extent(-1) && -roundedUp(extent(-1)), extent(1) ? roundedUp(extent(1)) : Number(!extent(-1))];
  const frame = new Frame([sizeAt(scale.least, scale), sizeAt(scale.most, scale)], upwards, size, 2);
  const room = (frame.right - frame.left) / sides.length;
  const own = sides.flatMap((side) => {
    const drawn = stretches(sweep, side).flatMap((stretch) => {
      const placed = stretch.map((line) => frame.points(line));
      const isSparse = scale.most - scale.least < MOST_DIAMONDS || placed[0]?.length === 1;
      return [...lines(side, "curve", placed, true), ...(isSparse ? placed.flat().map((at) => diamond(side, at)) : [])];
    });
    const title = fitting((longest) => printable(measures.titles[side] ?? "", longest), room - SAMPLE - 3 * GAP);
    return [...legend(side, title, [frame.left + side * room, GAP / 2 + LINE / 2]), ...drawn];
  });
  const [x, y] = [frame.x(slider), GAP / 2 + 1.5 * LINE];
  const [text, isLeft] = [
    `${printable(constant, LONGEST_GOAL)} = ${shortFloat(slider)}`,
    2 * x < frame.left + frame.right,
  ];
  const place: PlotShape = {
    role: "tick",
    text,
    at: [x + (isLeft ? 2 : -2) * GAP, y],
    anchor: isLeft ? "start" : "end",
  };
  const caption = (longest: number): string =>
    `${printable(sweptName(measures), 2 * longest)} against ${printable(constant, LONGEST_GOAL)}`;
  return layered([...pointer(frame, [x, y]), place, ...own], axes(frame, fitting(caption, frame.right - frame.left)));
}

export function plotOf(measures: Measures, numerals: Numerals, size: Extent): Plot {
  const { plot, sweep, values, titles } = measures;
  if (sweep) return againstConstant(sweep, measures, size);
  return plot && values ? overTime(plot, values, titles, numerals, size) : { shapes: [] };
}
