// <sojourn-results>: the verdicts, the graphs, and the panel below them.

import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { define, LIVE, PlainElement, styled } from "../common/element";
import { ALL_REGIONS, type Region } from "../common/regions";
import { splitter } from "../common/splitter";
import { prose } from "../common/text";
import type { Pointed } from "../durations/slots";
import "../guarded/constants-form";
import { tabsFor } from "../session/focus";
import { followCaret } from "../session/formula";
import { hasMeasures } from "../session/measures";
import { isPending } from "../session/pairs";
import { isBusy, isStopped } from "../session/phase";
import { evidenceOf, type Scene } from "../session/scene";
import type { Session } from "../session/session";
import type { TabName } from "../share/outlook";
import { challengeList } from "./challenges";
import { explanation, headline } from "./explanation";
import { game } from "./game";
import { reduction } from "./reduction";
import { stepping } from "./stepping";
import { remark } from "./symbols";
import { verdictBar } from "./verdict-bar";

const TAB_NAMES: Record<TabName, string> = {
  step: "Step",
  explain: "Explain",
  play: "Play",
  measure: "Measure",
  minimise: "Minimise",
};
/** The reader cannot make the stage lower or higher than this, in pixels. */
const STAGE_HEIGHT = { least: 140, most: 2000 };

function notice(session: Session): TemplateResult | typeof nothing {
  const { steps, trouble, phase, menu } = session;
  if (steps !== undefined) {
    const done = steps >= 1e6 ? ` ${Math.round(steps / 1e6).toLocaleString("en")} million steps` : "";
    return html`<div class="notice row">
      <progress aria-label="Working"></progress> <span aria-hidden="true">Working…${done}</span>
      <button @click=${() => session.stop()}>Stop</button>
    </div>`;
  }
  // The element is defined along with the reader.
  if (menu?.outline.sections?.some(({ missing }) => missing.length > 0))
    return html`<sojourn-constants .session=${session}></sojourn-constants>`;
  if (!trouble && !isStopped(phase)) return nothing;
  const unfinished = menu?.outline.queries.some(isPending) ? " Some queries have no verdict yet." : "";
  return html`<div class="notice row">
    <p>${prose(trouble ?? `Stopped.${unfinished}`)}</p>
    ${isStopped(phase) ? html`<button @click=${() => session.resume()}>Go on</button>` : nothing}
  </div>`;
}

export class ResultsView extends PlainElement {
  static override properties = {
    session: LIVE,
    veiled: { attribute: false },
    editable: { attribute: false },
    home: { attribute: false },
    example: { attribute: false },
    regions: { attribute: false },
  };
  declare session: Session;
  /** Shows the graphs, and nothing that tells the verdict. */
  declare veiled: boolean;
  declare editable: boolean;
  /** The address of the playground, for links to its examples. It is empty in the playground itself. */
  declare home: string | undefined;
  /** The fragment of the example on show. */
  declare example: string | undefined;
  declare regions: ReadonlySet<Region> | undefined;

  #scene: Scene | undefined;
  #pointed: Pointed;
  #hadFocus = false;
  #isNewScene = false;
  /** Until the stage has loaded, and while it waits for layouts. */
  #isDrawing = true;
  /** Their element is loaded once a tab has measures. */
  #measures: "loading" | "loaded" | undefined;
  /** The height that the reader has given to the stage, and its share of the scene. */
  #stage: { height: number; share: number } | undefined;

  readonly #onBusy = (isBusy: boolean): void => {
    if (isBusy !== this.#isDrawing) this.requestUpdate();
    this.#isDrawing = isBusy;
  };

