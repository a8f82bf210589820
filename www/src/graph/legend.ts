// The legend below the graphs. It lists only what they show.

import { html, nothing, type TemplateResult } from "lit";
import { ONE } from "../common/numerals";
import { shortened } from "../common/text";
import { badgesOf, type Drawing, drawArrow } from "./drawing";
import { Marks } from "./marks";
import type { Kind, Label } from "./notation";
import { variablesOfTuples } from "./valuations";

const WORDS: Record<Kind, string> = {
  action: "action",
  hidden: "τ hidden",
  rate: "rate r: waits 1/r on average",
  probability: "probability",
  duration: "duration",
};

/** A class that two states share. */
const SAMPLE = new Marks([], [0]).chips([[0, ONE]]);

/** `likeness` says what states of one shape have in common. If the panel `lists` the numbers on states, it may be cited. */
export function legend(drawings: Drawing[], likeness: string, lists: boolean): TemplateResult {
  const labels = drawings.flatMap(({ texts }) => texts.labels).filter(({ text }) => text);
  const namesHidden = labels.some(({ kind, text }) => kind === "hidden" && text.length > 1);
  const entry = (kind: Kind): TemplateResult => html`<li class=${kind}>
    <svg viewBox="0 -6 26 12" aria-hidden="true"><g class="drawing"><g class=${kind}>
      ${drawArrow(
        [
          [0, 0],
          [9, 0],
          [17, 0],
          [26, 0],
        ],
        kind,
        true,
      )}</g></g></svg>
    ${kind === "hidden" && namesHidden ? "τ[a] hidden a" : WORDS[kind]}
  </li>`;
  const isStateLabel = ({ kind, text }: Label): boolean => kind === "action" && text.startsWith("@");
  const arrows = labels.filter((label) => !isStateLabel(label));
  const kinds = (Object.keys(WORDS) as Kind[]).filter((kind) => arrows.some((label) => label.kind === kind));
  const hasSigns = drawings.some(({ picture, marks }) =>
    picture.nodes.some(({ state }) => state?.classes.some(([id]) => marks?.of(id))),
  );
  const hasPies = drawings.some(
    ({ picture, marks }) => marks && picture.nodes.some(({ state }) => (state?.classes.length ?? 0) > 1),
  );
  const lacksRoom = drawings.some((it) => it.highlight.shades && badgesOf(it).badges.length < it.highlight.badges.size);
  const captioned = drawings.filter(({ layout }) => layout.nodes.some(({ caption }) => caption));
  const variables = [...new Set(captioned.flatMap(({ picture }) => variablesOfTuples(picture.nodes)))].join(", ");
  return html`<ul class="key bare" aria-label="Legend">
    ${kinds.map(entry)}
    ${labels.some(isStateLabel) ? html`<li>@ state label</li>` : nothing}
    ${hasSigns ? html`<li><span aria-hidden="true">${SAMPLE}</span> same shape: ${likeness}</li>` : nothing}
    ${hasPies ? html`<li>slices: a hidden coin</li>` : nothing}
    ${lacksRoom ? html`<li>some numbers have no room${lists ? ": see “All states”" : ""}</li>` : nothing}
    ${variables ? html`<li title=${variables}>states: ${shortened(variables, 56)}</li>` : nothing}
  </ul>`;
}
