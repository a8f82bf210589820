// A value against a constant: the text is measured anew at each place of that constant's slider.

import { positionOf, type Scale, scaleFor, valueAt } from "../editor/scale";
import type { Engine } from "../engine/engine";
import type { ConstantView, MeasureRequest, RowTopic, Subject } from "../generated/sojourn";

/** A finer slider has only every so many of its places measured. */
const MOST_POINTS = 51;

export interface SweepPoint {
  x: number;
  /** For each model, the least and the greatest value. Absent where it has no finite one. */
  ends: ([number, number] | undefined)[];
}

export interface Sweep {
  constant: string;
  topic: RowTopic;
  /** All that its points depend on. That is not where the slider is. */
  setting: string;
  scale: Scale;
  slider: number;
  /** Those that have come, from left to right. */
  points: SweepPoint[];
}

export function sizeAt(position: number, { step: [unit, bottom] }: Scale): number {
  return (position * Number(unit)) / Number(bottom);
}

/** The points as a table. No heading starts with a model's name, which a spreadsheet might take for a formula. */
export function asCsv({ constant, points }: Sweep, titles: string[]): string {
  const isSplit = points.some(({ ends }) => ends.some((own) => own && own[0] !== own[1]));
  const kinds = isSplit ? ["least", "greatest"] : ["value"];
  const headings = titles.flatMap((title) => kinds.map((kind) => `"${kind} of ${title.replaceAll('"', '""')}"`));
  const cells = ({ ends }: SweepPoint): unknown[] =>
    titles.flatMap((_, side) => kinds.map((_, end) => ends[side] && Number(ends[side][end]?.toPrecision(7))));
  return `\ufeff${[[constant, ...headings], ...points.map((point) => [point.x, ...cells(point)])].join("\n")}\n`;
}

function positionsOn({ least, most }: Scale): number[] {
  const stride = Math.ceil((most - least) / (MOST_POINTS - 1));
  return Array.from({ length: Math.ceil((most - least) / stride) + 1 }, (_, at) => Math.min(least + at * stride, most));
}

/** Tells the sweep, and again with each new point. It goes on from an `earlier` one if only the slider has moved. */
export async function sweep(
  engine: Engine,
  subject: Subject,
  request: MeasureRequest,
  { name, value, literal, probability }: ConstantView,
  topic: RowTopic,
  earlier: Sweep | undefined,
  tell: (sweep: Sweep) => void,
): Promise<void> {
  if (!literal) return;
  const [before, after] = [subject.text.slice(0, literal.start), subject.text.slice(literal.end)];
  const { goal, schedulers, properties } = request;
  const setting = JSON.stringify([
    before,
    after,
    subject.pair,
    topic,
    goal,
    schedulers,
    "property" in topic && properties,
  ]);
  const kept = earlier?.setting === setting && positionOf(value, earlier.scale) !== undefined ? earlier : undefined;
  const scale = kept?.scale ?? scaleFor(value, subject.text.slice(literal.start, literal.end), probability);
  const slider = sizeAt(positionOf(value, scale) ?? 0, scale);
  let known: Sweep = { constant: name, topic, setting, scale, slider, points: kept?.points ?? [] };
  tell(known);
  for (const position of positionsOn(scale).slice(known.points.length)) {
    const text = before + valueAt(position, scale)[1] + after;
    const ends = await engine.ask("point", { ...subject, text }, request, topic);
    known = { ...known, points: [...known.points, { x: sizeAt(position, scale), ends }] };
    tell(known);
  }
}
