// The line above a graph: its model, its size, and its buttons.

import { html, nothing, type TemplateResult } from "lit";
import { counted, shortened } from "../common/text";
import { type Toggle, wholeWindowButton } from "../common/whole-window";
import { statesOf } from "../graph/picture";
import { countedStates, type Pane } from "../session/scene";

export interface Controls {
  /** Absent unless the reader has moved a node. */
  reset?: () => void;
  /** Absent where there is no choice. */
  components?: Toggle;
  text: Toggle;
  wholeWindow: Toggle;
}

function sizeNote(pane: Pane): string {
  const { picture, size, parts } = pane;
  if (parts) {
    const drawn = parts.groups.reduce((count, [, copies]) => count + copies, 0);
    const shown = drawn < size.components ? `${drawn} of ` : "";
    return `${shown}${counted(size.components, "component")}, ${countedStates(pane)}`;
  }
  const shown = statesOf(picture).length;
  return shown === size.states ? countedStates(pane) : `${shown} of ${countedStates(pane)}; click ⊕ for more`;
}

export function heading(pane: Pane, { reset, components, text, wholeWindow }: Controls): TemplateResult {
  const title = shortened(pane.title, 80);
  const toggle = (name: string, hint: string, { isOn, flip }: Toggle): TemplateResult =>
    html`<button class="quiet" aria-pressed=${isOn} title=${hint} @click=${flip}>${name}</button>`;
  return html`<figcaption>
    <span class="title"><code title=${title}>${title}</code> <span class="muted" title=${sizeNote(pane)}>${sizeNote(pane)}</span></span>
    <span class="tools">
      ${reset ? html`<button class="quiet" title="Put the states back where they were" @click=${reset}>Reset</button>` : nothing}
      ${components ? toggle("Components", "Show each component by itself", components) : nothing}
      ${toggle("Text", "List the states and steps", text)}
      ${wholeWindowButton(title, wholeWindow)}
    </span>
  </figcaption>`;
}
