// Exact fractions as the core writes them: `2`, `-1/3`. A *numeral* is one of those, or a formula after its value at the
// constants of the text: `2/5=λ/(λ + μ)`.

export function parseFraction(text: string): [bigint, bigint] {
  const [top = 0n, bottom = 1n] = text.split("/").map(BigInt);
  return [top, bottom];
}

/** In lowest terms. `bottom` is positive. */
export function fraction(top: bigint, bottom: bigint): string {
  let [divisor, rest] = [bottom, top < 0n ? -top : top];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  return bottom === divisor ? `${top / divisor}` : `${top / divisor}/${bottom / divisor}`;
}

export function sum(one: string, other: string): string {
  const [[a, b], [c, d]] = [parseFraction(one), parseFraction(other)];
  return fraction(a * d + c * b, b * d);
}

export function valueIn(numeral: string): string {
  return numeral.split("=", 1)[0] ?? "";
}

export function formulaIn(numeral: string): string | undefined {
  return numeral.split("=")[1];
}

/** The size of a numeral, for drawing only. */
export function magnitude(numeral: string): number {
  const [top = "0", bottom = "1"] = valueIn(numeral).split("/");
  const excess = Math.max(top.length, bottom.length) - 300;
  const leading = (digits: string): number => Number(excess > 0 ? digits.slice(0, -excess) : digits);
  return Math.min(leading(top) / leading(bottom), Number.MAX_VALUE);
}
