// The text equivalent of a drawing: each state with its class and its steps.

import { html, nothing, type TemplateResult } from "lit";
import { shortened } from "../common/text";
import type { PictureEdge } from "../generated/sojourn";
import type { Drawing } from "./drawing";

export function transcript({
  picture: { nodes, edges },
  texts,
  highlight,
  marks,
  groups = [],
}: Drawing): TemplateResult {
  const names = new Map(nodes.map(({ id, state }) => [id, shortened(state?.name ?? "", 80)]));
  const leaving = (id: string): PictureEdge[] => edges.filter(({ from }) => from === id);
  const initial = new Set(edges.filter(({ transition }) => !transition).map(({ to }) => to));
  const spoken = (edge: PictureEdge): string => texts.labels[edges.indexOf(edge)]?.spoken ?? "";

  function step(edge: PictureEdge): TemplateResult {
    const branch = (each: PictureEdge, at: number): TemplateResult =>
      html`${at > 0 ? " or " : ""}<code>${names.get(each.to)}</code> with ${spoken(each)}`;
    const targets = edge.target ? html`<code>${names.get(edge.to)}</code>` : leaving(edge.to).map(branch);
    const isLit = highlight.lit?.edges.has(edge.id);
    return html`<li>${spoken(edge)} to ${targets}${isLit ? html` <strong>(highlighted)</strong>` : nothing}</li>`;
  }

  function owner(component: number): string {
    const [, copies = 1] = groups.find(([first]) => first === component) ?? [];
    return copies > 1 ? `components ${component + 1} to ${component + copies}` : `component ${component + 1}`;
  }

  const states = nodes.flatMap(({ id, state, component }) => {
    if (!state) return [];
    const notes = [
      component !== undefined && owner(component),
      initial.has(id) && "initial",
      marks?.describe(state.classes),
      highlight.shades && highlight.badges.get(id)?.text,
      state.more && "has more steps",
    ];
    return html`<li>
      <code>${names.get(id)}</code> <span class="muted">${notes.filter(Boolean).join(", ")}</span>
      <ul>${leaving(id).map(step)}</ul>
    </li>`;
  });
  return html`<ul class="bare">${states}</ul>`;
}
