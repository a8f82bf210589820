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

function reasons({ marks, numerals }: Scene, { splits }: BoardView): TemplateResult {
  const chip = (block: number): unknown => marks.chips([[block, ONE]]);
  const listed = (items: unknown[], between: string): unknown[] => items.flatMap((it, at) => (at ? [between, it] : it));
  const move = ({ label, number, target }: BlockMoveView): TemplateResult => {
    const ends = target.map(
      ([block, share]) => html`${isOne(share) ? "" : html`${readable(share, numerals)} `}${chip(block)}`,
    );
    const name = number ? html`${label} ${readable(number, numerals)}` : html`<code>${shortened(label, 40)}</code>`;
    return html`<span class="move">${name} into ${listed(ends, " + ")}</span>`;
  };
  const part = ({ block, states, moves, lacks }: NewBlockView): TemplateResult => {
    const names = states.map((name) => html`<code>${shortened(numerals.within(name), 40)}</code>`);
    const can = moves.length > 0 ? html`can do ${listed(moves.map(move), " and ")}` : nothing;
    const cannot = html`${moves.length > 0 ? ", but not" : "cannot do"} ${listed(lacks.map(move), " or ")}`;
    return html`<li>${chip(block)} <div><span class="members">${listed(names, ", ")}</span>
      <span class="reason">${can}${lacks.length > 0 ? cannot : nothing}</span></div></li>`;
  };
  const split = ({ block, parts }: SplitView): TemplateResult =>
    html`<p>${chip(block)} splits into:</p><ul class="board bare">${parts.map(part)}</ul>`;
  return html`${splits.map(split)}<p class="muted gloss">A step leads into a block as it was before this round.</p>`;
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
    ${round > 0 ? reasons(scene, view) : nothing}`;
}
