// <sojourn-app>: the full page.

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { define, PlainElement, styled } from "../common/element";
import { splitter } from "../common/splitter";
import { diagnosticList } from "../editor/diagnostics";
import "../editor/source-view";
import type { SourceView } from "../editor/source-view";
import { Engine } from "../engine/engine";
import "../results/results-view";
import type { Draft } from "../share/drafts";
import { exerciseOption } from "../share/options";
import { Desk } from "./desk";
import type { Dialog } from "./dialogs/contents";
import { GALLERY } from "./examples";
import { note } from "./note";

const TEXT_SHARE = { least: 0.12, usual: 0.32, most: 0.7 };
/** As in app.css. A narrower page scrolls. */
const WIDE = matchMedia("(width >= 56em)");

/** WebKit does not know `closedby`. */
function isOnBackdrop({ target, clientX: x, clientY: y }: MouseEvent): boolean {
  if (!(target instanceof HTMLDialogElement)) return false;
  const { left, right, top, bottom } = target.getBoundingClientRect();
  return x < left || x > right || y < top || y > bottom;
}

class App extends PlainElement {
  readonly #desk = new Desk(new Engine(), GALLERY, () => this.requestUpdate());
  #dialog: Dialog | undefined;
  /** A drag that only ends on the backdrop closes nothing. */
  #isPressedOutside = false;
  /** The draft that the tab is named after. */
  #entitled: Draft | undefined;
  #showsHelp = false;
  #hasAskedForExercises = false;
  /** The share of the width that the reader has given to the text. */
  #textShare: number | undefined;
  #contents: typeof import("./dialogs/contents") | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    const desk = this.#desk;
    const ifFiles = (handle: (files: File[]) => void) => (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // The editor would otherwise paste the file into the text.
      event.preventDefault();
      event.stopPropagation();
      handle([...event.dataTransfer.files]);
    };
    addEventListener(
      "dragover",
      ifFiles(() => {}),
      true,
    );
    addEventListener(
      "drop",
      ifFiles((files) => void desk.openFiles(files)),
      true,
    );
    addEventListener("popstate", () => void desk.followHistory());
    addEventListener("beforeunload", (event) => desk.isAtRisk && event.preventDefault());
    WIDE.addEventListener("change", () => this.requestUpdate());
    void desk.start();
    this.#loadLater(async () => {
      this.#contents = await import("./dialogs/contents");
      this.requestUpdate();
    });
  }

  #loadLater(load: () => Promise<unknown>): void {
    load().catch(() => this.#desk.tell({ text: "Part of the page could not be loaded. Reload it." }));
  }

  protected override render(): TemplateResult {
    const { exercise } = this.#desk.view;
    return html`${this.#toolbar()}
      <main style=${styled({ "--text-width": this.#textShare && `${100 * this.#textShare}%` })}>
        <div class="message" role="alert">${this.#message()}</div>
        ${exercise ? this.#exercise() : this.#comparison()}
        ${this.#showsHelp ? this.#help() : nothing}
      </main>
      <dialog aria-label=${this.#dialog ?? nothing} @pointerdown=${(event: PointerEvent) => (this.#isPressedOutside = isOnBackdrop(event))}
        @click=${(event: MouseEvent) => this.#isPressedOutside && isOnBackdrop(event) && this.#show(undefined)} @close=${() => this.#show(undefined)}>
        ${this.#heading(this.#dialog, () => this.#show(undefined))}
        ${this.#dialog && this.#contents?.contentOf(this.#dialog, this.#desk, (next) => this.#show(next))}
      </dialog>`;
  }

  protected override updated(): void {
    const { draft } = this.#desk;
    if (draft !== this.#entitled) document.title = `${this.#desk.nameOf(draft)} – Sojourn`;
    this.#entitled = draft;
    if (draft.view.exercise && !this.#hasAskedForExercises) {
      this.#hasAskedForExercises = true;
      this.#loadLater(() => import("../embed/exercise"));
    }
    const dialog = this.querySelector<HTMLDialogElement>(":scope > dialog");
    if (this.#dialog && !dialog?.open) dialog?.showModal();
    if (!this.#dialog && dialog?.open) dialog.close();
  }

  #show(dialog: Dialog | undefined): void {
    this.#dialog = dialog;
    this.requestUpdate();
  }

  #comparison(): TemplateResult {
    const { session } = this.#desk;
    return html`<section class="text-side" aria-label="Model">
        ${note(this.#desk)}
        <sojourn-source .session=${session} .editable=${true}></sojourn-source>
      </section>
      ${this.#splitter()}
      <sojourn-results role="region" aria-label="Comparison" .session=${session} .editable=${true} .home=${""} .example=${this.#desk.example?.address}></sojourn-results>`;
  }

  #exercise(): TemplateResult {
    const { id, view } = this.#desk.draft;
    const element = html`<sojourn-exercise .height=${WIDE.matches ? "100%" : null} .show=${exerciseOption(view, "show")} .textContent=${view.text}></sojourn-exercise>`;
    return html`<section class="exercise" aria-label="Exercise">${note(this.#desk)}<div class="desk">${keyed(id, element)}</div></section>`;
  }

  #splitter(): TemplateResult {
    const resize = (share: number | undefined): void => {
      this.#textShare = share;
      this.requestUpdate();
    };
    return splitter({
      name: "Between the text and the graphs",
      isStacked: false,
      share: this.#textShare ?? TEXT_SHARE.usual,
      onMove: (offset, length) => resize(Math.min(Math.max(offset / length, TEXT_SHARE.least), TEXT_SHARE.most)),
      onReset: () => resize(undefined),
    });
  }

  #toolbar(): TemplateResult {
    const button = (name: string, action: () => void): TemplateResult =>
      html`<button class="quiet" @click=${action}>${name}</button>`;
    const opens = (dialog: Dialog): TemplateResult => button(dialog, () => this.#show(dialog));
    const startAfresh = (): void => {
      this.#desk.open("Untitled", { text: "" });
      void this.updateComplete.then(() => this.querySelector<SourceView>("sojourn-source")?.focusEditor());
    };
    const openChosen = ({ target }: Event): void => {
      const field = target as HTMLInputElement;
      void this.#desk.openFiles([...(field.files ?? [])]);
      field.value = "";
    };
    return html`<header class="row">
      <h1><img src="favicon.svg" alt="" /> Sojourn</h1>
      ${opens("Examples")}${button("New", startAfresh)}
      ${button("Open", () => this.querySelector<HTMLElement>("input[type=file]")?.click())}
      ${opens("Drafts")}${opens("Share")}${opens("Export")}
      <button class="quiet help-toggle" aria-pressed=${this.#showsHelp} @click=${() => this.#toggleHelp()}>Help</button>
      <input type="file" multiple hidden @change=${openChosen} />
    </header>`;
  }

  #message(): TemplateResult | typeof nothing {
    const desk = this.#desk;
    if (!desk.message) return nothing;
    const { text, diagnostics = [], wayBack } = desk.message;
    return html`<div class="row">
        <p>${text ?? "About the files that you opened:"}</p>
        ${wayBack ? html`<button @click=${() => desk.switchTo(wayBack)}>Back to it</button>` : nothing}
        <button class="quiet" @click=${() => desk.tell(undefined)}>Dismiss</button>
      </div>
      ${diagnosticList(diagnostics)}`;
  }

  #heading(title: string | undefined, close: () => void): TemplateResult {
    return html`<div class="heading row"><h2>${title}</h2><button class="quiet" @click=${close}>Close</button></div>`;
  }

  #help(): TemplateResult {
    const close = (): void => void this.#toggleHelp();
    return html`<section class="help" aria-label="Help" tabindex="0" @keydown=${({ key }: KeyboardEvent) => key === "Escape" && close()}>
      ${this.#heading("Help", close)}${this.#contents?.help()}
    </section>`;
  }

  async #toggleHelp(): Promise<void> {
    this.#showsHelp = !this.#showsHelp;
    this.requestUpdate();
    await this.updateComplete;
    this.querySelector<HTMLElement>(this.#showsHelp ? ".help" : ".help-toggle")?.focus();
  }
}

document.getElementById("starting")?.remove();
define("sojourn-app", App);
