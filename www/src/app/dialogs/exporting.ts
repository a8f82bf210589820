// <sojourn-exporting>: pictures and models as files.

import { html, nothing, type TemplateResult } from "lit";
import { download } from "../../common/download";
import { define, LIVE, PlainElement } from "../../common/element";
import { SIDES, type Side } from "../../common/sides";
import { messageOf, prose, shortened } from "../../common/text";
import { drawChart } from "../../durations/chart-image";
import type { DurationsView } from "../../durations/durations-view";
import { diagnosticList } from "../../editor/diagnostics";
import { toFigure } from "../../export/figure";
import { graphSvg, MARGIN, standalone, toPng } from "../../export/image";
import { pageInOneFile } from "../../export/page";
import { chartPieces, graphPieces, plotPieces } from "../../export/tikz";
import type { Diagnostic, Format, Subject } from "../../generated/sojourn";
import { type Drawing, NO_HIGHLIGHT } from "../../graph/drawing";
import { asFile } from "../../guarded/option-lines";
import type { Extent } from "../../layout/geometry";
import { drawPlot } from "../../measures/frame";
import { plotOf } from "../../measures/plot";
import { currentMeasures, type Measures } from "../../session/measures";
import type { Scene } from "../../session/scene";
import { asCsv } from "../../session/sweep";
import type { Stage } from "../../stage/stage";
import type { Desk } from "../desk";
import { playgroundAddress } from "../history";
import { checkbox } from "./checkbox";

type PictureKind = "svg" | "png" | "tex" | "dot";
/** What is no graph has no DOT. */
type DiagramKind = Exclude<PictureKind, "dot">;

type Button = [string, () => Promise<void>];

const PICTURES: [PictureKind, string][] = [
  ["svg", "SVG"],
  ["png", "PNG"],
  ["tex", "TikZ"],
  ["dot", "DOT"],
];
const CHART = "the duration chart";
const CHART_SIZE: Extent = [600, 320];
const PLOT_SIZE: Extent = [560, 340];
const MODELS: Format[] = ["soj", "jani", "prism", "drn", "aut", "json"];

async function saveImage(title: string, kind: "svg" | "png", picture: string): Promise<void> {
  download(title, kind, kind === "svg" ? picture : await toPng(picture));
}

function nameOf({ title, picture }: Drawing): string {
  return picture.nodes.some(({ component }) => component !== undefined) ? `${title}, components` : title;
}

export class Exporting extends PlainElement {
  static override properties = { desk: LIVE, stage: { attribute: false } };
  declare desk: Desk;
  declare stage: Stage | null;

  #diagnostics: Diagnostic[] = [];
  #highlights = true;

  protected override render(): TemplateResult {
    const [{ session, view }, drawings] = [this.desk, this.stage?.currentDrawings];
    const [text, extension] = session.menu?.outline.sections ? asFile(view.text) : [view.text, "soj"];
    const saveText = html`<button @click=${() => download("model", extension, text)}>Save the editor's text as .${extension}</button>`;
    const { currentScene, trouble } = session;
    const refusal = html`<p role="status">${prose(trouble ? `${trouble} There is no model or picture to export, only the text.` : "The pictures are still being worked out.")}</p>`;
    return html`${view.exercise ? nothing : currentScene && drawings ? this.#tables(currentScene, drawings) : refusal}
      <div class="row">
        ${view.exercise ? nothing : saveText}
        <button @click=${() => this.#run(() => this.#page())}>Save as one HTML file</button>
        <span class="muted">The HTML file works with no server and no network.</span>
      </div>
      <div role="alert">${diagnosticList(this.#diagnostics)}</div>`;
  }

  /** The stage tells nobody when its layouts have come. */
  protected override updated(): void {
    const isWaiting = this.desk.session.currentScene && !this.stage?.currentDrawings;
    if (isWaiting && this.isConnected) requestAnimationFrame(() => this.requestUpdate());
  }

