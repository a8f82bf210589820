// What the measures and their goals are called.

import type { Measure, RowView, ValuesView } from "../generated/sojourn";

interface Naming {
  name: string;
  gloss: string;
}

const MEASURES: Record<Measure, Naming> = {
  probability: { name: "probability", gloss: "The chance that it ever happens" },
  time: { name: "mean time", gloss: "Until it first happens. A run that misses it takes for ever." },
  throughput: { name: "throughput", gloss: "How often it happens for each unit of time, in the long run" },
  share: { name: "share of time", gloss: "How much of the time it holds, in the long run" },
  within: { name: "chance within t", gloss: "The chance that it has happened by a given time" },
};

const IN_STEPS: Partial<Record<Measure, Naming>> = {
  time: {
    name: "mean steps",
    gloss: "How many steps it takes until it first happens. A run that misses it takes for ever.",
  },
  throughput: { name: "throughput per step", gloss: "The share of all steps that do it, in the long run" },
  share: { name: "share of steps", gloss: "After how many of all steps it holds, in the long run" },
};

export function namingOf({ measure, inSteps }: RowView): Naming {
  return (inSteps ? IN_STEPS[measure] : undefined) ?? MEASURES[measure];
}

/** What the axis of the plot counts. */
export function boundOf({ rows }: ValuesView): string {
  return rows[0]?.inSteps ? "within t steps" : "within time t";
}

export function goalName(goal: string): string {
  return goal.replace(/^@/, "");
}
