// The table of values, side by side. A least or a greatest one is a button that lights the choices behind it.

import { html, nothing, type TemplateResult } from "lit";
import { SIDES } from "../common/sides";
import { shortened } from "../common/text";
import type { Agreement, CellView, RowView } from "../generated/measurer";
import type { ValuePlace } from "../session/measures";
import { digitsFor, figureOf, namingOf } from "./figures";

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

function isSpread([least, greatest]: [CellView, CellView]): boolean {
  return JSON.stringify(least.value) !== JSON.stringify(greatest.value);
}

/** Whether schedulers make a difference on some side. */
export function isSplit({ cells }: RowView): boolean {
  return cells.some(isSpread);
}

function valueCell(
  { value, choosers }: CellView,
  digits: number,
  place: ValuePlace,
  selecting?: Selecting,
): TemplateResult {
  const { exact, decimal, inFull } = figureOf(value, digits);
  const figure = html`<span title=${inFull ?? nothing}>${exact} <span class=${exact ? "muted" : nothing}>${decimal}</span></span>`;
  if (!selecting || choosers.length === 0) return html`<td>${figure}</td>`;
  const isChosen = JSON.stringify(selecting.chosen) === JSON.stringify(place);
  return html`<td><button aria-pressed=${isChosen} @click=${() => selecting.choose(isChosen ? undefined : place)}>${figure}</button></td>`;
}

/** Enough to tell apart the two sides, and the least from the greatest. */
function digitsOfRow({ cells, agreements }: RowView): number {
  const across = ([0, 1] as const)
    .filter((end) => agreements?.[end] === "different")
    .map((end) => cells.map((own) => own[end]));
  const pairs = [...across, ...cells.filter(isSpread)];
  return Math.max(digitsFor([]), ...pairs.map((pair) => digitsFor(pair.map(({ value }) => value))));
}

function line(view: RowView, row: number, end: 0 | 1, selecting: Selecting | undefined): TemplateResult {
  const [{ name, gloss }, agreement] = [namingOf(view), view.agreements?.[end]];
  const cells = view.cells.map((extremes) => extremes[end]);
  const digits = digitsOfRow(view);
  const [left, right] = SIDES.map((side) => {
    const cell = cells[side];
    return cell ? valueCell(cell, digits, { row, side, end }, isSplit(view) ? selecting : undefined) : nothing;
  });
  const { sign, words } = AGREEMENTS[agreement ?? "same"];
  return html`<tr>
    <th scope="row" title=${gloss}>${isSplit(view) ? html`<span class="muted">${ENDS[end]}</span> ` : nothing}${name}</th>
    ${left}
    ${agreement ? html`<td class="agreement ${agreement}"><span role="img" aria-label=${words} title=${words}>${sign}</span></td>` : nothing}
    ${right}
  </tr>`;
}

/** The long fractions and the intervals, of which the table shows only decimals. */
export function valuesInFull(titles: string[], rows: RowView[]): TemplateResult | typeof nothing {
  const items = rows.flatMap((view) =>
    view.cells.flatMap((extremes, side) =>
      extremes.slice(0, isSplit(view) ? 2 : 1).flatMap(({ value }, end) => {
        const { inFull } = figureOf(value);
        const what = `${isSplit(view) ? `${ENDS[end]} ` : ""}${namingOf(view).name}`;
        return inFull
          ? html`<li>The ${what} of <code>${shortened(titles[side] ?? "", 24)}</code> is ${inFull}.</li>`
          : [];
      }),
    ),
  );
  return items.length > 0
    ? html`<details class="in-full"><summary>In full</summary><ul>${items}</ul></details>`
    : nothing;
}

export function valueTable(titles: string[], rows: RowView[], selecting?: Selecting): TemplateResult {
  const [left, right] = titles.map(
    (title, side) => html`<th scope="col" class="of-side-${side}"><code>${shortened(title, 24)}</code></th>`,
  );
  return html`<table class="values">
    ${right ? html`<tr><td></td>${left}<td></td>${right}</tr>` : nothing}
    ${rows.map((view, row) => (isSplit(view) ? ([0, 1] as const) : ([0] as const)).map((end) => line(view, row, end, selecting)))}
  </table>`;
}
