// The rounds of partition refinement under strong bisimilarity, each with the reasons for its splits.

import { html, nothing, type TemplateResult } from "lit";
import { isOne, ONE } from "../common/numerals";
import { readable } from "../common/prose";
import { counted, shortened } from "../common/text";
import type { BlockMoveView, BoardView, NewBlockView, SplitView } from "../generated/sojourn";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";

function summary({ round, last, blocks, splits }: BoardView): string {
  const end = round === last ? " No block splits in the next round, so these are the classes." : "";
  if (round === 0) return `At the start, all states are in one block.${end}`;
  const splitting = splits.length === 1 ? "1 block splits" : `${splits.length} blocks split`;
  return `In round ${round}, ${splitting}, which makes ${counted(blocks, "block")}.${end}`;
}

function table({ marks, numerals }: Scene, { splits }: BoardView): TemplateResult {
  const chip = (block: number): unknown => marks.chips([[block, ONE]]);
  const move = ({ label, number, target }: BlockMoveView): TemplateResult => {
    const ends = target.map(
      ([block, share], at) =>
        html`${at > 0 ? ", " : ""}${isOne(share) ? "" : html`${readable(share, numerals)} `}${chip(block)}`,
    );
    const name = number ? html`${label} ${readable(number, numerals)}` : html`<code>${shortened(label, 40)}</code>`;
    return html`<span>${name} into ${ends}</span>`;
  };
  const rows = ({ block: old, parts }: SplitView): TemplateResult[] =>
    parts.map(
      ({ block, states, moves }: NewBlockView, at) => html`<tr>
        ${at === 0 ? html`<th scope="rowgroup" rowspan=${parts.length}>${chip(old)}</th>` : nothing}
        <td>${chip(block)} ${states.map((name, at) => html`${at > 0 ? ", " : ""}<code>${shortened(numerals.within(name), 40)}</code>`)}</td>
        <td><div class="row">${moves.length > 0 ? moves.map(move) : html`<span class="muted">none of the others’ steps</span>`}</div></td>
      </tr>`,
    );
  return html`<table class="state-map board">
    <thead><tr><th scope="col">Block</th><th scope="col">Splits into</th><th scope="col">Since they can do</th></tr></thead>
    ${splits.map((split) => html`<tbody>${rows(split)}</tbody>`)}
  </table>`;
}

export function board(session: Session, scene: Scene, view: BoardView): TemplateResult {
  const { round, last } = view;
  const button = (name: string, step: number): TemplateResult => {
    const isOff = step < 0 || step > last;
    return html`<button aria-disabled=${isOff} @click=${() => isOff || session.look({ step })}>${name}</button>`;
  };
  return html`<div class="row">
      ${button("Back", round - 1)}${button("Next round", round + 1)}
      <p class="sentence" aria-live="polite">${summary(view)}</p>
    </div>
    ${round > 0 ? table(scene, view) : nothing}`;
}
