// What the measures and their goals are called.

import type { GoalKind, Measure, RowView, ValuesView } from "../generated/sojourn";
import { allRows, keyOf, type Measures } from "../session/measures";

interface Naming {
  name: string;
  gloss: string;
  /** Whether the name is a formula. */
  isCode?: boolean;
}

export const GOAL_KINDS: Record<GoalKind, string> = {
  action: "Actions",
  rate: "Rates",
  label: "State labels",
  reward: "Rewards",
  state: "States",
};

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

/** `values` tell the two rows of a reward from the same properties, typed. */
export function namingOf(row: RowView, values?: ValuesView): Naming {
  const { topic, inSteps } = row;
  if ("measure" in topic) return (inSteps ? IN_STEPS[topic.measure] : undefined) ?? MEASURES[topic.measure];
  const unit = inSteps ? "step" : "unit of time";
  const own = [
    { name: "long-run average", gloss: `What it earns for each ${unit}: ${topic.property}` },
    { name: "total", gloss: `All that it ever earns, on average: ${topic.property}` },
  ];
  return own[values?.rows.indexOf(row) ?? -1] ?? { name: topic.property, gloss: topic.property, isCode: true };
}

/** A row by its name, and that of its goal if it has one. */
export function fullName(row: RowView, values: ValuesView | undefined): string {
  const { name, isCode } = namingOf(row, values);
  return isCode ? name : `${name} of “${values?.goal?.name}”`;
}

export function sweptName(measures: Measures): string {
  const row = allRows(measures).find(({ topic }) => measures.sweep && keyOf(topic) === keyOf(measures.sweep.topic));
  return row ? fullName(row, measures.values) : "";
}

/** What the axis of the plot counts. */
export function boundOf({ rows }: ValuesView): string {
  return rows[0]?.inSteps ? "within t steps" : "within time t";
}
