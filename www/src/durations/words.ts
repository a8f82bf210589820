// What the chart says: the numbers of a bar, how its delays add up, and what is out of sight.

import { tickText } from "../common/axis";
import { type Numerals, written } from "../common/numerals";
import { opposite, SIDES, type Side, type Two } from "../common/sides";
import { shortFloat } from "../common/text";
import { isSum, type Written } from "../common/typeset";
import type { ChartView, ColumnView, MeanView, Numeral } from "../generated/sojourn";
import type { Mark, Marks } from "../graph/marks";
import { type Excerpt, massOf, partingOf, type Slot } from "./slots";

/** What a chart is drawn from. */
export interface Charted {
  chart: ChartView;
  /** The names of the two sides. */
  titles: Two<string>;
  marks: Marks;
  numerals: Numerals;
}

/** What a text says, which decides its type and colour. */
export type TextRole = "note" | "name" | "duration" | "parting" | "probability";

/** Texts and the signs of classes, in one line. */
export type Phrase = (({ role: TextRole } & Written) | Mark)[];

const MOST_TERMS = 5;
const MOST_CLASSES = 4;
/** What a magnified chart shows, by how the sides part. */
const MAGNIFIED = {
  probability: "where the probabilities first differ",
  ends: "where the sides first part",
  none: "the first durations",
};

function note(text: string): Phrase[number] {
  return { role: "note", text };
}

/** With more digits if it would otherwise look like one of the others. */
function apart(numeral: Numeral, others: Numeral[], numerals: Numerals): Written {
  const brief = numerals.brief(numeral);
  const isAmbiguous = others.some((other) => other.size !== numeral.size && other.rough === numeral.rough);
  return written(brief.startsWith("≈") && isAmbiguous ? `≈ ${numeral.fine}` : brief, numeral);
}

export function durationText({ chart, numerals }: Charted, { duration }: ColumnView): Written {
  return apart(
    duration,
    [...chart.columns, ...chart.closeUp].map((other) => other.duration),
    numerals,
  );
}

export function probabilityText({ numerals }: Charted, { bars }: ColumnView, side: Side): Written {
  return apart(bars[side].probability, [bars[opposite(side)].probability], numerals);
}

/** "1/2 + 1/3 = 5/6", or "1 + 4 × 1/2 = 3". A sum of more than `most` terms loses its middle. */
export function sumText(charted: Charted, column: ColumnView, side: Side, most = MOST_TERMS): Written {
  const [{ sum }, total] = [column.bars[side], durationText(charted, column)];
  if (sum.length === 0 || (sum.length === 1 && sum[0]?.[1] === 1)) return total;
  const terms = sum.map(([delay, count]) => {
    const term = charted.numerals.brief(delay);
    return count > 1 ? `${count} × ${delay.function && isSum(term) ? `(${term})` : term}` : term;
  });
  const shown = (terms.length > most ? [...terms.slice(0, most - 2), "…", ...terms.slice(-1)] : terms).join(" + ");
  if (shown === total.text) return total;
  const text = `${shown.replaceAll("≈ ", "")} ${`${shown}${total.text}`.includes("≈") ? "≈" : "="} ${total.text.replace("≈ ", "")}`;
  return { text, isTypeset: sum.some(([delay]) => delay.function) };
}

/** The classes of a stack: a sign for one, and for several each with its share. */
function classesOf(marks: Marks, shares: [number | undefined, Written][]): Phrase {
  const signs = shares.flatMap(([id, text]): Phrase => {
    const mark = id === undefined ? undefined : marks.of(id);
    return mark ? [mark, ...(shares.length > 1 ? [{ role: "note" as const, ...text }] : [])] : [];
  });
  return shares.length > MOST_CLASSES ? [note(`in ${shares.length} classes`)] : signs;
}

