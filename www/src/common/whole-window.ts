// The button that gives a picture the whole window, and takes it back.

import { html, nothing, type TemplateResult } from "lit";

/** A button that stays pressed. */
export interface Toggle {
  isOn: boolean;
  flip: () => void;
}

/** Four corners that point outwards. */
const CORNERS = "M1,5V1h4M9,1h4v4M13,9v4h-4M5,13H1V9";

export function wholeWindowButton(title: string, { isOn, flip }: Toggle): TemplateResult {
  return html`<button class="quiet whole" title=${isOn ? "Back to the page" : "Give it the whole window"}
    aria-label=${isOn ? nothing : `Whole window: ${title}`} @click=${flip}>
    ${isOn ? "Close" : html`<svg viewBox="0 0 14 14" aria-hidden="true"><path d=${CORNERS} /></svg>`}
  </button>`;
}
