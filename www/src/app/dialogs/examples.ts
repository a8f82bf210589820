// The gallery as a menu.

import { html, type TemplateResult } from "lit";
import { prose } from "../../common/text";
import { type Example, type Gallery, SECTIONS } from "../gallery";

export function examplesDialog({ examples }: Gallery, open: (example: Example) => void): TemplateResult {
  const item = (example: Example): TemplateResult =>
    html`<li><button class="quiet" @click=${() => open(example)}>${prose(example.title)}</button></li>`;
  return html`<div class="gallery">
    ${Object.entries(SECTIONS).map(
      ([section, heading]) => html`<section>
        <h3>${heading}</h3>
        <ul class="bare">${examples.filter((example) => example.section === section).map(item)}</ul>
      </section>`,
    )}
  </div>`;
}
