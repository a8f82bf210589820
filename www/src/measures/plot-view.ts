// <sojourn-plot>: the plot at the size of its room, or the same as a table.

import { html, nothing, type TemplateResult } from "lit";
import { define, SizedElement } from "../common/element";
import type { Numerals } from "../common/numerals";
import { shortened, shortFloat } from "../common/text";
import type { LineView, PlotView } from "../generated/sojourn";
import type { Extent } from "../layout/geometry";
import type { Measures } from "../session/measures";
import { boundOf, goalName } from "./naming";
import { drawPlot, plotOf, ticksUpTo } from "./plot";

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

function table(
  { curves, staircases, horizon, top }: PlotView,
  titles: string[],
  goal: string,
  bound: string,
): TemplateResult {
  const named = (suffix: string) => (lines: LineView[] | null | undefined, side: number) =>
    lines ? [{ lines, heading: html`<code>${shortened(titles[side] ?? "", 24)}</code>${suffix}` }] : [];
  const columns = [...curves.flatMap(named("")), ...staircases.flatMap(named(", fixed delays"))];
  const count = 2 * (ticksUpTo(horizon).length - 1);
  const times = Array.from({ length: count + 1 }, (_, at) => (horizon * at) / count);
  return html`<div class="readings" tabindex="0" role="group" aria-label="The plot as text"><table class="values">
    <caption>The chance of <code>${shortened(goalName(goal), 40)}</code> ${bound}, rounded</caption>
    <tr><th scope="col">t</th>${columns.map(({ heading }) => html`<th scope="col">${heading}</th>`)}</tr>
    ${times.map((time) => html`<tr><th scope="row">${shortFloat(time)}</th>${columns.map(({ lines }) => html`<td>${reading(lines, time, top)}</td>`)}</tr>`)}
  </table></div>`;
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
    const { plot, titles, values } = this.measures;
    if (!plot || !values?.goal) return nothing;
    if (this.asText) return table(plot, titles, values.goal, boundOf(values));
    const unit = Math.max(1, Number.parseFloat(getComputedStyle(this).fontSize) / SMALLEST_EM);
    const size: Extent = this.clientWidth > 0 ? [this.clientWidth / unit, this.clientHeight / unit] : HIDDEN_SIZE;
    const ends = plot.curves.map((lines, side) => `${reading(lines, plot.horizon, plot.top)} for ${titles[side]}`);
    const label = `The chance of ${goalName(values.goal)} ${boundOf(values)}. At ${shortFloat(plot.horizon)} it is about ${ends.join(", and ")}.`;
    return html`<svg role="img" aria-label=${label} viewBox="0 0 ${size[0]} ${size[1]}">${drawPlot(plotOf(this.measures, this.numerals, size))}</svg>`;
  }
}

define("sojourn-plot", PlotElement);
