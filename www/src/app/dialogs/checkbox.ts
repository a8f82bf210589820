// A checkbox with its words.

import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

export function checkbox(text: string, isOn: boolean, flip: () => void): TemplateResult {
  return html`<label><input type="checkbox" .checked=${live(isOn)} @change=${flip} /> ${text}</label>`;
}
