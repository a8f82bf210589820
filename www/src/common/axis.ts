// Round numbers for the axes of the plot and of the duration chart.

/** At most `most` intervals between round values within a range. */
export function ticksOf(from: number, to: number, most: number): number[] {
  const least = (to - from) / Math.max(most, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, at) => (first + at) * step);
}

/** The least round number that is at least this one. */
export function roundedUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 1.5, 2, 3, 4, 5, 6, 8].find((factor) => factor * power >= value * (1 - 1e-9)) ?? 10);
}

/** All ticks of an axis that ends at `end` have an exponent, or none has. */
export function tickText(tick: number, end: number): string {
  const near = Number(tick.toPrecision(12));
  return near === 0 || (end >= 1e-3 && end < 1e6) ? String(near + 0) : near.toExponential().replace("+", "");
}
