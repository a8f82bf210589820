// The duration chart as plain shapes with places, from which SVG and TikZ are written.

import { magnitude } from "../common/fraction";
import { shortened } from "../common/text";
import { shownOf, unitOf } from "../durations/bars";
import { type Column, columnsOf, orderOf, roleOf, type Segment, tickOf } from "../durations/columns";
import { briefSums } from "../durations/sums";
import type { DuelView } from "../generated/sojourn";
import { BADGE, CAPTION, LABEL, measured } from "../graph/lettering";
import type { Mark } from "../graph/marks";
import { type Box, boxAround, type Extent, type Point, union } from "../layout/geometry";
import type { Scene } from "../session/scene";

/** What a text says, which decides its type and colour. */
export type TextRole = "note" | "name" | "duration" | "unmatched" | "probability";

export type ChartShape =
  /** An arrow. */
  | { kind: "axis"; from: Point; to: Point }
  | { kind: "segment"; box: Box; mark: Mark | undefined }
  /** Around a duration at which the two disagree. */
  | { kind: "frame"; box: Box }
  | { kind: "sign"; at: Point; mark: Mark }
  | { kind: "text"; at: Point; text: string; role: TextRole; anchor: "start" | "middle" };

export interface Chart {
  shapes: ChartShape[];
  box: Box;
}

/** In pixels. The axis lies at the height 0, and starts at the width 0. */
const TALLEST_BAR = 84;
const NARROWEST_BAR = 60;
const LINE = 19;
const SIGN = 18;
const PADDING = 6;
/** From the axis to the bars. */
const CLEARANCE = 14;
/** What the gaps between the columns add up to, beyond the least gap of each. */
const ALL_GAPS = 200;
const LEAST_GAP = 14;

export function fontOf(role: TextRole): typeof LABEL {
  return role === "name" ? CAPTION : role === "note" ? BADGE : LABEL;
}

function widthOf(text: string, role: TextRole): number {
  return measured(text, fontOf(role))[0];
}

function boxOf(shape: ChartShape): Box {
  if (shape.kind === "axis") return boxAround(shape.to, [0, LINE]);
  if (shape.kind === "sign") return boxAround(shape.at, [SIGN, SIGN]);
  if (shape.kind !== "text") return shape.box;
  const [[x, y], size] = [shape.at, [widthOf(shape.text, shape.role), LINE] as Extent];
  return boxAround([shape.anchor === "start" ? x + size[0] / 2 : x, y], size);
}

/** The challenge stands above the axis and the answer below, as on the page. */
export function chartOf({ marks, numerals, subject }: Scene, duel: DuelView): Chart {
  const [columns, sides] = [columnsOf(duel, marks), orderOf(duel)];
  const unit = unitOf(columns);
  const shapes: ChartShape[] = [];
  const write = (text: string, role: TextRole, at: Point, anchor: "start" | "middle" = "middle"): void =>
    void shapes.push({ kind: "text", text, role, at, anchor });
  const contentWidth = ({ probability, mark }: Segment): number =>
    widthOf(numerals.full(probability), "probability") + (mark ? SIGN : 0);

  /** `way` is -1 for upwards. Gives the distance from the axis at which the bar ends. */
  function addBar(bar: Segment[], centre: number, width: number, way: number): number {
    const { segments, rest } = shownOf(bar);
    let reach = CLEARANCE;
    for (const segment of segments) {
      const { mark, probability } = segment;
      const height = Math.max(LINE, (TALLEST_BAR * magnitude(probability)) / unit);
      const middle = way * (reach + height / 2);
      shapes.push({ kind: "segment", box: boxAround([centre, middle], [width, height]), mark });
      if (mark) shapes.push({ kind: "sign", at: [centre - (contentWidth(segment) - SIGN) / 2, middle], mark });
      write(numerals.full(probability), "probability", [centre + (mark ? SIGN / 2 : 0), middle]);
      reach += height + 1;
    }
    if (rest) write(rest, "note", [centre, way * (reach + LINE / 2)]);
    return reach + (rest ? LINE : 0);
  }

  /** Gives its right edge. */
  function addColumn(column: Column, left: number): number {
    const [{ bars, differs }, tick] = [column, tickOf(column, duel, numerals).marked];
    const widths = bars.flatMap((bar) => shownOf(bar).segments.map(contentWidth));
    const width = Math.max(NARROWEST_BAR, widthOf(tick, "duration"), ...widths) + 2 * PADDING;
    const centre = left + PADDING + width / 2;
    const [top, bottom] = [-addBar(bars[sides[0]], centre, width, -1), addBar(bars[sides[1]], centre, width, 1)];
    write(tick, differs ? "unmatched" : "duration", [centre, 0]);
    const right = left + width + 2 * PADDING;
    if (differs) shapes.push({ kind: "frame", box: { left, right, top: top - PADDING, bottom: bottom + PADDING } });
    return right;
  }

  const legends = sides.map((side) => {
    const { sums, hasMore } = briefSums(duel.plays[side], undefined);
    const lines: [string, TextRole][] = [
      [roleOf(duel, side, subject.pair), "note"],
      [shortened(subject.pair[side], 24), "name"],
    ];
    for (const sum of sums) lines.push([numerals.within(sum), "duration"]);
    if (hasMore) lines.push(["and more", "note"]);
    return lines;
  });
  const left = -Math.max(...legends.flat().map(([text, role]) => widthOf(text, role))) - SIGN;
  for (const [at, lines] of legends.entries()) {
    const top = at === 0 ? -CLEARANCE - LINE * lines.length : CLEARANCE;
    for (const [row, [text, role]] of lines.entries()) write(text, role, [left, top + LINE * (row + 0.5)], "start");
  }
  write("0", "duration", [0, 0]);
  let end = 0;
  for (const column of columns) end = addColumn(column, end + LEAST_GAP + ALL_GAPS * column.gap);
  const [tip, hidden] = [end + 2 * LEAST_GAP, duel.durations.length - columns.length];
  write("expected duration", "note", [tip + PADDING, 0], "start");
  if (hidden > 0) write(`${hidden} more not shown`, "note", [tip + PADDING, LINE], "start");
  shapes.unshift({ kind: "axis", from: [0, 0], to: [tip, 0] });
  return { shapes, box: union(shapes.map(boxOf)) };
}
