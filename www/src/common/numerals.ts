// Picks the form in which one of the core's numbers is shown. A typed 0.7 stays 0.7, and a long fraction gets the rounded
// value that the core has sent with it. A rational function stays as it is, unless it is too long to read.

import type { Fraction, Numeral } from "../generated/sojourn";
import type { Written } from "./typeset";

/** A number of more characters than this is hard to take in. */
const LONG = 7;
const LONG_AMONG_DECIMALS = 4;
const MOST_PLACES = 12;
/** A longer rational function gives way to its rounded value: on an arrow, and anywhere else. */
const LONG_FUNCTION = { brief: 60, full: 90 };
/** A quoted action, or else a fraction that is whole, and no piece of a name. */
const QUOTED_OR_FRACTION = /"(?:[^"\\]|\\.)*"?|(?<![\p{L}\p{N}_./])(\d+)\/(\d*[1-9]\d*)(?![\p{L}\p{N}_/…])/gu;

export function fractionText({ numerator, denominator }: Fraction): string {
  return denominator === "1" ? numerator : `${numerator}/${denominator}`;
}

/** As the core writes it, whatever the reader has typed. */
export function plainText(numeral: Numeral): string {
  return numeral.function ?? fractionText(numeral.exact);
}

export const ONE: Numeral = {
  exact: { numerator: "1", denominator: "1" },
  size: 1,
  rough: "1",
  fine: "1",
  function: undefined,
};

export function isOne(numeral: Numeral): boolean {
  return plainText(numeral) === "1";
}

/** The exact decimal of a positive fraction, unless it is whole, never ends or is very long. */
function decimal(fraction: Fraction): string | undefined {
  if (fractionText(fraction).length > 3 * MOST_PLACES) return undefined;
  const [top, bottom] = [BigInt(fraction.numerator), BigInt(fraction.denominator)];
  if (top < 0n || bottom === 1n) return undefined;
  for (let places = 1; places <= MOST_PLACES; places++) {
    const scaled = top * 10n ** BigInt(places);
    if (scaled % bottom !== 0n) continue;
    const digits = String(scaled / bottom).padStart(places + 1, "0");
    return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  }
  return undefined;
}

/** One minus the fraction. */
function rest({ numerator, denominator }: Fraction): string {
  return fractionText({ numerator: String(BigInt(denominator) - BigInt(numerator)), denominator });
}

/** A text about these numerals, which is typeset if one of them is a rational function. */
export function written(text: string, ...numerals: (Numeral | undefined)[]): Written {
  return { text, isTypeset: numerals.some((numeral) => numeral?.function) && !text.startsWith("≈") };
}

/** Undefined unless it is a rational function. */
function functionUpTo(longest: number, numeral: Numeral): string | undefined {
  return numeral.function && numeral.function.length > longest ? `≈ ${numeral.rough}` : numeral.function;
}

export class Numerals {
  readonly #decimals: Set<string>;
  readonly #fractions: Set<string>;

  /** The numbers that the text writes as decimals, and as fractions. */
  constructor({ decimals, fractions }: { decimals: Fraction[]; fractions: Fraction[] }) {
    // Who writes 0.7 thinks of 1 - 0.7 as 0.3, and likewise for fractions.
    const typed = fractions.map(fractionText);
    const rests = decimals.map(rest).filter((each) => !typed.includes(each));
    this.#decimals = new Set([...decimals.map(fractionText), ...rests]);
    this.#fractions = new Set([...typed, ...fractions.map(rest)]);
  }

  exact(numeral: Numeral): string {
    return numeral.function ?? this.#asTyped(numeral.exact);
  }

  /** Short enough for an arrow. */
  brief(numeral: Numeral): string {
    const [number, exact] = [fractionText(numeral.exact), this.#asTyped(numeral.exact)];
    const { numerator, denominator } = numeral.exact;
    const isAsTyped =
      this.#decimals.has(number) || (this.#fractions.has(number) && numerator === "1") || denominator === "1";
    const longest = isAsTyped ? 2 * LONG : LONG + Number(!exact.includes("/"));
    return functionUpTo(LONG_FUNCTION.brief, numeral) ?? (exact.length > longest ? `≈ ${numeral.rough}` : exact);
  }

  /** A rational function in a sentence, where it has more room. */
  formula(numeral: Numeral): string {
    return functionUpTo(LONG_FUNCTION.full, numeral) ?? this.brief(numeral);
  }

  /** The name of a state, which may be a term, with each fraction in it as the reader typed it. */
  within(text: string): string {
    return text.replace(QUOTED_OR_FRACTION, (all, numerator?: string, denominator = "") =>
      numerator && denominator !== "1" ? this.#asTyped({ numerator, denominator }) : all,
    );
  }

  /** A number of the core's sentences. A decimal needs no rounded value beside it. */
  inSentence({ exact, about }: { exact: Fraction; about?: string }): string {
    const written = this.#asTyped(exact);
    if (about === undefined || (written.length <= 2 * LONG && !written.includes("/"))) return written;
    return written.length > LONG ? `≈\u00a0${about}` : `${written} (≈\u00a0${about})`;
  }

  /** As a decimal if it was typed so, or if that is plainer than a fraction which nobody typed. */
  #asTyped(fraction: Fraction): string {
    const [number, spelt] = [fractionText(fraction), decimal(fraction)];
    if (!spelt) return number;
    if (this.#decimals.has(number)) return spelt;
    if (this.#fractions.has(number)) return number;
    const isLong =
      number.length > (this.#decimals.size > 0 ? LONG_AMONG_DECIMALS : LONG) && spelt.length <= number.length + 1;
    return isLong || (this.#decimals.size > 0 && this.#fractions.size === 0 && spelt.length <= LONG) ? spelt : number;
  }
}