  readonly #onPoint = (pointed: Pointed): void => {
    this.#pointed = pointed;
    this.requestUpdate();
  };

  #shows(region: Region): boolean {
    return (this.regions ?? ALL_REGIONS).has(region);
  }

  protected override firstUpdated(): void {
    void this.#load("graphs", () => import("../stage/stage"));
  }

  #load(what: string, load: () => Promise<unknown>): Promise<unknown> {
    return load().catch(() => this.session.update({ trouble: `The ${what} could not be loaded. Reload the page.` }));
  }

  protected override willUpdate(): void {
    this.#isNewScene = this.#scene !== this.session.scene;
    if (this.#isNewScene) this.#pointed = undefined;
    this.#scene = this.session.scene;
    if (this.#scene && hasMeasures(this.#scene) && !this.#measures) {
      this.#measures = "loading";
      void this.#load("measures", () => import("../measures/measures-view")).then(() => {
        this.#measures = "loaded";
        this.requestUpdate();
      });
    }
    this.#hadFocus = this.querySelector(".panel:focus-within") !== null;
  }

  /** A button that leads on may be gone afterwards. The keyboard then stays in the panel. */
  protected override updated(changes: PropertyValues): void {
    super.updated(changes);
    if (!this.veiled) followCaret(this.session);
    if (this.#isNewScene) this.#revealChosen();
    if (this.#hadFocus && !this.querySelector(".panel :focus:not(:disabled)")) {
      this.querySelector<HTMLElement>(
        this.session.focus.tab === "explain" ? ".panel .story" : ".panel :is(.challenge, .story)",
      )?.focus({ preventScroll: true });
    }
  }

  protected override render(): TemplateResult {
    const { session, veiled } = this;
    const { currentScene, trouble, steps } = session;
    const isSketch = currentScene?.sheet.kind === "sketch" || (currentScene && evidenceOf(currentScene)?.isPreview);
    // Quick work does not flicker.
    const isStale = !currentScene && (trouble !== undefined || steps !== undefined);
    const height = styled({ "--chosen-height": this.#stage && `${this.#stage.height}px` });
    const [hasStage, hasPanel] = [
      this.#shows("graphs"),
      !veiled && (this.#shows("explanation") || this.#shows("tools")),
    ];
    const stage = html`<sojourn-stage ?inert=${isStale} .session=${session} .pointedBar=${this.#pointed} .veiled=${veiled} .onBusy=${this.#onBusy}></sojourn-stage>`;
    return html`${!veiled && this.#shows("verdicts") ? verdictBar(session, this.#shows("tools") ? undefined : this.#remarkAlone()) : nothing}
      <div class="scene ${isStale ? "stale" : isSketch ? "sketch" : ""} ${this.#stage ? "resized" : ""}" style=${height}
        aria-busy=${isBusy(session.phase) || (hasStage && this.#isDrawing) || this.#measures === "loading"}>
        <div class="notices" role="status">${notice(session)}</div>
        ${hasStage ? stage : nothing}${hasStage && hasPanel ? this.#splitter() : nothing}${hasPanel ? this.#panel(isStale) : nothing}
      </div>`;
  }

  /** Without the tabs there is no headline, unless symbols have something to add to the verdict. */
  #remarkAlone(): TemplateResult | undefined {
    const [{ result }, ending] = [this.session, remark(this.session, this.editable)];
    return result && ending && headline(result, ending);
  }

  #splitter(): TemplateResult {
    const resize = (stage: { height: number; share: number } | undefined): void => {
      this.#stage = stage;
      this.requestUpdate();
    };
    return splitter({
      name: "Between the graphs and the panel",
      isStacked: true,
      share: this.#stage?.share ?? 0.6,
      onMove: (offset, length) => {
        const height = Math.min(Math.max(offset, STAGE_HEIGHT.least), STAGE_HEIGHT.most);
        resize({ height, share: Math.min(height / length, 1) });
      },
      onReset: () => resize(undefined),
    });
  }

  /** Scrolls the list, and never the page, to the chosen challenge. */
  #revealChosen(): void {
    const list = this.querySelector(".challenges");
    const [frame, chosen] = [list, list?.querySelector("[aria-pressed=true]")].map((it) => it?.getBoundingClientRect());
    if (frame && chosen) list?.scrollBy(0, Math.max(0, chosen.bottom + 4 - frame.bottom));
  }

  #panel(isStale: boolean): TemplateResult {
    const { session } = this;
    const { scene } = session;
    const result = scene?.sheet.kind === "sketch" ? session.result : scene?.result;
    const button = (tab: TabName): TemplateResult =>
      html`<button class="quiet" aria-pressed=${session.focus.tab === tab}
        @click=${() => session.lookAfresh(tab)}>${TAB_NAMES[tab]}</button>`;
    const tabs = html`<div class="tabs row">
      <fieldset class="row" aria-label="Panel">${tabsFor(session.isAlone).map(button)}</fieldset>
      <p class="headline">${result && !isStale && scene?.focus.tab === "explain" ? headline(result, remark(session, this.editable)) : nothing}</p>
    </div>`;
    return html`<div class="panel">
      ${this.#shows("tools") ? tabs : nothing}
      <div class="sheet ${scene && scene.quantities !== "numbers" ? "with-symbols" : ""}" ?inert=${isStale}>${scene && this.#sheet(scene)}</div>
    </div>`;
  }

  #sheet(scene: Scene): TemplateResult | typeof nothing {
    const examples = { home: this.home, current: this.example };
    const { sheet } = scene;
    switch (sheet.kind) {
      case "sketch":
        return nothing;
      case "step":
        return stepping(this.session, scene, sheet);
      case "explain":
        return html`${this.#shows("tools") ? challengeList(this.session, scene, sheet) : nothing}
          ${explanation(this.session, scene, sheet, this.#onPoint, { examples, hasChallenges: this.#shows("tools"), editable: this.editable })}`;
      case "play":
        return game(this.session, scene, sheet);
      case "measure":
        return html`<sojourn-measures .session=${this.session} .editable=${this.editable}></sojourn-measures>`;
      case "minimise":
        return reduction(this.session, scene, sheet, this.editable);
    }
  }
}

define("sojourn-results", ResultsView);
