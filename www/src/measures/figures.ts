// The value of a measure as the reader sees it.

import { magnitude } from "../common/fraction";
import { approximately, type Numerals, rounded } from "../common/numerals";
import { counted } from "../common/text";
import type { Measure, RowView, Value, ValuesView } from "../generated/measurer";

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

/** A longer fraction is shown only on request, and one that is longer still only by the command. */
const LONGEST_FRACTION = 15;
const LONGEST_IN_FULL = 400;
const DIGITS = { usual: 4, mostOfAnInterval: 6, most: 14 };

export interface Figure {
  /** Either may be empty. */
  exact: string;
  decimal: string;
  /** What is known of a value that has only its decimal on show. */
  inFull?: string;
}

/** Infinite for infinity, and undefined where there is no value or only a wide interval. */
export function sizeOf(value: Value): number | undefined {
  if (value === "infinity") return Number.POSITIVE_INFINITY;
  if (typeof value === "string") return magnitude(value);
  return value && !value.wide ? (value.low + Number(value.high)) / 2 : undefined;
}

/** As many as it takes to tell two values apart. */
export function digitsFor(values: Value[]): number {
  const [one, other] = values.map(sizeOf);
  let digits = DIGITS.usual;
  if (one === undefined || other === undefined) return digits;
  while (digits < DIGITS.most && rounded(one, digits) === rounded(other, digits)) digits++;
  return digits;
}

export function figureOf(value: Value, digits = DIGITS.usual): Figure {
  if (value === null) return { exact: "", decimal: "time stops" };
  if (value === "infinity") return { exact: "∞", decimal: "" };
  if (typeof value !== "string") {
    const size = sizeOf(value);
    const inFull = `surely between ${value.low} and ${value.high}`;
    if (size !== undefined)
      return { exact: "", decimal: `≈ ${rounded(size, Math.min(digits, DIGITS.mostOfAnInterval))}`, inFull };
    // Three digits are off by less than a hundredth.
    const high = value.high === "infinity" ? "∞" : rounded(1.01 * value.high);
    return { exact: "", decimal: `between ${rounded(0.99 * value.low)} and ${high}`, inFull };
  }
  const about = approximately(value, digits);
  if (value.length > LONGEST_IN_FULL)
    return {
      exact: "",
      decimal: about,
      inFull: `an exact number of ${counted(value.replace("/", "").length, "digit")}`,
    };
  if (value.length > LONGEST_FRACTION) return { exact: "", decimal: about, inFull: `exactly ${value}` };
  const [top = "", bottom] = value.split("/");
  // The short decimal is the very number only if the denominator divides a power of ten.
  const isExact = bottom && 10n ** 12n % BigInt(bottom) === 0n && about === `≈ ${Number(top) / Number(bottom)}`;
  return { exact: value, decimal: bottom ? `(${isExact ? about.slice(2) : about})` : "" };
}

/** Short enough for the plot, and rounded as in the table. */
export function briefly(value: Value, numerals: Numerals): string {
  if (typeof value === "string" && value !== "infinity") return numerals.brief(value, DIGITS.usual);
  const { exact, decimal } = figureOf(value);
  return exact || decimal;
}

export function goalName(goal: string): string {
  return goal.replace(/^@/, "");
}
