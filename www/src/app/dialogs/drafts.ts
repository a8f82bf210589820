// The list of drafts.

import { html, type TemplateResult } from "lit";
import { shortened } from "../../common/text";
import type { Draft } from "../../share/drafts";
import type { Desk } from "../desk";

/** The text from the first line on that no namesake has. */
function excerpt({ view }: Draft, namesakes: Draft[]): string {
  const lines = view.text.split("\n", 200);
  const own = lines.findIndex((line) => namesakes.every((other) => !other.view.text.includes(line)));
  return shortened(lines.slice(Math.max(own, 0)).join("\n"), 70);
}

/** `done` is told whether a draft has been opened. */
export function draftsDialog(desk: Desk, done: (hasOpened: boolean) => void): TemplateResult {
  const drafts = desk.shelf.all().filter(({ edited }) => edited);
  const names = drafts.map((draft) => desk.nameOf(draft));
  const item = (draft: Draft, at: number): TemplateResult => {
    const namesakes = drafts.filter((other, position) => names[position] === names[at] && other !== draft);
    const older = namesakes.filter(({ id }) => id < draft.id).length;
    const [name, isOpen] = [`${names[at]}${older > 0 ? ` (${older + 1})` : ""}`, draft.id === desk.draft.id];
    const open = (): void => {
      desk.switchTo(draft);
      done(true);
    };
    const remove = ({ target }: Event): void => {
      if (!confirm(`Delete the draft "${name}" for good?`)) return;
      desk.discard(draft);
      // Its button goes, or becomes that of another draft.
      (target as Element).closest("dialog")?.querySelector("button")?.focus();
      done(false);
    };
    return html`<li>
      <button class="quiet" @click=${open}>
        <strong>${name}</strong>
        <span class="muted">${isOpen ? "open now" : new Date(draft.saved).toLocaleString()}</span><br />
        <code>${excerpt(draft, namesakes)}</code>
      </button>
      <button ?disabled=${isOpen} aria-label="Delete ${name}" @click=${remove}>Delete</button>
    </li>`;
  };
  return html`<p>Each text that you type in is kept in this browser${drafts.length === 0 ? ". There is none yet" : ""}.</p>
    <ul class="drafts bare">${drafts.map(item)}</ul>`;
}
