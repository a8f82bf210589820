// The columns of a duel's chart: one for each duration, with a bar for each side that is stacked by class.

import type { Written } from "../common/formula";
import { magnitude } from "../common/fraction";
import { type Numerals, written } from "../common/numerals";
import { both, type Side, type Two } from "../common/sides";
import type { Disagreement, DuelView, SegmentView } from "../generated/sojourn";
import type { Mark, Marks } from "../graph/marks";

/** The probability of one class at one duration. */
export interface Segment {
  /** Absent beyond the horizon, and where classes are not known. */
  mark?: Mark;
  probability: string;
  names: string[];
}

export interface Column {
  /** "later" for all that lies beyond the horizon. */
  duration: string;
  differs: Disagreement | undefined;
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
  { duration, differs }: Column,
  { horizon }: DuelView,
  numerals: Numerals,
): { plain: string; marked: Written } {
  const plain = duration !== "later" ? numerals.full(duration) : horizon ? `after ${numerals.full(horizon)}` : duration;
  return {
    plain,
    marked: written(plain + (differs ? DIFFERENCES[differs] : ""), duration === "later" ? (horizon ?? "") : duration),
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
  const shown = durations.filter(
    ({ duration }, at) => at < MOST_COLUMNS || at === firstDiffering || duration === "later",
  );
  const times = shown.flatMap(({ duration }) => (duration === "later" ? [] : [magnitude(duration)]));
  return shown.map(({ duration, differs }, at) => {
    const gap = at < times.length ? ((times[at] ?? 0) - (times[at - 1] ?? 0)) / (times.at(-1) || 1) : 0.1;
    const bars = both((side) =>
      segmentsOf(
        plays[side].segments.filter((segment) => segment.duration === duration),
        marks,
      ),
    );
    return { duration, differs, gap, bars };
  });
}
