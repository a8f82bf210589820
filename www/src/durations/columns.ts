// The columns of a duel's chart: one for each duration, with a bar for each side that is stacked by class.

import { type Numerals, written } from "../common/numerals";
import { both, type Side, type Two } from "../common/sides";
import type { Written } from "../common/typeset";
import type { Disagreement, DuelView, DurationView, Numeral, SegmentView } from "../generated/sojourn";
import type { Mark, Marks } from "../graph/marks";

/** The probability of one class at one duration. */
export interface Segment {
  /** Absent beyond the horizon, and where classes are not known. */
  mark?: Mark;
  probability: Numeral;
  names: string[];
}

export interface Column extends DurationView {
  /** The time since the column before, as a share of the axis. */
  gap: number;
  /** Left and right. */
  bars: Two<Segment[]>;
}

const MOST_COLUMNS = 24;
/** "≠" would be false between two equal probabilities. */
const DIFFERENCES: Record<Disagreement, string> = { probability: " ≠", ends: ", other ends" };

/** The side of the challenge, and that of the answer. */
export function orderOf({ challenger }: DuelView): Two<Side> {
  return challenger === 0 ? [0, 1] : [1, 0];
}

/** In an exercise a process is called `Answer`, and the role must not be mistaken for it. */
export function roleOf({ challenger }: DuelView, side: Side, pair: Two<string>): string {
  return side === challenger ? "Challenge" : pair.includes("Answer") ? "Reply" : "Answer";
}

/** What stands on the axis: the duration, and the same with a mark if the sides disagree there. */
export function tickOf(
  { time, differs }: Column,
  { horizon }: DuelView,
  numerals: Numerals,
): { plain: string; marked: Written } {
  const plain = time ? numerals.full(time) : horizon ? `after ${numerals.full(horizon)}` : "later";
  return {
    plain,
    marked: written(plain + (differs ? DIFFERENCES[differs] : ""), time ?? horizon),
  };
}

export function segmentsOf(segments: SegmentView[], marks: Marks): Segment[] {
  return segments
    .map(({ class: id, probability, names }) => ({ mark: id === undefined ? id : marks.of(id), probability, names }))
    .sort((one, other) => (one.mark?.rank ?? 0) - (other.mark?.rank ?? 0));
}

/** The first durations, the first on which the sides disagree, and the rest beyond the horizon. */
export function columnsOf({ durations, plays }: DuelView, marks: Marks): Column[] {
  const firstDiffering = durations.findIndex(({ differs }) => differs);
  const shown = durations.filter(({ time }, at) => at < MOST_COLUMNS || at === firstDiffering || !time);
  const times = shown.flatMap(({ time }) => time?.size ?? []);
  return shown.map(({ duration, time, differs }, at) => {
    const gap = at < times.length ? ((times[at] ?? 0) - (times[at - 1] ?? 0)) / (times.at(-1) || 1) : 0.1;
    const bars = both((side) =>
      segmentsOf(
        plays[side].segments.filter((segment) => segment.duration === duration),
        marks,
      ),
    );
    return { duration, time, differs, gap, bars };
  });
}
