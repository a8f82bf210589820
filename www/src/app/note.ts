// What stands above a text: the title and the note of its link, or of the example that it began as.

import { html, nothing, type TemplateResult } from "lit";
import { prose } from "../common/text";
import type { Desk } from "./desk";
import { type Example, SECTIONS } from "./gallery";

function tour(desk: Desk, example: Example): TemplateResult {
  const { examples } = desk.gallery;
  const position = examples.indexOf(example);
  const siblings = examples.filter(({ section }) => section === example.section);
  const step = (name: string, to: Example | undefined): TemplateResult =>
    html`<button ?disabled=${!to} title=${to?.title ?? nothing} @click=${() => to && desk.openExample(to)}>${name}</button>`;
  return html`<div class="row">
    <span class="muted">${SECTIONS[example.section]}, ${siblings.indexOf(example) + 1} of ${siblings.length}</span>
    ${step("Previous", examples[position - 1])}${step("Next", examples[position + 1])}
  </div>`;
}

export function note(desk: Desk): TemplateResult | typeof nothing {
  const [example, { title, note: words }] = [desk.example, desk.description];
  if (!title && !words) return nothing;
  return html`<div class="note">
    ${example ? tour(desk, example) : nothing}
    ${title ? html`<h2>${prose(title)}</h2>` : nothing}
    ${words ? html`<p>${prose(words)}</p>` : nothing}
  </div>`;
}