  #tables(scene: Scene, drawings: Drawing[]): TemplateResult {
    const row = (title: string, buttons: Button[]): TemplateResult => html`<tr>
      <th scope="row">${shortened(title, 28)}</th>
      ${buttons.map(
        ([name, work]) =>
          html`<td><button aria-label="${name} of ${title}" @click=${() => this.#run(work)}>${name}</button></td>`,
      )}
    </tr>`;
    const pictures = (title: string, chosen: Drawing[]): TemplateResult =>
      row(
        title,
        PICTURES.map(([kind, name]) => [name, () => this.#picture(title, kind, chosen)]),
      );
    const durations = document.querySelector<DurationsView>("sojourn-durations");
    const diagram = (title: string, save: (kind: DiagramKind) => Promise<void>, more: Button[] = []): TemplateResult =>
      row(title, [
        ...PICTURES.flatMap(([kind, name]): Button[] => (kind === "dot" ? [] : [[name, () => save(kind)]])),
        ...more,
      ]);
    const measures = currentMeasures(this.desk.session);
    const { sweep, titles = [] } = measures ?? {};
    const points: Button[] = sweep ? [["CSV", async () => download("plot", "csv", asCsv(sweep, titles))]] : [];
    const chart = durations
      ? diagram(CHART, (kind) => this.#chart(kind, durations))
      : html`<tr><th scope="row">${CHART}</th><td colspan="4" class="muted">Under eds, select a wait to see it.</td></tr>`;
    const models = (title: string, side: Side, isReduced: boolean): TemplateResult =>
      row(
        title,
        MODELS.map((format) => [`.${format}`, () => this.#model(title, scene.subject, side, format, isReduced)]),
      );
    const reduction = scene.sheet.kind === "minimise" ? scene.panes[1]?.title : undefined;
    const toggle = (): void => {
      this.#highlights = !this.#highlights;
    };
    return html`<table class="exports">
        <caption><strong>Pictures</strong> 
          ${checkbox("with the highlight", this.#highlights, toggle)}</caption>
        ${drawings.length > 1 ? pictures("both graphs", drawings) : nothing}
        ${drawings.map((drawing) => pictures(nameOf(drawing), [drawing]))}
        ${scene.sheet.kind === "explain" ? chart : nothing}
        ${measures?.isDone && (measures.plot || measures.sweep) ? diagram("the plot", (kind) => this.#plot(kind, scene, measures), points) : nothing}
      </table>
      <table class="exports models">
        <caption><strong>Models</strong> <span class="muted">the whole state space</span></caption>
        ${SIDES.slice(0, this.desk.session.isAlone ? 1 : 2).map((side) => models(scene.subject.pair[side], side, false))}
        ${reduction ? models(reduction, scene.focus.reduced, true) : nothing}
      </table>`;
  }

  async #run(work: () => Promise<void>): Promise<void> {
    this.#diagnostics = [];
    await this.desk.session
      .during(work())
      .catch((error) => this.#diagnostics.push({ severity: "error", message: messageOf(error) }));
    this.requestUpdate();
  }

  async #picture(title: string, kind: PictureKind, shown: Drawing[]): Promise<void> {
    const drawings = this.#highlights ? shown : shown.map((drawing) => ({ ...drawing, highlight: NO_HIGHLIGHT }));
    if (kind === "dot") download(title, kind, await this.desk.session.engine.ask("dot", toFigure(drawings)));
    else if (kind === "tex") await this.#tikz(title, graphPieces(drawings));
    else await saveImage(title, kind, graphSvg(drawings));
  }

  async #chart(kind: DiagramKind, shown: DurationsView): Promise<void> {
    const chart = shown.chartAt(CHART_SIZE);
    if (kind === "tex") await this.#tikz("durations", chartPieces(chart));
    else await saveImage("durations", kind, standalone(drawChart(chart), CHART_SIZE, MARGIN));
  }

  async #plot(kind: DiagramKind, { numerals }: Scene, measures: Measures): Promise<void> {
    const plot = plotOf(measures, numerals, PLOT_SIZE);
    if (kind === "tex") await this.#tikz("plot", plotPieces(plot));
    else await saveImage("plot", kind, standalone(drawPlot(plot), PLOT_SIZE));
  }

  async #tikz(title: string, pieces: string[]): Promise<void> {
    download(title, "tex", await this.desk.session.engine.ask("tikz", pieces));
  }

  async #page(): Promise<void> {
    const { view, draft, session, description } = this.desk;
    const [name, home] = [this.desk.nameOf(draft), playgroundAddress()];
    download(
      name,
      "html",
      await pageInOneFile(home, { ...view, ...description }, session.engine.files, ["editable"], name),
    );
  }

  async #model(title: string, subject: Subject, side: Side, format: Format, isReduced: boolean): Promise<void> {
    const { text, diagnostics } = await this.desk.session.engine.ask("write", subject, side, format, isReduced);
    this.#diagnostics = diagnostics;
    if (text !== undefined) download(title, format, text);
  }
}

define("sojourn-exporting", Exporting);