/** What one side has at a slot, in ever shorter forms. */
export function readings(charted: Charted, { binWidth = 0, range }: Excerpt, slot: Slot, side: Side): Phrase[] {
  const [{ column, time, stacks }, { marks, numerals }] = [slot, charted];
  if (!column) {
    const ends = [time - binWidth / 2, time + binWidth / 2].map((end) => tickText(Math.max(end, 0), range[1]));
    const where = { role: "duration", text: ends.join(" to ") } as const;
    const mass = { role: "probability", text: `≈ ${shortFloat(massOf(stacks[side]), 2)}` } as const;
    const classes = classesOf(
      marks,
      stacks[side].map((it) => [it.class, { text: shortFloat(it.size, 2) }]),
    );
    return [
      [note("takes"), where, note("with probability"), mass, ...classes],
      [where, note("with"), mass],
    ];
  }
  const [role, { segments }] = [column.parting ? "parting" : "duration", column.bars[side]] as const;
  const duration = { role, ...durationText(charted, column) };
  if (segments.length === 0) return [[note("has nothing at"), duration]];
  const mass = { role: "probability", ...probabilityText(charted, column, side) } as const;
  const classes = classesOf(
    marks,
    segments.map((it) => [it.class, written(numerals.brief(it.probability), it.probability)]),
  );
  const sum = (most?: number): Phrase[number] => ({ role, ...sumText(charted, column, side, most) });
  return [
    [note("takes"), sum(), note("with probability"), mass, ...classes],
    [sum(), note("with"), mass, ...classes],
    [sum(3), note("with"), mass, ...classes],
    [sum(3), note("with"), mass],
    [duration, note("with"), mass, ...classes],
    [duration, note("with"), mass],
    [mass],
  ];
}

export function meanText({ size, exact }: MeanView, numerals: Numerals): Written {
  return exact ? written(`mean ${numerals.brief(exact)}`, exact) : { text: `mean ≈ ${shortFloat(size)}` };
}

function percent(share: number): string {
  return share < 1e-4 ? "under 0.01%" : share > 0.995 ? "nearly all" : `${shortFloat(100 * share, 2)}%`;
}

function restText({ chart: { rest }, titles }: Charted): string {
  const sides = SIDES.filter((side) => rest[side] > 0);
  if (sides.length === 2 && percent(rest[0]) === percent(rest[1]))
    return `${percent(rest[0])} of the probability lies further right`;
  return sides.length
    ? `${sides.map((side) => `${percent(rest[side])} of ${titles[side]}`).join(" and ")} lies further right`
    : "";
}

/** Where the probability lies that a magnified chart leaves out. */
function elsewhere(charted: Charted): string {
  const { bins, columns, rest } = charted.chart;
  const [end, share] = [bins ? bins.width * bins.stacks.length : columns.at(-1)?.duration.size, 1 - Math.max(...rest)];
  if (!end || share < 0.5) return "most of the probability lies further right";
  return `${share === 1 ? "all" : `${Math.floor(100 * share)}%`} of the probability ends by about ${shortFloat(end)}`;
}

/** What is not plain from the bars, where even the first duration at which the sides part looks alike. */
function partingText({ chart, numerals }: Charted): string {
  const { parting, gap, bars, duration } = partingOf(chart) ?? {};
  if (chart.closeUp.filter((other) => other.duration.fine === duration?.fine).length > 1)
    return "another duration is almost that of the marked bars: a click gives the exact ones";
  if (parting === "ends") return "the marked bars are equally tall, but end in states that differ";
  const looksAlike = bars?.[0].probability.fine === bars?.[1].probability.fine;
  return gap && looksAlike ? `the marked bars differ by ${numerals.brief(gap)}` : "";
}

/** Sentences for below the chart. */
export function notes(charted: Charted, { binWidth, isMagnified }: Excerpt): string[] {
  const { chart } = charted;
  const what = MAGNIFIED[partingOf(chart)?.parting ?? "none"];
  const all = isMagnified
    ? [`magnified: ${what}`, elsewhere(charted)]
    : [
        binWidth ? `too many durations to list: approximate, in bins of ${shortFloat(binWidth)}` : "",
        restText(charted),
      ];
  all.push(partingText(charted), chart.hasOpenChoice ? "hidden choices are made in one fixed way" : "");
  return all.filter(Boolean).map((text) => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`);
}

/** For a screen reader. */
export function spoken(phrase: Phrase): string {
  return phrase.map((part) => ("text" in part ? part.text : `class ${part.name}`)).join(" ");
}
