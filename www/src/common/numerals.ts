// Writes the core's fractions as the reader does: a typed 0.7 stays 0.7, and a long fraction gets its approximate value.
// A formula stays as it is, unless it is too long to read.

import type { Written } from "./formula";
import { formulaIn, magnitude, parseFraction, sum } from "./fraction";

/** A number of more characters than this is hard to take in. */
const LONG = 7;
const LONG_AMONG_DECIMALS = 4;
/** Beside its approximate value, a fraction is left out if it is longer than this. */
const UNREADABLE = 21;
const MOST_PLACES = 12;
/** A longer formula gives way to its approximate value: on an arrow, and anywhere else. */
const LONG_FORMULA = { brief: 60, full: 90 };
/** A quoted action, or else a fraction that is whole, and no piece of a name. */
const QUOTED_OR_FRACTION = /"(?:[^"\\]|\\.)*"?|(?<![\p{L}\p{N}_./])(\d+\/\d*[1-9]\d*)(?![\p{L}\p{N}_/…])/gu;

/** The exact decimal of a positive fraction, unless it never ends or is very long. */
function decimal(fraction: string): string | undefined {
  if (fraction.length > 3 * MOST_PLACES || fraction.startsWith("-")) return undefined;
  const [top, bottom] = parseFraction(fraction);
  for (let places = 1; places <= MOST_PLACES; places++) {
    const scaled = top * 10n ** BigInt(places);
    if (scaled % bottom !== 0n) continue;
    const digits = String(scaled / bottom).padStart(places + 1, "0");
    return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  }
  return undefined;
}

/** With so many digits, or with more where fewer would make 0.9999 look like 1. */
export function rounded(value: number, digits = 3): string {
  const near = Number(value.toPrecision(digits));
  if (near === 1 && value !== 1 && digits < MOST_PLACES) return rounded(value, digits + 1);
  return near !== 0 && (near < 1e-4 || near >= 1e7) ? near.toExponential().replace("+", "") : String(near);
}

export function approximately(fraction: string, digits?: number): string {
  const value = magnitude(fraction);
  return value < 1e-290 ? "< 1e-290" : value > 1e290 ? "> 1e290" : `≈ ${rounded(value, digits)}`;
}

/** A text about these numerals, which is typeset if one of them is a formula. */
export function written(text: string, ...numerals: string[]): Written {
  return { text, isFormula: numerals.some((numeral) => formulaIn(numeral) !== undefined) && !/^[≈<>]/.test(text) };
}

/** Undefined unless it is a formula. */
function formulaUpTo(longest: number, numeral: string): string | undefined {
  const formula = formulaIn(numeral);
  return formula && formula.length > longest ? approximately(numeral) : formula;
}

function isLongFraction(number: string): boolean {
  return number.length > LONG && number.includes("/");
}

export class Numerals {
  readonly #decimals: Set<string>;
  readonly #fractions: Set<string>;

  /** The numbers that the text writes as decimals, and as fractions. */
  constructor({ decimals, fractions }: { decimals: string[]; fractions: string[] }) {
    // Who writes 0.7 thinks of 1 - 0.7 as 0.3, and likewise for fractions.
    const rests = (numbers: string[]): string[] => numbers.map((each) => sum("1", `-${each}`));
    this.#decimals = new Set([...decimals, ...rests(decimals).filter((rest) => !fractions.includes(rest))]);
    this.#fractions = new Set([...fractions, ...rests(fractions)]);
  }

  /** The same number, as a decimal if it was typed so, or if that is plainer than a fraction which nobody typed. */
  exact(number: string): string {
    const formula = formulaIn(number);
    if (formula) return formula;
    const spelt = number.includes("/") ? decimal(number) : undefined;
    if (!spelt) return number;
    if (this.#decimals.has(number)) return spelt;
    if (this.#fractions.has(number)) return number;
    const isLong =
      number.length > (this.#decimals.size > 0 ? LONG_AMONG_DECIMALS : LONG) && spelt.length <= number.length + 1;
    return isLong || (this.#decimals.size > 0 && this.#fractions.size === 0 && spelt.length <= LONG) ? spelt : number;
  }

  /** Short enough for an arrow. */
  brief(number: string, digits?: number): string {
    const formula = formulaUpTo(LONG_FORMULA.brief, number);
    if (formula) return formula;
    const exact = this.exact(number);
    const isAsTyped =
      this.#decimals.has(number) || (this.#fractions.has(number) && number.startsWith("1/")) || !number.includes("/");
    return exact.length > (isAsTyped ? 2 * LONG : LONG + Number(!exact.includes("/")))
      ? approximately(number, digits)
      : exact;
  }

  /** Exact where that can be read, and with the approximate value of a long fraction. */
  full(number: string): string {
    const formula = formulaUpTo(LONG_FORMULA.full, number);
    if (formula) return formula;
    const exact = this.exact(number);
    if (exact.length > UNREADABLE) return approximately(number, 6);
    return isLongFraction(exact) ? `${exact} ${approximately(number)}` : exact;
  }

  /** A name or a sum of the core, with each of its fractions written exactly. */
  within(text: string): string {
    return text.replace(QUOTED_OR_FRACTION, (all, fraction?: string) => (fraction ? this.exact(fraction) : all));
  }

  /** A number of the core's sentences. A decimal needs no approximate value beside it. */
  inSentence({ exact, about }: { exact?: string; about?: string }): string {
    if (exact === undefined) return `≈\u00a0${about}`;
    const written = this.exact(exact);
    return about !== undefined && written.includes("/") ? `${written} (≈\u00a0${about})` : written;
  }
}
