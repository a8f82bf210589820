// The room of the duration chart and its two axes. From the top it has: the left side's heading, the bars, the ticks of
// the time axis, the right side's heading, and the notes.

import { ticksOf, tickText } from "../common/axis";
import { both, SIDES, type Side, type Two } from "../common/sides";
import type { Extent, Point } from "../layout/geometry";
import { type ChartShape, fitInRow, flush, GAP, heightOf, LINE, placed, widthOf, wrapped } from "./shapes";
import { type Excerpt, massOf } from "./slots";
import { type Charted, durationText, notes, type Phrase, readings } from "./words";

/** So many bars can each carry their numbers. */
export const FEW = 6;
/** In pixels. */
const BAR = { least: 2, most: 64, mostOfMany: 22 };
const TICK = 4;
const LINE_OF_NOTE = 14;
/** Bars below this share of the chart's height may overlap their neighbours. */
const SLIGHT = 0.03;

const TIME: Phrase = [{ role: "note", text: "expected duration" }];

function noted(text: string): Phrase {
  return [{ role: "note", text }];
}

export class ChartFrame {
  readonly excerpt: Excerpt;
  readonly width: number;
  /** The edges of the bars' room, and the height of the time axis. */
  readonly left: number;
  readonly right: number;
  readonly middle: number;
  /** From the time axis to the ends of the other one. */
  readonly half: number;
  readonly barWidth: number;
  /** The heights of the two headings' middles. */
  readonly headings: Two<number>;

  readonly #charted: Charted;
  readonly #notes: string[];
  readonly #ticksAt: number;
  readonly #notesAt: number;

  constructor(charted: Charted, excerpt: Excerpt, [width, height]: Extent) {
    [this.#charted, this.excerpt, this.width] = [charted, excerpt, width];
    const { slots, range, top, binWidth } = excerpt;
    this.left = LINE + GAP + TICK + Math.max(...[top, top / 2].map((tick) => widthOf(noted(tickText(tick, top)))));
    this.right = width - GAP;
    // Rational functions make lines higher.
    const lineOf = (phrases: Phrase[]): number => Math.max(LINE, ...phrases.map((phrase) => heightOf(phrase) + 3));
    const [first, durations] = [slots.slice(0, FEW), this.#durations().map(([phrase]) => phrase)];
    const heading = both((side) => lineOf(first.flatMap((slot) => readings(charted, excerpt, slot, side))));
    const ticks = TICK + lineOf(durations);
    // The name of the time axis stands beside a short note, and above a long one.
    const text = notes(charted, excerpt).join(" ");
    this.#notes = widthOf([...noted(text), ...TIME]) + 3 * GAP <= width ? [text] : ["", ...wrapped(text, width)];
    const below = ticks + heading[1] + LINE_OF_NOTE * this.#notes.length;
    this.half = Math.max(LINE, (height - heading[0] - GAP - below) / 2);
    this.middle = heading[0] + GAP + this.half;
    const bottom = this.middle + this.half;
    this.#ticksAt = bottom + (TICK + ticks) / 2;
    this.headings = [heading[0] / 2, bottom + ticks + heading[1] / 2];
    this.#notesAt = bottom + ticks + heading[1] + LINE_OF_NOTE / 2;

    const marked = slots.filter(
      ({ stacks, column }) => column?.parting || Math.max(...stacks.map(massOf)) > SLIGHT * top,
    );
    const places = [range[0], ...marked.map(({ time }) => time)].map((time) => this.x(time));
    const distances = places.slice(1).map((x, at) => (x - (places[at] ?? 0)) * (at === 0 ? 2 : 1));
    const room = 0.8 * Math.min(...distances, 2.4 * (this.right - this.x(slots.at(-1)?.time ?? 0)));
    const widest = slots.length > FEW ? BAR.mostOfMany : BAR.most;
    this.barWidth = Math.max(BAR.least, binWidth ? this.x(binWidth) - this.left - 1 : Math.min(room, widest));
  }

  x(time: number): number {
    const [from, to] = this.excerpt.range;
    return this.left + (this.right - this.left) * ((time - from) / (to - from));
  }

  /** The height that lies so many pixels from the time axis, on one side. */
  away(side: Side, distance: number): number {
    return this.middle + (side === 0 ? -distance : distance);
  }

  /** How long a bar of this probability is. One that is too long is clipped. */
  length(probability: number): number {
    return this.half * Math.min(probability / this.excerpt.top, 1);
  }

  /** The durations as ticks, if they are few. */
  #durations(): [Phrase, number][] {
    const { slots } = this.excerpt;
    return (slots.length > FEW ? [] : slots).flatMap(({ column, time }) =>
      column
        ? [[[{ role: column.parting ? "parting" : "duration", ...durationText(this.#charted, column) }], this.x(time)]]
        : [],
    );
  }

  #timeTicks(): [Phrase, number][] {
    const [from, to] = this.excerpt.range;
    const own = this.#durations();
    const zero: [Phrase, number][] = from === 0 ? [[noted("0"), this.left]] : [];
    const exact = [[...zero, ...own], own].find((row) => own.length > 0 && fitInRow(row, 0, this.width));
    if (exact) return exact;
    for (let most = Math.floor((this.right - this.left) / 50); most > 0; most--) {
      const round = ticksOf(from, to, most).map((tick): [Phrase, number] => [noted(tickText(tick, to)), this.x(tick)]);
      const inside = round.filter((tick) => fitInRow([tick], 0, this.width));
      if (fitInRow(inside, 0, this.width)) return inside;
    }
    return zero;
  }

  /** What lies behind the bars: the axis of probability, the ticks, and all that is written below. */
  backdrop(): ChartShape[] {
    const [{ left, right, half, middle }, { top }] = [this, this.excerpt];
    const line = (role: "axis" | "grid", ...points: Point[]): ChartShape => ({ kind: "path", role, points });
    const shapes = [line("axis", [left, middle - half], [left, middle + half])];
    const levels = (half > 2 * LINE ? [top / 2, top] : [top]).flatMap((tick) =>
      SIDES.map((side) => [tick, side] as const),
    );
    for (const [tick, side] of [[0, 0] as const, ...levels]) {
      const [y, text] = [this.away(side, this.length(tick)), noted(tickText(tick, top))];
      shapes.push(
        line("grid", [left - TICK, y], [right, y]),
        ...placed(text, [left - TICK - 2 - widthOf(text) / 2, y]),
      );
    }
    shapes.push({ kind: "text", role: "note", text: "probability", at: [LINE / 2, middle], isUpright: true });
    for (const [text, x] of this.#timeTicks())
      shapes.push(line("axis", [x, middle + half], [x, middle + half + TICK]), ...placed(text, [x, this.#ticksAt]));
    shapes.push(...placed(TIME, [right - widthOf(TIME) / 2, this.#notesAt]));
    for (const [at, text] of this.#notes.entries())
      if (text) shapes.push(flush("note", text, this.#notesAt + at * LINE_OF_NOTE));
    return shapes;
  }
}
