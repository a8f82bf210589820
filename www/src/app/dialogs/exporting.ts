// <sojourn-exporting>: pictures and models as files.

import { html, nothing, type TemplateResult } from "lit";
import { define, PlainElement } from "../../common/element";
import { SIDES, type Side } from "../../common/sides";
import { messageOf, shortened } from "../../common/text";
import { diagnosticList } from "../../editor/diagnostics";
import { toFigure } from "../../export/figure";
import { toPng, toSvg } from "../../export/image";
import type { Diagnostic, Format } from "../../generated/sojourn";
import { type Drawing, NO_HIGHLIGHT } from "../../graph/drawing";
import type { Scene } from "../../session/scene";
import type { Session } from "../../session/session";

const PICTURES = { svg: "SVG", png: "PNG", dot: "DOT", tex: "TikZ" } as const;
const MODELS: Format[] = ["soj", "drn", "aut", "json"];

function download(title: string, extension: string, content: BlobPart): void {
  const stem =
    title
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 40) || "model";
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function nameOf({ title, picture }: Drawing): string {
  return picture.nodes.some(({ component }) => component !== undefined) ? `${title}, components` : title;
}

export class Exporting extends PlainElement {
  static override properties = { session: { attribute: false }, drawings: { attribute: false } };
  declare session: Session;
  declare drawings: Drawing[] | undefined;

  #diagnostics: Diagnostic[] = [];
  #highlights = true;

  protected override render(): TemplateResult {
    const [{ scene, text }, { drawings }] = [this.session, this];
    return html`${scene && drawings?.length ? this.#tables(scene, drawings) : nothing}
      <p><button @click=${() => download("model", "soj", text)}>Save the editor's text as .soj</button></p>
      <div role="alert">${diagnosticList(this.#diagnostics)}</div>`;
  }

  #tables(scene: Scene, drawings: Drawing[]): TemplateResult {
    const row = (title: string, buttons: [string, () => Promise<void>][]): TemplateResult => html`<tr>
      <th scope="row">${shortened(title, 28)}</th>
      ${buttons.map(
        ([name, work]) =>
          html`<td><button aria-label="${name} of ${title}" @click=${() => this.#run(work)}>${name}</button></td>`,
      )}
    </tr>`;
    const pictures = (title: string, chosen: Drawing[]): TemplateResult =>
      row(
        title,
        Object.entries(PICTURES).map(([kind, name]) => [name, () => this.#picture(title, kind, chosen)]),
      );
    const models = (side: Side): TemplateResult =>
      row(
        scene.subject.pair[side],
        MODELS.map((format) => [`.${format}`, () => this.#model(scene, side, format)]),
      );
    const toggle = (): void => {
      this.#highlights = !this.#highlights;
    };
    return html`<table class="exports">
        <caption><strong>Pictures</strong> 
          <label><input type="checkbox" .checked=${this.#highlights} @change=${toggle} /> with the highlight</label></caption>
        ${drawings.length > 1 ? pictures("both graphs", drawings) : nothing}
        ${drawings.map((drawing) => pictures(nameOf(drawing), [drawing]))}
      </table>
      <table class="exports">
        <caption><strong>Models</strong> <span class="muted">the whole state space</span></caption>
        ${SIDES.slice(0, this.session.isAlone ? 1 : 2).map(models)}
      </table>`;
  }

  async #run(work: () => Promise<void>): Promise<void> {
    this.#diagnostics = [];
    await this.session
      .during(work())
      .catch((error) => this.#diagnostics.push({ severity: "error", message: messageOf(error) }));
    this.requestUpdate();
  }

  async #picture(title: string, kind: string, shown: Drawing[]): Promise<void> {
    const drawings = this.#highlights ? shown : shown.map((drawing) => ({ ...drawing, highlight: NO_HIGHLIGHT }));
    if (kind === "svg") download(title, kind, toSvg(drawings));
    else if (kind === "png") download(title, kind, await toPng(drawings));
    else download(title, kind, await this.session.engine.ask("draw", toFigure(drawings), kind as Format));
  }

  async #model({ subject }: Scene, side: Side, format: Format): Promise<void> {
    const { text, diagnostics } = await this.session.engine.ask("write", subject, side, format);
    this.#diagnostics = diagnostics;
    if (text !== undefined) download(subject.pair[side], format, text);
  }
}

define("sojourn-exporting", Exporting);
