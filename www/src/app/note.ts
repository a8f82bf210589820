// What stands above a text: the title and the note of its link, or of the example that it began as.

import { html, nothing, type TemplateResult } from "lit";
import { prose } from "../common/text";
import type { View } from "../share/view";
import type { Desk } from "./desk";
import { EXAMPLES, type Example, exampleIn, SECTIONS } from "./gallery";

function tour(desk: Desk, example: Example): TemplateResult {
  const position = EXAMPLES.indexOf(example);
  const siblings = EXAMPLES.filter(({ section }) => section === example.section);
  const step = (name: string, to: Example | undefined): TemplateResult =>
    html`<button ?disabled=${!to} title=${to?.title ?? nothing} @click=${() => to && desk.openExample(to)}>${name}</button>`;
  return html`<div class="row">
    <span class="muted">${SECTIONS[example.section]}, ${siblings.indexOf(example) + 1} of ${siblings.length}</span>
    ${step("Previous", EXAMPLES[position - 1])}${step("Next", EXAMPLES[position + 1])}
  </div>`;
}

/** Its own, or else its example's. */
export function description({ view, draft }: Desk): Pick<View, "title" | "note"> {
  const { title, note } = view.title || view.note ? view : (exampleIn(draft.title, view.text) ?? view);
  return { title, note };
}

export function note(desk: Desk): TemplateResult | typeof nothing {
  const [example, { title, note: words }] = [exampleIn(desk.draft.title, desk.view.text), description(desk)];
  if (!title && !words) return nothing;
  return html`<div class="note">
    ${example ? tour(desk, example) : nothing}
    ${title ? html`<h2>${prose(title)}</h2>` : nothing}
    ${words ? html`<p>${prose(words)}</p>` : nothing}
  </div>`;
}
