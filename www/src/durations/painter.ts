// Draws the parts of the duration chart into its frame, and keeps texts off the bars and off each other.

import { item } from "../common/lists";
import { written } from "../common/numerals";
import { SIDES, type Side } from "../common/sides";
import { printable } from "../common/text";
import type { Written } from "../common/typeset";
import type { Mark } from "../graph/marks";
import { type Box, grown, type Point } from "../layout/geometry";
import type { ChartFrame } from "./frame";
import { boxOf, type ChartShape, fitInRow, flush, GAP, heightOf, placed, widthOf } from "./shapes";
import { massOf, type Slot } from "./slots";
import { type Charted, meanText, type Phrase, probabilityText, readings, sumText } from "./words";

/** In pixels: the least length of a bar that is there at all, the least width of a pale one, and half an arrowhead. */
const HAIRLINE = 0.75;
const PALE = 24;
const HEAD = 4;
const LONGEST_NAME = 24;

function meet(one: Box, other: Box): boolean {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

export class Painter {
  readonly shapes: ChartShape[];
  readonly #taken: Box[] = [];
  readonly #charted: Charted;
  readonly #frame: ChartFrame;

  constructor(charted: Charted, frame: ChartFrame) {
    [this.#charted, this.#frame, this.shapes] = [charted, frame, frame.backdrop()];
  }

  /** The part of a bar between two distances from the time axis. */
  #box({ time }: Slot, side: Side, from: number, to: number): Box {
    const frame = this.#frame;
    const [x, ends] = [frame.x(time), [frame.away(side, from), frame.away(side, to)]];
    return {
      left: x - frame.barWidth / 2,
      right: x + frame.barWidth / 2,
      top: Math.min(...ends),
      bottom: Math.max(...ends),
    };
  }

  #arrowhead(x: number, base: number, tip: number): void {
    this.shapes.push({
      kind: "path",
      role: "arrowhead",
      points: [
        [x - HEAD, base],
        [x + HEAD, base],
        [x, tip],
      ],
    });
  }

  /** Writes at the first of these places that is free, and says whether there was one. */
  #write(phrase: Phrase, places: Point[]): boolean {
    const { left, width, middle, half } = this.#frame;
    const isFree = (box: Box): boolean =>
      box.left > left &&
      box.right <= width &&
      box.top >= middle - half &&
      box.bottom <= middle + half &&
      !this.#taken.some((other) => meet(box, other));
    const free = places.find((place) => isFree(boxOf(phrase, place)));
    if (free) this.shapes.push(...placed(phrase, free));
    if (free) this.#taken.push(grown(boxOf(phrase, free), 1));
    return free !== undefined;
  }

  /** The same for a bar's number, which must be nearer to it than to any other. At its tip, only those of its side count. */
  #writeNear(slot: Slot, side: Side, phrase: Phrase, places: Point[]): boolean {
    const distance = ({ time }: Slot, [x]: Point): number => Math.abs(this.#frame.x(time) - x);
    const isRival = (other: Slot, place: Point): boolean =>
      other !== slot && (other.stacks[side].length > 0 || distance(slot, place) > 0);
    const isPlain = (place: Point): boolean =>
      this.#frame.excerpt.slots.every(
        (other) => !isRival(other, place) || distance(other, place) > distance(slot, place) + 2 * GAP,
      );
    return this.#write(phrase, places.filter(isPlain));
  }

  /** Gives the boxes of its segments, in the order of the stack. */
  bar(slot: Slot, side: Side): Box[] {
    const [frame, { marks }] = [this.#frame, this.#charted];
    const isPale = slot.column !== undefined && frame.barWidth >= PALE;
    // A bar that is too long ends in an arrowhead.
    const isClipped = massOf(slot.stacks[side]) > frame.excerpt.top * (1 + 1e-9);
    const length = (mass: number): number => Math.min(frame.length(mass), frame.half - (isClipped ? 2 * HEAD : 0));
    let mass = 0;
    const boxes = slot.stacks[side].map(({ class: id, size }) => {
      const from = length(mass);
      mass += size;
      const box = this.#box(slot, side, from, Math.max(length(mass), slot.column ? HAIRLINE : 0));
      this.shapes.push({ kind: "segment", box, isPale, mark: id === undefined ? id : marks.of(id) });
      return box;
    });
    if (isClipped)
      this.#arrowhead(frame.x(slot.time), frame.away(side, frame.half - 1.5 * HEAD), frame.away(side, frame.half));
    this.#taken.push(...boxes);
    return boxes;
  }

  /** The places to the right and to the left of a bar, at this height. */
  #flanks({ time }: Slot, phrase: Phrase, y: number): Point[] {
    const beside = this.#frame.barWidth / 2 + GAP + widthOf(phrase) / 2;
    return [beside, -beside].map((offset) => [this.#frame.x(time) + offset, y]);
  }

  /** Writes a segment's probability into it, or else beside it if its bar has several. Says whether there was room. */
  #labelSegment(slot: Slot, box: Box, text: Written, mark: Mark | undefined, isOneOfSeveral: boolean): boolean {
    const own: Phrase = [{ role: "probability", ...text }];
    const [signed, y] = [mark ? [mark, ...own] : own, (box.top + box.bottom) / 2];
    const fits = (phrase: Phrase): boolean =>
      widthOf(phrase) + 2 <= box.right - box.left && heightOf(phrase) <= box.bottom - box.top + 1;
    const inside = [signed, own].find(fits);
    if (inside) this.shapes.push(...placed(inside, [this.#frame.x(slot.time), y]));
    if (inside || !isOneOfSeveral || this.#frame.barWidth < PALE) return inside !== undefined;
    const outward =
      Math.sign(y - this.#frame.middle) * Math.max(0, heightOf(own) / 2 + 1 - Math.abs(y - this.#frame.middle));
    return this.#writeNear(
      slot,
      y < this.#frame.middle ? 0 : 1,
      signed,
      this.#flanks(slot, signed, y + outward).reverse(),
    );
  }

  /** Each segment gets its probability. If one has no room, the whole bar does. */
  label(slot: Slot, side: Side, boxes: Box[]): void {
    const [{ column }, frame, { marks, numerals }] = [slot, this.#frame, this.#charted];
    if (!column) return;
    const [{ segments }, total] = [column.bars[side], probabilityText(this.#charted, column, side)];
    const areLabelled = segments.map(({ class: id, probability }, at) => {
      const text = segments.length > 1 ? written(numerals.brief(probability), probability) : total;
      return this.#labelSegment(slot, item(boxes, at), text, id === undefined ? id : marks.of(id), segments.length > 1);
    });
    if (segments.length > 0 ? areLabelled.every(Boolean) : !column.parting) return;
    const phrase: Phrase = [segments.length > 0 ? { role: "probability", ...total } : { role: "note", text: "none" }];
    const [length, reach] = [frame.length(massOf(slot.stacks[side])), heightOf(phrase) / 2];
    const places: Point[] = [[frame.x(slot.time), frame.away(side, length + GAP + reach)]];
    if (length > 2 * reach) places.push(...this.#flanks(slot, phrase, frame.away(side, length - reach)));
    this.#writeNear(slot, side, phrase, places);
  }

  /** A dotted line with its value, or the value alone where it lies out of sight. */
  mean(side: Side): void {
    const [frame, { chart, numerals }] = [this.#frame, this.#charted];
    const [mean, [from, to]] = [chart.means[side], frame.excerpt.range];
    if (!mean || mean.size < from) return;
    const [text, isInSight] = [meanText(mean, numerals), mean.size <= to];
    const phrase: Phrase = [{ role: "note", ...text, text: isInSight ? text.text : `${text.text} →` }];
    const x = isInSight ? frame.x(mean.size) : frame.right;
    if (isInSight) {
      this.shapes.splice(
        this.shapes.findIndex(({ kind }) => kind === "segment"),
        0,
        {
          kind: "path",
          role: "mean",
          points: [
            [x, frame.middle],
            [x, frame.away(side, frame.half)],
          ],
        },
      );
      this.#arrowhead(x, frame.away(side, frame.half), frame.away(side, frame.half - 1.5 * HEAD));
    }
    // Beside the line if possible, and otherwise ever further from it.
    const [near, y] = [HEAD + 2 + widthOf(phrase) / 2, frame.away(side, frame.half - 1 - heightOf(phrase) / 2)];
    const offsets = Array.from({ length: 120 }, (_, step) => (near + GAP * (step >> 1)) * (step % 2 ? -1 : 1));
    this.#write(
      phrase,
      offsets.map((offset) => [x + offset, y]),
    );
  }

  /** A line across the chart, where it has no bar to put a frame around. */
  partingAt(time: number): void {
    const frame = this.#frame;
    const points = SIDES.map((side): Point => [frame.x(time), frame.away(side, frame.half)]);
    this.shapes.push({ kind: "path", role: "parting", points });
  }

  timeAxis(): void {
    const { left, right, middle } = this.#frame;
    this.shapes.push({ kind: "path", role: "axis", points: [left, right].map((x) => [x, middle]) });
  }

  frameAround(slot: Slot, role: "pointed" | "parting"): void {
    const frame = this.#frame;
    const [above, below] = SIDES.map((side) => this.#box(slot, side, 0, frame.length(massOf(slot.stacks[side]))));
    if (above && below) this.shapes.push({ kind: "frame", role, box: grown({ ...above, bottom: below.bottom }, 2.5) });
  }

  /** Writes the name of a side, and gives the place after it. */
  name(side: Side, room: number): number {
    const longest = Math.min(LONGEST_NAME, Math.floor(room / 22));
    const name = flush("name", printable(this.#charted.titles[side], longest), this.#frame.headings[side]);
    this.shapes.push(name);
    return widthOf([name]) + 2 * GAP;
  }

  /** The sum of each bar of a side, in line with the bar. Undefined unless they all fit between the bounds. */
  sums(side: Side, start: number, end: number): ChartShape[] | undefined {
    const frame = this.#frame;
    const sums = frame.excerpt.slots.flatMap(({ column, time }): [Phrase, number][] => {
      if (!column?.bars[side].sum.length) return [];
      const [{ sum }, role] = [column.bars[side], column.parting ? "parting" : "duration"] as const;
      const isLone = sum.length === 1 && sum[0]?.[1] === 1;
      const phrase: Phrase = [
        isLone ? { role: "note", text: "one delay" } : { role, ...sumText(this.#charted, column, side) },
      ];
      return [[phrase, Math.min(frame.x(time), end - widthOf(phrase) / 2)]];
    });
    return fitInRow(sums, start, end) ? sums.flatMap(([sum, x]) => placed(sum, [x, frame.headings[side]])) : undefined;
  }

  /** The numbers of one slot, as fully as fits between the bounds. */
  reading(slot: Slot, side: Side, start: number, end: number): void {
    const { excerpt, headings } = this.#frame;
    const reading = readings(this.#charted, excerpt, slot, side).find((phrase) => start + widthOf(phrase) <= end);
    if (reading) this.shapes.push(...placed(reading, [start + widthOf(reading) / 2, headings[side]]));
  }
}
