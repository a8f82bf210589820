// What each dialog holds. This file and all that it imports load on demand.

import { html, type TemplateResult } from "lit";
import type { Stage } from "../../stage/stage";
import type { Desk } from "../desk";
import { draftsDialog } from "./drafts";
import { examplesDialog } from "./examples";
import "./exporting";
import "./sharing";

export { help } from "./help";

export type Dialog = "Examples" | "Drafts" | "Share" | "Embed" | "Export";

/** `show` redraws a dialog, or closes it. */
export function contentOf(dialog: Dialog, desk: Desk, show: (dialog?: Dialog) => void): TemplateResult {
  switch (dialog) {
    case "Examples":
      return examplesDialog((example) => {
        desk.openExample(example);
        show();
      });
    case "Drafts":
      return draftsDialog(desk.draft, (chosen) => {
        if (chosen) desk.switchTo(chosen);
        show(chosen ? undefined : dialog);
      });
    case "Share":
    case "Embed":
      return html`<sojourn-sharing .desk=${desk} ?embeds=${dialog === "Embed"}></sojourn-sharing>`;
    case "Export": {
      const drawings = document.querySelector<Stage>("sojourn-stage")?.drawings;
      return html`<sojourn-exporting .desk=${desk} .drawings=${drawings}></sojourn-exporting>`;
    }
  }
}
