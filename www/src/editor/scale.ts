// The values that a constant's slider offers: whole multiples of one exact step.

/** A constant's value as the core writes it: `2`, `-1/3`. */
function parseFraction(text: string): [bigint, bigint] {
  const [top = 0n, bottom = 1n] = text.split("/").map(BigInt);
  return [top, bottom];
}

/** In lowest terms. `bottom` is positive. */
function fraction(top: bigint, bottom: bigint): string {
  let [divisor, rest] = [bottom, top < 0n ? -top : top];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  return bottom === divisor ? `${top / divisor}` : `${top / divisor}/${bottom / divisor}`;
}

export interface Scale {
  /** Numerator and denominator. */
  step: [bigint, bigint];
  least: number;
  most: number;
  /** Whether values are written as decimals. The step's denominator is then a power of ten. */
  isDecimal: boolean;
}

/** A probability that needs finer steps than so many is treated as any other number. */
const MOST_PARTS = 100n;

/**
 * A probability runs from 0 to 1. All else runs up to twice its value, or to ten steps at least, in steps of its last
 * digit or of its denominator. `written` is the value as the text has it.
 */
export function scaleFor(value: string, written: string, isProbability: boolean): Scale {
  const [top, lowest] = parseFraction(value);
  const isDecimal = /^-?[\d.]+(e[-+]?\d+)?$/i.test(written) && /[.e]/i.test(written);
  let bottom = isDecimal ? (lowest === 1n && top > 10n ? 1n : 10n) : lowest;
  while (bottom % lowest !== 0n && isDecimal) bottom *= 10n;
  if (isProbability && top >= 0n && top <= lowest && bottom <= MOST_PARTS) {
    const parts = bottom * ((9n + bottom) / bottom);
    return { step: [1n, parts], least: 0, most: Number(parts), isDecimal };
  }
  const size = ((top < 0n ? -top : top) * bottom) / lowest;
  const unit = size > 50n && size % 10n === 0n ? size / 10n : 1n;
  const most = Math.max(bottom > 1n ? 20 : 10, Number((2n * size) / unit));
  return { step: [unit, bottom], least: top < 0n ? -most : Number(top > 0n), most, isDecimal };
}

/** The position of a value, if it is on the scale. */
export function positionOf(value: string, { step, least, most }: Scale): number | undefined {
  const [top, bottom] = parseFraction(value);
  const [dividend, divisor] = [top * step[1], bottom * step[0]];
  const position = Number(dividend / divisor);
  return dividend % divisor === 0n && least <= position && position <= most ? position : undefined;
}

/** As the core writes it, and as it goes into the text. */
export function valueAt(position: number, { step: [unit, bottom], isDecimal }: Scale): [string, string] {
  const [value, places] = [fraction(BigInt(position) * unit, bottom), String(bottom).length - 1];
  if (!isDecimal) return [value, value];
  const digits = String(BigInt(Math.abs(position)) * unit).padStart(places + 1, "0");
  const point = digits.length - places;
  return [value, `${position < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point) || "0"}`];
}
