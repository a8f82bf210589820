// The table of values, side by side. A least or a greatest one is a button that lights the choices behind it.

import { html, nothing, type TemplateResult } from "lit";
import { SIDES } from "../common/sides";
import { prose, shortened } from "../common/text";
import type { Agreement, CellView, RowView, StateFigure, ValuesView } from "../generated/sojourn";
import type { EachState } from "../session/measures";
import type { ValuePlace } from "../share/outlook";
import { namingOf } from "./naming";

export const ENDS = ["least", "greatest"] as const;

const AGREEMENTS: Record<Agreement, { sign: string; words: string }> = {
  promised: { sign: "=", words: "equal, as promised" },
  same: { sign: "=", words: "equal" },
  close: { sign: "≈", words: "equal as far as is known" },
  different: { sign: "≠", words: "different" },
};

export interface Selecting {
  chosen: ValuePlace | undefined;
  choose: (place: ValuePlace | undefined) => void;
}

function valueCell(
  { figure: { exact, decimal, inFull }, choosers }: CellView,
  place: ValuePlace | undefined,
  selecting?: Selecting,
): TemplateResult {
  const figure = html`<span title=${inFull ?? nothing}>${exact} <span class=${exact ? "muted" : nothing}>${decimal}</span></span>`;
  if (!selecting || !place || choosers.length === 0) return html`<td>${figure}</td>`;
  const isChosen = JSON.stringify(selecting.chosen) === JSON.stringify(place);
  return html`<td><button aria-pressed=${isChosen} @click=${() => selecting.choose(isChosen ? undefined : place)}>${figure}</button></td>`;
}

function line(
  view: RowView,
  end: 0 | 1,
  values: ValuesView | undefined,
  selecting: Selecting | undefined,
): TemplateResult {
  const [{ name, gloss, isCode }, agreement] = [namingOf(view, values), view.agreements?.[end]];
  const cells = view.cells.map((extremes) => extremes[end]);
  const [left, right] = SIDES.map((side) => {
    const cell = cells[side];
    const place = "measure" in view.topic ? { ...view.topic, side, end } : undefined;
    return cell ? valueCell(cell, place, view.isSplit ? selecting : undefined) : nothing;
  });
  const { sign, words } = AGREEMENTS[agreement ?? "same"];
  return html`<tr>
    <th scope="row" title=${gloss}>${view.isSplit ? html`<span class="muted">${ENDS[end]}</span> ` : nothing}${isCode ? html`<code>${shortened(name, 80)}</code>` : name}</th>
    ${left}
    ${agreement ? html`<td class="agreement ${agreement}"><span role="img" aria-label=${words} title=${words}>${sign}</span></td>` : cells.length > 1 ? html`<td></td>` : nothing}
    ${right}
  </tr>`;
}

/** The long fractions and the intervals, of which the table shows only decimals. */
export function valuesInFull(titles: string[], rows: RowView[], values?: ValuesView): TemplateResult | typeof nothing {
  const items = rows.flatMap((view) =>
    view.cells.flatMap((extremes, side) =>
      extremes.slice(0, view.isSplit ? 2 : 1).flatMap(({ figure: { inFull } }, end) => {
        const { name, isCode } = namingOf(view, values);
        const what = html`${view.isSplit ? `${ENDS[end]} ` : ""}${isCode ? html`value <code>${shortened(name, 80)}</code>` : name}`;
        return inFull
          ? html`<li>The ${what} of <code>${shortened(titles[side] ?? "", 24)}</code> is ${prose(inFull)}.</li>`
          : [];
      }),
    ),
  );
  return items.length > 0
    ? html`<details class="in-full"><summary>In full</summary><ul>${items}</ul></details>`
    : nothing;
}

/** The number of each state, by name. */
export function stateList(titles: string[], { figures }: EachState): TemplateResult | typeof nothing {
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const list = (own: StateFigure[], side: number): TemplateResult => html`<table class="values">
    ${figures.length > 1 ? html`<caption class="of-side-${side}"><code>${shortened(titles[side] ?? "", 24)}</code></caption>` : nothing}
    ${own.toSorted((one, other) => byName(one.name, other.name)).map(({ name, text }) => html`<tr><th scope="row"><code>${shortened(name, 60)}</code></th><td>${text}</td></tr>`)}
  </table>`;
  return figures.length > 0
    ? html`<details class="all-states"><summary>All states</summary>${figures.map(list)}</details>`
    : nothing;
}

export function valueTable(
  titles: string[],
  rows: RowView[],
  values?: ValuesView,
  selecting?: Selecting,
): TemplateResult {
  const [left, right] = titles.map(
    (title, side) => html`<th scope="col" class="of-side-${side}"><code>${shortened(title, 24)}</code></th>`,
  );
  return html`<table class="values">
    ${right ? html`<tr><td></td>${left}<td></td>${right}</tr>` : nothing}
    ${rows.map((view) => (view.isSplit ? ([0, 1] as const) : ([0] as const)).map((end) => line(view, end, values, selecting)))}
  </table>`;
}
