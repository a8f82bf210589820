// The values that a constant's slider offers: whole multiples of one exact step.

/** A constant's value as a text writes it: `2`, `-1/3`. */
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
}

/** A probability runs from 0 to 1, a small whole number in ones, and all else in tenths of itself, or in ones where those would not be whole. */
export function scaleFor(value: string): Scale {
  const [top, bottom] = parseFraction(value);
  if (top > 0n && top < bottom && bottom <= 100n) {
    const parts = bottom * ((9n + bottom) / bottom);
    return { step: [1n, parts], least: 0, most: Number(parts) };
  }
  if (top >= 0n && top <= 50n) return { step: [1n, bottom], least: top ? 1 : 0, most: Math.max(10, 2 * Number(top)) };
  if (bottom === 1n && top > 0n)
    return { step: [top % 10n ? 1n : top / 10n, 1n], least: 1, most: top % 10n ? Number(2n * top) : 20 };
  return { step: [top, 10n * bottom], least: 1, most: 20 };
}

/** The position of a value, if it is on the scale. */
export function positionOf(value: string, { step, least, most }: Scale): number | undefined {
  const [top, bottom] = parseFraction(value);
  const [dividend, divisor] = [top * step[1], bottom * step[0]];
  const position = Number(dividend / divisor);
  return dividend % divisor === 0n && least <= position && position <= most ? position : undefined;
}

export function valueAt(position: number, { step }: Scale): string {
  return fraction(BigInt(position) * step[0], step[1]);
}
