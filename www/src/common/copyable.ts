// A text in a field, with a button that copies it.

import { html, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";

async function copy({ currentTarget }: Event): Promise<void> {
  const button = currentTarget as HTMLButtonElement;
  const field = button.closest(".copyable")?.querySelector("textarea");
  field?.select();
  try {
    await navigator.clipboard.writeText(field?.value ?? "");
    button.setAttribute("data-outcome", "Copied");
  } catch {
    button.setAttribute("data-outcome", "Press Ctrl+C");
  }
}

export function copyable(name: string, note: unknown, text: string): TemplateResult {
  return html`<div class="copyable">
    <label><strong>${name}</strong> <span class="muted">${note}</span><textarea readonly rows="4" .value=${text}></textarea></label>
    ${keyed(text, html`<button class="primary" aria-label="Copy ${name}" @click=${copy}>Copy</button>`)}
  </div>`;
}
