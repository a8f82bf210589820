// What each dialog holds. This file and all that it imports load on demand.

import { html, type TemplateResult } from "lit";
import type { Stage } from "../../stage/stage";
import type { Desk } from "../desk";
import { draftsDialog } from "./drafts";
import { examplesDialog } from "./examples";
import "./exporting";
import "./sharing";

export { help } from "./help";

export type Dialog = "Examples" | "Drafts" | "Share" | "Export";

/** `show` redraws a dialog, or closes it. */
export function contentOf(dialog: Dialog, desk: Desk, show: (dialog?: Dialog) => void): TemplateResult {
  switch (dialog) {
    case "Examples":
      return examplesDialog(desk.gallery, (example) => {
        desk.openExample(example);
        show();
      });
    case "Drafts":
      return draftsDialog(desk, (hasOpened) => show(hasOpened ? undefined : dialog));
    case "Share":
      return html`<sojourn-sharing .desk=${desk}></sojourn-sharing>`;
    case "Export":
      return html`<sojourn-exporting .desk=${desk} .stage=${document.querySelector<Stage>("sojourn-stage")}></sojourn-exporting>`;
  }
}
