// <sojourn-plot>: the plot at the size of its room, or the same as a table.

import { html, nothing, type TemplateResult } from "lit";
import { define, SizedElement } from "../common/element";
import type { Numerals } from "../common/numerals";
import { shortened, shortFloat } from "../common/text";
import type { LineView, PlotView, ValuesView } from "../generated/sojourn";
import type { Extent } from "../layout/geometry";
import type { Measures } from "../session/measures";
import type { Sweep } from "../session/sweep";
import { drawPlot, ticksIn } from "./frame";
import { boundOf, sweptName } from "./naming";
import { plotOf } from "./plot";

/** The plot counts in the pixels of type of this size. In larger type it is enlarged, as graphs are. */
const SMALLEST_EM = 14;
/** For an element that its page hides, as on a later slide. */
const HIDDEN_SIZE: Extent = [480, 240];

/** The chance at a time. At a rise of a staircase it is the one after the rise. */
function chanceAt({ points }: LineView, time: number): number | undefined {
  const at = points.findLastIndex(([from]) => from <= time * (1 + 1e-9));
  const [[from, chance] = [], [to, next] = []] = [points[at], points[at + 1]];
  if (from === undefined || chance === undefined) return undefined;
  if (to === undefined || next === undefined) return from >= time * (1 - 1e-9) ? chance : undefined;
  return chance + ((next - chance) * (time - from)) / (to - from);
}

/** Lines are within a thousandth of the plot's height, so they are read to about a hundredth of it. */
function reading(extremes: LineView[], time: number, top: number): string {
  const decimals = 2 - Math.floor(Math.log10(top));
  return [...new Set(extremes.map((line) => chanceAt(line, time)?.toFixed(decimals) ?? "?"))].join(" to ");
}

function table(caption: unknown, headings: unknown[], rows: [number, string[]][]): TemplateResult {
  return html`<div class="readings" tabindex="0" role="group" aria-label="The plot as text"><table class="values">
    <caption>${caption}, rounded</caption>
    <tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr>
    ${rows.map(([x, cells]) => html`<tr><th scope="row">${shortFloat(x)}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`)}
  </table></div>`;
}

function named(title: string | undefined, suffix = ""): TemplateResult {
  return html`<code>${shortened(title ?? "", 24)}</code>${suffix}`;
}

function timeTable(
  { curves, staircases, horizon, top }: PlotView,
  titles: string[],
  values: ValuesView,
): TemplateResult {
  const column = (suffix: string) => (lines: LineView[] | null | undefined, side: number) =>
    lines ? [{ lines, heading: named(titles[side], suffix) }] : [];
  const columns = [...curves.flatMap(column("")), ...staircases.flatMap(column(", fixed delays"))];
  const count = 2 * (ticksIn([0, horizon]).length - 1);
  const times = Array.from({ length: count + 1 }, (_, at) => (horizon * at) / count);
  return table(
    html`The chance of <code>${shortened(values.goal?.name ?? "", 40)}</code> ${boundOf(values)}`,
    ["t", ...columns.map(({ heading }) => heading)],
    times.map((time) => [time, columns.map(({ lines }) => reading(lines, time, top))]),
  );
}

function sweepTable({ constant, points }: Sweep, measures: Measures): TemplateResult {
  const cell = (ends: number[] | undefined): string =>
    [...new Set(ends?.map((end) => String(Number(end.toPrecision(4)))) ?? ["–"])].join(" to ");
  return table(
    `The ${sweptName(measures)}`,
    [constant, ...measures.titles].map((title) => named(title)),
    points.map(({ x, ends }) => [x, measures.titles.map((_, side) => cell(ends[side]))]),
  );
}

/** What a plot shows, for those who cannot see it. */
function spoken(measures: Measures): string {
  const { plot, sweep, values, titles } = measures;
  if (sweep || !plot || !values) return `The ${sweptName(measures)} against ${sweep?.constant}. Table has the values.`;
  const ends = plot.curves.map((lines, side) => `${reading(lines, plot.horizon, plot.top)} for ${titles[side]}`);
  return `The chance of ${values.goal?.name} ${boundOf(values)}. At ${shortFloat(plot.horizon)} it is about ${ends.join(", and ")}.`;
}

export class PlotElement extends SizedElement {
  static override properties = {
    measures: { attribute: false },
    numerals: { attribute: false },
    asText: { attribute: false },
  };
  declare measures: Measures;
  declare numerals: Numerals;
  declare asText: boolean;

  protected resized(): void {
    this.requestUpdate();
  }

  protected override render(): TemplateResult | typeof nothing {
    const { plot, sweep, titles, values } = this.measures;
    if (this.asText)
      return sweep ? sweepTable(sweep, this.measures) : plot && values ? timeTable(plot, titles, values) : nothing;
    const unit = Math.max(1, Number.parseFloat(getComputedStyle(this).fontSize) / SMALLEST_EM);
    const size: Extent = this.clientWidth > 0 ? [this.clientWidth / unit, this.clientHeight / unit] : HIDDEN_SIZE;
    return html`<svg role="img" aria-label=${spoken(this.measures)} viewBox="0 0 ${size[0]} ${size[1]}">${drawPlot(plotOf(this.measures, this.numerals, size))}</svg>`;
  }
}

define("sojourn-plot", PlotElement);
