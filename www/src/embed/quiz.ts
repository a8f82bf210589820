// The question that an embed asks before it shows its verdict.

import { html, type TemplateResult } from "lit";
import { isExact, RELATIONS } from "../common/relations";
import { shortened } from "../common/text";
import type { Verdict } from "../generated/sojourn";
import type { Session } from "../session/session";

/** A guess, and the verdict that it was about. */
export interface Attempt {
  guess: Verdict;
  truth: Verdict | undefined;
}

export function quiz(
  session: Session,
  attempt: Attempt | undefined,
  onAttempt: (attempt: Attempt) => void,
): TemplateResult {
  const { result } = session;
  const [left, right] = (session.pair ?? ["…", "…"]).map((title) => html`<code>${shortened(title, 60)}</code>`);
  const button = (name: string, guess: Verdict): TemplateResult =>
    html`<button class="primary" ?disabled=${!result}
      @click=${() => onAttempt({ guess, truth: result && isExact(result) ? result.verdict : undefined })}>${name}</button>`;
  const question = html`<p>Are ${left} and ${right} ${RELATIONS[session.relation].adjective}?</p>
    ${button("Yes", "equivalent")}${button("No", "different")}`;
  const feedback = ({ guess, truth }: Attempt): TemplateResult => {
    if (!truth) return html`<p>This question has no yes or no. See why below.</p>`;
    return html`<p>
      <span class="verdict ${guess === truth ? "equivalent" : "different"}">${guess === truth ? "Right." : "Not quite."}</span>
      The answer is ${truth === "equivalent" ? "yes" : "no"}. See why below.
    </p>`;
  };
  return html`<div class="quiz row" role="status" tabindex="-1">${attempt ? feedback(attempt) : question}</div>`;
}
