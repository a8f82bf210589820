// The list of drafts.

import { html, type TemplateResult } from "lit";
import { shortened } from "../../common/text";
import { allDrafts, type Draft, discard } from "../../share/drafts";
import { draftName } from "../draft-name";

/** `done` is told the draft to open, or nothing after a deletion. */
export function draftsDialog(current: Draft, done: (chosen?: Draft) => void): TemplateResult {
  const drafts = allDrafts().filter(({ edited }) => edited);
  const remove = (draft: Draft): void => {
    if (confirm(`Delete the draft "${draftName(draft)}" for good?`)) discard(draft);
    done();
  };
  const item = (draft: Draft): TemplateResult => html`<li>
    <button class="quiet" @click=${() => done(draft)}>
      <strong>${draftName(draft)}</strong>
      <span class="muted">${draft.id === current.id ? "open now" : new Date(draft.saved).toLocaleString()}</span><br />
      <code>${shortened(draft.view.text, 70)}</code>
    </button>
    <button ?disabled=${draft.id === current.id} aria-label="Delete ${draftName(draft)}" @click=${() => remove(draft)}>Delete</button>
  </li>`;
  return html`<p>Each text that you type in is kept in this browser${drafts.length === 0 ? ". There is none yet" : ""}.</p>
    <ul class="drafts bare">${drafts.map(item)}</ul>`;
}
