// The duration chart at a given size. The left side stands above the time axis and the right side below.

import { both, SIDES, type Side, type Two } from "../common/sides";
import type { ChartView } from "../generated/sojourn";
import type { Extent } from "../layout/geometry";
import { ChartFrame, FEW } from "./frame";
import { Painter } from "./painter";
import type { ChartShape } from "./shapes";
import { type Excerpt, massOf, partingOf, type Slot, slotOf } from "./slots";
import type { Charted } from "./words";

export interface Chart {
  shapes: ChartShape[];
  /** Where each slot stands. */
  places: number[];
}

/** A side's only bar is its own mean. */
function hasOneBar({ columns, rest }: ChartView, side: Side): boolean {
  return rest[side] === 0 && columns.filter(({ bars }) => bars[side].segments.length > 0).length === 1;
}

function addBars(painter: Painter, chart: ChartView, { slots }: Excerpt): void {
  // Where bars overlap, the shorter stays in sight.
  const bars = slots
    .flatMap((slot) => SIDES.map((side) => ({ slot, side, mass: massOf(slot.stacks[side]) })))
    .sort((one, other) => other.mass - one.mass)
    .map((bar) => ({ ...bar, boxes: painter.bar(bar.slot, bar.side) }));
  painter.timeAxis();
  if (!SIDES.every((side) => hasOneBar(chart, side))) for (const side of SIDES) painter.mean(side);
  if (slots.length <= FEW) for (const { slot, side, boxes } of bars) painter.label(slot, side, boxes);
}

/** Each side's name, and then all its sums if `wantsSums` and they fit, or else the numbers of the slot to `read`. */
function addHeadings(painter: Painter, ends: Two<number>, wantsSums: boolean, read: Slot | undefined): void {
  const starts = both((side) => painter.name(side, ends[0]));
  const [above, below] = both((side) => wantsSums && painter.sums(side, starts[side], ends[side]));
  if (above && below) painter.shapes.push(...above, ...below);
  else if (read) for (const side of SIDES) painter.reading(read, side, starts[side], ends[side]);
}

/** `pointed` is one of the excerpt's slots. `corner` is the width that is kept free at the top right. */
export function chartOf(
  charted: Charted,
  excerpt: Excerpt,
  size: Extent,
  pointed: Slot | undefined,
  corner = 0,
): Chart {
  const [frame, { slots, range, isMagnified }] = [new ChartFrame(charted, excerpt, size), excerpt];
  const painter = new Painter(charted, frame);
  addBars(painter, charted.chart, excerpt);

  const [parting, inSight] = [partingOf(charted.chart), slots.find(({ column }) => column?.parting)];
  if (inSight) painter.frameAround(inSight, "parting");
  else if (parting && parting.duration.size <= range[1]) painter.partingAt(parting.duration.size);
  if (pointed) painter.frameAround(pointed, "pointed");

  const read = pointed ?? (parting ? slotOf(parting) : slots.find(({ column }) => column));
  addHeadings(painter, [size[0] - corner, size[0]], slots.length <= FEW && !isMagnified && !pointed, read);
  return { shapes: painter.shapes, places: slots.map(({ time }) => frame.x(time)) };
}
