// The duration chart as plain shapes with places, from which SVG and TikZ are written.

import { written } from "../common/numerals";
import { shortened } from "../common/text";
import type { Written } from "../common/typeset";
import { shownOf, unitOf } from "../durations/bars";
import { type Column, columnsOf, orderOf, roleOf, type Segment, tickOf } from "../durations/columns";
import { briefSums } from "../durations/sums";
import type { DuelView } from "../generated/sojourn";
import { BADGE, CAPTION, LABEL } from "../graph/lettering";
import type { Mark } from "../graph/marks";
import { extentOfText } from "../graph/typeset-shape";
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
  | ({ kind: "text"; at: Point; role: TextRole; anchor: "start" | "middle" } & Written);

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
/** From what stands on the axis to the bars. */
const CLEARANCE = 4.5;
/** What the gaps between the columns add up to, beyond the least gap of each. */
const ALL_GAPS = 200;
const LEAST_GAP = 14;

export function fontOf(role: TextRole): typeof LABEL {
  return role === "name" ? CAPTION : role === "note" ? BADGE : LABEL;
}

function sizeOf(text: Written, role: TextRole): Extent {
  const [width, height] = extentOfText(text, fontOf(role));
  return [width, text.isTypeset ? Math.max(LINE, height + 2) : LINE];
}

function boxOf(shape: ChartShape): Box {
  if (shape.kind === "axis") return boxAround(shape.to, [0, LINE]);
  if (shape.kind === "sign") return boxAround(shape.at, [SIGN, SIGN]);
  if (shape.kind !== "text") return shape.box;
  const [[x, y], size] = [shape.at, sizeOf(shape, shape.role)];
  return boxAround([shape.anchor === "start" ? x + size[0] / 2 : x, y], size);
}

/** The challenge stands above the axis and the answer below, as on the page. */
export function chartOf({ marks, numerals, subject }: Scene, duel: DuelView): Chart {
  const [columns, sides] = [columnsOf(duel, marks), orderOf(duel)];
  const unit = unitOf(columns);
  const shapes: ChartShape[] = [];
  const write = (text: Written | string, role: TextRole, at: Point, anchor: "start" | "middle" = "middle"): void =>
    void shapes.push({ kind: "text", ...(typeof text === "string" ? { text } : text), role, at, anchor });
  const content = ({ probability }: Segment): Written => written(numerals.full(probability), probability);
  const contentWidth = (segment: Segment): number =>
    sizeOf(content(segment), "probability")[0] + (segment.mark ? SIGN : 0);
  const ticks = columns.map((column) => sizeOf(tickOf(column, duel, numerals).marked, "duration")[1]);
  const clearance = Math.max(LINE, ...ticks) / 2 + CLEARANCE;

  /** `way` is -1 for upwards. Gives the distance from the axis at which the bar ends. */
  function addBar(bar: Segment[], centre: number, width: number, way: number): number {
    const { segments, rest } = shownOf(bar);
    let reach = clearance;
    for (const segment of segments) {
      const { mark, probability } = segment;
      const height = Math.max(sizeOf(content(segment), "probability")[1], (TALLEST_BAR * probability.size) / unit);
      const middle = way * (reach + height / 2);
      shapes.push({ kind: "segment", box: boxAround([centre, middle], [width, height]), mark });
      if (mark) shapes.push({ kind: "sign", at: [centre - (contentWidth(segment) - SIGN) / 2, middle], mark });
      write(content(segment), "probability", [centre + (mark ? SIGN / 2 : 0), middle]);
      reach += height + 1;
    }
    if (rest) write(rest, "note", [centre, way * (reach + LINE / 2)]);
    return reach + (rest ? LINE : 0);
  }

  /** Gives its right edge. */
  function addColumn(column: Column, left: number): number {
    const [{ bars, differs }, tick] = [column, tickOf(column, duel, numerals).marked];
    const widths = bars.flatMap((bar) => shownOf(bar).segments.map(contentWidth));
    const width = Math.max(NARROWEST_BAR, sizeOf(tick, "duration")[0], ...widths) + 2 * PADDING;
    const centre = left + PADDING + width / 2;
    const [top, bottom] = [-addBar(bars[sides[0]], centre, width, -1), addBar(bars[sides[1]], centre, width, 1)];
    write(tick, differs ? "unmatched" : "duration", [centre, 0]);
    const right = left + width + 2 * PADDING;
    if (differs) shapes.push({ kind: "frame", box: { left, right, top: top - PADDING, bottom: bottom + PADDING } });
    return right;
  }

  const legends = sides.map((side) => {
    const { sums, hasMore } = briefSums(duel, side, undefined, numerals);
    const lines: [Written, TextRole][] = [
      [{ text: roleOf(duel, side, subject.pair) }, "note"],
      [{ text: shortened(subject.pair[side], 24) }, "name"],
    ];
    for (const sum of sums) lines.push([sum, "duration"]);
    if (hasMore) lines.push([{ text: "and more" }, "note"]);
    return lines.map(([text, role]) => ({ text, role, size: sizeOf(text, role) }));
  });
  const left = -Math.max(...legends.flat().map(({ size }) => size[0])) - SIGN;
  for (const [at, lines] of legends.entries()) {
    let top = at === 0 ? -clearance - lines.reduce((total, { size }) => total + size[1], 0) : clearance;
    for (const { text, role, size } of lines) {
      write(text, role, [left, top + size[1] / 2], "start");
      top += size[1];
    }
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
