// A checkbox with its words.

import { html, type TemplateResult } from "lit";

export function checkbox(text: string, isOn: boolean, flip: () => void): TemplateResult {
  return html`<label><input type="checkbox" .checked=${isOn} @change=${flip} /> ${text}</label>`;
}
