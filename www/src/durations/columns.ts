// Groups the ends of a duel by duration and class, which is how its bars are stacked.

import { magnitude, sum } from "../common/fraction";
import { both, type Two } from "../common/sides";
import type { DuelView, End } from "../generated/sojourn";
import type { Marks, Mixture } from "../graph/marks";

/** The probability of one class, or of one vanishing state's mixture, at one duration. */
export interface Segment {
  classes: Mixture;
  probability: string;
  names: string[];
}

export interface Column {
  /** Absent for a step that is no span, and "later" for all that lies beyond the horizon. */
  duration: string | undefined;
  differs: boolean;
  /** The time since the column before, as a share of the axis. */
  gap: number;
  /** Left and right. */
  bars: Two<Segment[]>;
}

const MOST_COLUMNS = 24;

function segments(ends: End[], marks: Marks): Segment[] {
  const groups = new Map<string, Segment>();
  for (const { state, probability, duration } of ends) {
    const classes = duration === "later" ? [] : state.classes;
    const key = classes.length > 0 || duration === "later" ? String(classes) : state.id;
    const group = groups.get(key) ?? { classes, probability: "0", names: [] };
    groups.set(key, { classes, probability: sum(group.probability, probability), names: [...group.names, state.name] });
  }
  const rank = ({ classes: [first] }: Segment): number => (first ? marks.rank(first[0]) : 0);
  return [...groups.values()].sort((one, other) => rank(one) - rank(other));
}

/** The first durations, the first on which the sides disagree, and the rest beyond the horizon. */
export function columnsOf({ durations, plays, matched }: DuelView, marks: Marks): Column[] {
  const bars = (duration?: string): Two<Segment[]> =>
    both((side) =>
      segments(
        plays[side].ends.filter((end) => (duration ?? end.duration) === end.duration),
        marks,
      ),
    );
  if (durations.length === 0) return [{ duration: undefined, differs: !matched, gap: 0, bars: bars() }];

  const firstDiffering = durations.findIndex(([, differs]) => differs);
  const shown = durations.filter(
    ([duration], at) => at < MOST_COLUMNS || at === firstDiffering || duration === "later",
  );
  const times = shown.flatMap(([duration]) => (duration === "later" ? [] : [magnitude(duration)]));
  return shown.map(([duration, differs], at) => {
    const gap = at < times.length ? ((times[at] ?? 0) - (times[at - 1] ?? 0)) / (times.at(-1) || 1) : 0.1;
    return { duration, differs, gap, bars: bars(duration) };
  });
}
