// Gives a sign and a colour to the classes that match, and to those that matter now. Lone states stay blank.
//
// Signs are shapes, since any letter could be an action, a process or a rate, and any digit a probability.

import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from "d3-shape";
import { html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import { styled } from "../common/element";
import { isOne, plainText } from "../common/numerals";
import type { MixtureView } from "../generated/sojourn";

export interface Mark {
  /** Tells it from all others. */
  rank: number;
  /** Such as "blue triangle". */
  name: string;
  hue: number;
  /** An SVG path around the origin, which fits a disc of radius 7. */
  path: string;
  isHollow: boolean;
}

/** Neighbouring hues are far apart, since neighbouring classes tend to be drawn close together. */
const HUES = Object.entries({
  blue: 212,
  green: 135,
  pink: 335,
  yellow: 50,
  violet: 268,
  teal: 176,
  orange: 26,
  lime: 84,
  magenta: 302,
  indigo: 238,
  red: 0,
});
const SHAPES = Object.entries({
  triangle: symbol(symbolTriangle, 46),
  square: symbol(symbolSquare, 58),
  diamond: symbol(symbolDiamond, 48),
  star: symbol(symbolStar, 44),
  cross: symbol(symbolCross, 58),
  dot: symbol(symbolCircle, 52),
  fork: symbol(symbolWye, 54),
}).map(([name, shape]) => ({ name, path: shape() ?? "" }));
/** The two counts have no common factor, so that no two of so many marks are alike. Each further one has a hue of its own. */
const NAMED_MARKS = HUES.length * 2 * SHAPES.length;
const GOLDEN_ANGLE = 137.508;

function markAt(rank: number): Mark {
  const { name: shape = "", path = "" } = SHAPES[rank % SHAPES.length] ?? {};
  const isHollow = Math.floor(rank / SHAPES.length) % 2 === 1;
  const own = rank - NAMED_MARKS + 1;
  const [colour, hue] = (own <= 0 && HUES[rank % HUES.length]) || [
    `colour ${HUES.length + own}`,
    (own * GOLDEN_ANGLE) % 360,
  ];
  return { rank, name: `${colour} ${isHollow ? "hollow " : ""}${shape}`, hue, path, isHollow };
}

/** Sets the colours of an element that has the class `tinted`. */
export function tint(mark: Mark | undefined): unknown {
  return styled({ "--hue": mark?.hue });
}

export function drawSign({ path, isHollow }: Mark): SVGTemplateResult {
  return svg`<path class="sign ${isHollow ? "hollow" : ""}" d=${path} />`;
}

/** The sign by itself, to stand in a line of text. */
export function signOf(mark: Mark): TemplateResult {
  return html`<svg class="inline-sign" viewBox="-7.5 -7.5 15 15" aria-hidden="true">${drawSign(mark)}</svg>`;
}

export class Marks {
  readonly #marks = new Map<number, Mark>();

  /**
   * `drawn` has the classes of each state in the pictures. A class gets a mark if it comes up there twice, or in `now`.
   * No two classes of `now` share a colour.
   */
  constructor(drawn: MixtureView[], now: number[]) {
    // The last states come first. An edit mostly splits the classes near the start, and the others then keep their marks.
    const all = drawn
      .toReversed()
      .toSorted((one, other) => one.length - other.length)
      .flatMap((mixture) => mixture.map(([id]) => id));
    const matching = all.filter((id, at) => all.indexOf(id, at + 1) >= 0);
    for (const id of new Set(matching)) this.#marks.set(id, markAt(this.#marks.size));

    const [ranks, hues] = [new Set([...this.#marks.values()].map(({ rank }) => rank)), new Set<number>()];
    // Those that have a mark come first, so that as many as possible keep it.
    const current = [...new Set(now)].sort(
      (one, other) => Number(this.#marks.has(other)) - Number(this.#marks.has(one)),
    );
    let next = 0;
    for (const id of current) {
      let mark = this.#marks.get(id);
      while (!mark || hues.has(mark.hue)) {
        while (ranks.has(next)) next++;
        mark = markAt(next++);
      }
      hues.add(mark.hue);
      this.#marks.set(id, mark);
    }
  }

  of(id: number): Mark | undefined {
    return this.#marks.get(id);
  }

  /** "class blue triangle", or "1/3 of class blue triangle and 2/3 of another class". Empty for a lone state. */
  describe(mixture: MixtureView): string {
    if (mixture.length === 1 && !mixture.some(([id]) => this.of(id))) return "";
    const part = ([id, probability]: MixtureView[number]): string =>
      `${isOne(probability) ? "" : `${plainText(probability)} of `}${this.of(id) ? `class ${this.of(id)?.name}` : "another class"}`;
    return mixture.map(part).join(" and ");
  }

  /** The marks of a state, to stand in running text. */
  chips(mixture: MixtureView): TemplateResult | typeof nothing {
    const marks = mixture.flatMap(([id]) => this.of(id) ?? []).slice(0, 6);
    if (marks.length === 0) return nothing;
    return html`<span class="chips" role="img" aria-label=${this.describe(mixture)} title=${this.describe(mixture)}
      >${marks.map((mark) => html`<span class="chip tinted" style=${tint(mark)}>${signOf(mark)}</span>`)}</span
    >`;
  }
}
