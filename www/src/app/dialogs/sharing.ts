// <sojourn-sharing>: the link to a view, or the snippets that embed it.

import { html, nothing, type TemplateResult } from "lit";
import { until } from "lit/directives/until.js";
import { define, PlainElement } from "../../common/element";
import { messageOf } from "../../common/text";
import type { Session } from "../../session/session";
import { encodeLink } from "../../share/link";
import { type EmbedOptions, elementSnippet, iframeSnippet } from "../../share/snippets";
import type { View } from "../../share/view";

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

function copyable(name: string, note: string, content: string | Promise<string>): unknown {
  const field = (text: string): TemplateResult => html`<div class="copyable">
    <label><strong>${name}</strong> <span class="muted">${note}</span><textarea readonly rows="5" .value=${text}></textarea></label>
    <button class="primary" aria-label="Copy ${name}" @click=${copy}>Copy</button>
  </div>`;
  return until(Promise.resolve(content).then(field, (error) => html`<p role="alert">${messageOf(error)}</p>`));
}

export class Sharing extends PlainElement {
  static override properties = { session: { attribute: false }, embeds: { type: Boolean } };
  declare session: Session;
  declare embeds: boolean;

  readonly #options: EmbedOptions = { editable: false, quiz: false };

  protected override render(): TemplateResult {
    const { view, engine } = this.session;
    const home = new URL(location.pathname, location.origin);
    const file = view.pair?.find((title) => engine.files.has(title));
    const shared: View = file ? { text: view.text, relation: view.relation } : view;
    const warning = html`<p role="alert">
      Only the text is shared, and <code>${file}</code> is not part of it. Minimise can put that model into the editor.
    </p>`;
    if (!this.embeds) {
      const link = encodeLink(shared).then((fragment) => home.href + fragment);
      return html`${file ? warning : nothing}
        ${copyable("Link", "It holds the text, the pair, the relation, the selection and your layout. No server sees it.", link)}`;
    }
    return html`${file ? warning : nothing}
      <div class="row">${this.#option("editable", "Readers can edit")}${shared.alone ? nothing : this.#option("quiz", "Quiz: readers guess first")}</div>
      ${copyable("Element", "On another site it needs this one to allow CORS, as GitHub Pages does. If only text shows, use the iframe.", elementSnippet(home, shared, this.#options))}
      ${copyable("Iframe", "For a course system that strips scripts.", iframeSnippet(home, shared, this.#options))}
      <p><a href="course.html" target="_blank" rel="noopener">See a sample course page</a></p>`;
  }

  #option(name: keyof EmbedOptions, text: string): TemplateResult {
    const toggle = (): void => {
      this.#options[name] = !this.#options[name];
      this.requestUpdate();
    };
    return html`<label><input type="checkbox" .checked=${this.#options[name]} @change=${toggle} /> ${text}</label>`;
  }
}

define("sojourn-sharing", Sharing);
