// What the chart shows, before it has a size: all durations or bins, or a few durations magnified.

import { roundedUp } from "../common/axis";
import { both, type Two } from "../common/sides";
import type { ChartView, ColumnView } from "../generated/sojourn";

/** The probability of one class. */
export interface Share {
  class: number | undefined;
  size: number;
}

/** A duration or a bin, with a stack for each side. */
export interface Slot {
  /** The duration, or the middle of the bin. */
  time: number;
  stacks: Two<Share[]>;
  /** Absent for a bin. */
  column?: ColumnView;
}

/** What the reader points at, as far as the graphs are concerned. A bin has too many paths to tell apart. */
export type Pointed = ColumnView | "bin" | undefined;

export interface Excerpt {
  slots: Slot[];
  /** The ends of the time axis. */
  range: Two<number>;
  /** The probability at both ends of the other axis. */
  top: number;
  binWidth?: number;
  isMagnified: boolean;
}

/** A difference cannot be made out below this share of the chart's height, or this share of its width from another bar. */
const LEAST_HEIGHT = 0.05;
const LEAST_DISTANCE = 0.012;
/** Magnified, bars that are so many times as tall as the difference are clipped, and those so much further off than its neighbour left out. */
const TALLEST = 8;
const FURTHEST = 20;
/** Beside the first and the last duration, as a share of the time between them. */
const MARGIN = 0.12;
/** A near neighbour leaves at least this share of that margin. */
const LEAST_MARGIN = 0.2;
const LONGEST = 1e305;

export function massOf(stack: Share[]): number {
  return stack.reduce((total, { size }) => total + size, 0);
}

function tallestOf(slots: Slot[]): number {
  return Math.max(...slots.flatMap(({ stacks }) => stacks.map(massOf)), 1e-300);
}

export function slotOf(column: ColumnView): Slot {
  const stacks = both((side) =>
    column.bars[side].segments.map((it) => ({ class: it.class, size: it.probability.size })),
  );
  return { time: column.duration.size, stacks, column };
}

/** How far it is from a time to the nearest other slot. */
function clearance(slots: Slot[], own: Slot): number {
  return Math.min(...slots.filter((slot) => slot !== own).map(({ time }) => Math.abs(time - own.time)));
}

export function partingOf({ closeUp }: ChartView): ColumnView | undefined {
  return closeUp.find(({ parting }) => parting);
}

/** Room beside a duration, which stops short of a neighbour that is not drawn. `which` is 0 for before, and 1 for after. */
function marginBeside(slot: Slot | undefined, which: 0 | 1, usual: number): number {
  const distance = Math.abs((slot?.column?.neighbours[which] ?? Number.POSITIVE_INFINITY) - (slot?.time ?? 0));
  return Math.max(Math.min(usual, 0.9 * distance), LEAST_MARGIN * usual);
}

export function wholeOf({ columns, bins }: ChartView): Excerpt {
  const slots = bins?.stacks.map((stacks, at) => ({ time: (at + 0.5) * bins.width, stacks })) ?? columns.map(slotOf);
  const last = slots.at(-1)?.time || 1;
  const end = bins
    ? slots.length * bins.width
    : last + marginBeside(slots.at(-1), 1, last * MARGIN * Math.max(1 / 4, 2 / slots.length));
  const range: Two<number> = [0, end];
  return { slots, range, top: roundedUp(tallestOf(slots)), binWidth: bins?.width, isMagnified: false };
}

export function magnifiedOf({ closeUp }: ChartView): Excerpt {
  const all = closeUp.map(slotOf);
  const parting = all.find(({ column }) => column?.parting);
  const isNear = ({ time }: Slot): boolean =>
    !parting || Math.abs(time - parting.time) <= FURTHEST * clearance(all, parting);
  const slots = all.filter(isNear);
  const [first, last] = [slots[0]?.time ?? 0, slots.at(-1)?.time ?? 0];
  const margin = MARGIN * Math.max(last - first || last, last * 1e-9, 1e-300);
  const startsAtZero = slots[0]?.column?.neighbours[0] === undefined && first < last / 3;
  const [from, to] = [first - marginBeside(slots[0], 0, margin), last + marginBeside(slots.at(-1), 1, margin)];
  const [tallest, own] = [tallestOf(slots), tallestOf(parting ? [parting] : slots)];
  const range: Two<number> = [startsAtZero ? 0 : Math.max(from, 0), to];
  return { slots, range, top: roundedUp(tallest > TALLEST * own ? 1.5 * own : tallest), isMagnified: true };
}

/** Whether the first duration at which the sides part cannot be made out in the whole chart. */
export function hidesParting(chart: ChartView): boolean {
  const { slots, range, top } = wholeOf(chart);
  const own = slots.find(({ column }) => column?.parting);
  if (!own) return partingOf(chart) !== undefined;
  return tallestOf([own]) < LEAST_HEIGHT * top || clearance(slots, own) < LEAST_DISTANCE * range[1];
}

/** Whether it has a bar at all, and floats can place each. */
export function canDraw({ bins, columns, closeUp }: ChartView): boolean {
  return (
    (bins !== undefined || columns.length > 0) &&
    [...columns, ...closeUp].every(({ duration }) => duration.size <= LONGEST)
  );
}

export function canMagnify(chart: ChartView): boolean {
  return chart.closeUp.length > 0 && (chart.bins !== undefined || hidesParting(chart));
}
