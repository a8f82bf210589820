// <sojourn-source>: the text with its sliders and diagnostics. It fetches the editor only if it is editable.

import { html, nothing, type TemplateResult } from "lit";
import { define, LIVE, PlainElement } from "../common/element";
import { ALL_REGIONS, type Region } from "../common/regions";
import type { Session } from "../session/session";
import { diagnosticList, type Remedies } from "./diagnostics";
import type { Editor } from "./editor";
import { listing } from "./listing";
import { Sliders } from "./sliders";
import { languageOf } from "./tokens";

export class SourceView extends PlainElement {
  static override properties = {
    session: LIVE,
    editable: { attribute: false },
    veiled: { attribute: false },
    regions: { attribute: false },
  };
  declare session: Session;
  declare editable: boolean;
  /** Hides the verdicts beside the lines. */
  declare veiled: boolean;
  declare regions: ReadonlySet<Region> | undefined;

  readonly #sliders = new Sliders();
  #editor: Editor | undefined;
  #loading: Promise<void> | undefined;
  #hasFailed = false;

  async focusEditor(): Promise<void> {
    await Promise.all([this.#loading, this.updateComplete]);
    this.#editor?.reveal(0, 0);
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const regions = this.regions ?? ALL_REGIONS;
    const isEditing = regions.has("text") && this.editable && this.#editor !== undefined;
    const remedies: Remedies = {
      reveal: ({ start, end }) => this.#editor?.reveal(start, end),
      apply: (fix) => this.#editor?.apply(fix),
    };
    const point = ({ target }: Event): void => {
      const at = (target as HTMLElement).dataset.at;
      session.update({ pointedOffset: at === undefined ? undefined : Number(at) });
    };
    return html`<div class="text" ?hidden=${!isEditing}></div>
      ${isEditing || !regions.has("text") ? nothing : html`<div class="text" @pointerover=${point} @pointerleave=${point}>${listing(session.text, session.pointedPlaces, languageOf(session))}</div>`}
      ${this.#hasFailed ? html`<p class="diagnostics" role="alert">The editor could not be loaded. Reload the page to edit.</p>` : nothing}
      ${diagnosticList(session.menu?.outline.diagnostics ?? [], isEditing ? remedies : undefined)}
      ${regions.has("sliders") ? this.#sliders.render(session) : nothing}`;
  }

  protected override updated(): void {
    if (this.editable && this.regions?.has("text") !== false) this.#loading ??= this.#load();
    this.#editor?.sync(this.veiled || this.session.isPlaying);
    const { wantedRange } = this.session;
    this.session.wantedRange = undefined;
    if (wantedRange) this.#editor?.reveal(...wantedRange);
  }

  async #load(): Promise<void> {
    try {
      const { Editor } = await import("./editor");
      this.#editor = new Editor(this.querySelector(".text") ?? this, this.session);
    } catch {
      this.#hasFailed = true;
    }
    this.requestUpdate();
    await this.updateComplete;
  }
}

define("sojourn-source", SourceView);
