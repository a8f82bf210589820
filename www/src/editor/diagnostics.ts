// Diagnostics as a list, with their places and cures.

import { html, nothing, type TemplateResult } from "lit";
import { prose } from "../common/text";
import type { Diagnostic, Fix, Location } from "../generated/sojourn";

/** What an editor can do about a diagnostic. */
export interface Remedies {
  reveal: (location: Location) => void;
  apply: (fix: Fix) => void;
}

function item(diagnostic: Diagnostic, remedies: Remedies | undefined): TemplateResult {
  const { severity, message, file, hint, related, fix } = diagnostic;
  const place = (location: Location): TemplateResult =>
    remedies
      ? html`<button class="place" @click=${() => remedies.reveal(location)}>line ${location.line}</button>`
      : html`line ${location.line}`;
  return html`<li class=${severity}>
    <p>
      <strong>${severity === "error" ? "Error" : "Warning"}</strong>${file ? html` in <code>${file}</code>` : nothing}${
        "line" in diagnostic ? html`, ${place(diagnostic)}` : nothing
      }: ${prose(message)}${related ? html` (${place(related)}: ${prose(related.message)})` : nothing}${
        hint ? html`; ${prose(hint)}` : nothing
      }
    </p>
    ${fix && remedies ? html`<button @click=${() => remedies.apply(fix)}>Fix</button>` : nothing}
  </li>`;
}

export function diagnosticList(diagnostics: Diagnostic[], remedies?: Remedies): TemplateResult | typeof nothing {
  if (diagnostics.length === 0) return nothing;
  return html`<ul class="diagnostics bare" tabindex="0" aria-label="Mistakes">
    ${diagnostics.map((diagnostic) => item(diagnostic, remedies))}
  </ul>`;
}
