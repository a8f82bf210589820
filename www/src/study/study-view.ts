// <sojourn-study>: the verdicts, the two graphs, and the panel below them.

import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { define, LIVE, PlainElement } from "../common/element";
import { prose } from "../common/text";
import type { Pointer } from "../durations/panel";
import { afterEngine } from "../engine/module";
import { explanation, headline } from "./explanation";
import { game } from "./game";
import { reduction } from "./reduction";
import type { Mode, Scene } from "./scene";
import type { Session } from "./session";
import { verdictBar } from "./verdict-bar";

const MODES: [Mode, string][] = [
  ["explain", "Explain"],
  ["play", "Play"],
  ["minimise", "Minimise"],
];

function notice(session: Session): TemplateResult | typeof nothing {
  const { steps, trouble, isStopped } = session;
  if (steps !== undefined) {
    const done = steps >= 1e6 ? ` ${Math.round(steps / 1e6).toLocaleString("en")} million steps` : "";
    return html`<div class="notice row">
      <progress aria-label="Working"></progress> <span aria-hidden="true">Working…${done}</span>
      <button @click=${() => session.stop()}>Stop</button>
    </div>`;
  }
  if (!trouble && !isStopped) return nothing;
  return html`<div class="notice row">
    <p>${prose(trouble ?? "Stopped. Some queries have no verdict yet.")}</p>
    ${isStopped ? html`<button @click=${() => session.resume()}>Go on</button>` : nothing}
  </div>`;
}

export class StudyView extends PlainElement {
  static override properties = { session: LIVE, veiled: { attribute: false }, editable: { attribute: false } };
  declare session: Session;
  /** Shows the graphs, and nothing that tells the verdict. */
  declare veiled: boolean;
  declare editable: boolean;

  #scene: Scene | undefined;
  #duration: string | undefined;
  #hadFocus = false;
  #isNewScene = false;

  protected override firstUpdated(): void {
    afterEngine(() => import("./stage")).catch(() =>
      this.session.update({ trouble: "The graphs could not be loaded. Reload the page." }),
    );
  }

  protected override willUpdate(): void {
    this.#isNewScene = this.#scene !== this.session.scene;
    if (this.#isNewScene) this.#duration = undefined;
    this.#scene = this.session.scene;
    this.#hadFocus = this.querySelector(".panel:focus-within") !== null;
  }

  /** A button that leads on may be gone afterwards. The keyboard then stays in the panel. */
  protected override updated(changes: PropertyValues): void {
    super.updated(changes);
    if (this.#isNewScene) this.#revealChosen();
    if (this.#hadFocus && !this.querySelector(".panel :focus:not(:disabled)")) {
      this.querySelector<HTMLElement>(".panel .story")?.focus({ preventScroll: true });
    }
  }

  protected override render(): TemplateResult {
    const { session, veiled } = this;
    const isStale = session.trouble !== undefined || (session.steps !== undefined && !session.verdicts);
    return html`${veiled ? nothing : verdictBar(session)}
      <div class="scene ${isStale ? "stale" : ""}" aria-busy=${session.isBusy}>
        <div class="notices" role="status">${notice(session)}</div>
        <sojourn-stage ?inert=${isStale} .session=${session} .duration=${this.#duration} .veiled=${veiled}></sojourn-stage>
        ${veiled ? nothing : this.#panel(isStale)}
      </div>`;
  }

  /** Scrolls the panel's own boxes, and never the page, to the chosen challenge and to the first bars that disagree. */
  #revealChosen(): void {
    for (const [outer, inner] of [
      [".challenges", "[aria-pressed=true]"],
      [".chart", ".differs"],
    ] as const) {
      const box = this.querySelector(outer);
      const [frame, chosen] = [box?.getBoundingClientRect(), box?.querySelector(inner)?.getBoundingClientRect()];
      if (frame && chosen)
        box?.scrollBy(Math.max(0, chosen.right - frame.right), Math.max(0, chosen.bottom + 4 - frame.bottom));
    }
  }

  #panel(isStale: boolean): TemplateResult {
    const { session } = this;
    const { scene } = session;
    const tab = ([mode, name]: [Mode, string]): TemplateResult =>
      html`<button class="quiet" aria-pressed=${session.focus.mode === mode}
        @click=${() => session.look({ mode, selection: undefined, trail: [] })}>${name}</button>`;
    return html`<div class="panel">
      <div class="tabs row">
        <fieldset class="row" aria-label="Panel">${MODES.map(tab)}</fieldset>
        <p class="headline">${scene && !isStale && scene.focus.mode === "explain" ? headline(scene) : nothing}</p>
      </div>
      <div class="sheet" ?inert=${isStale}>${scene && this.#sheet(scene)}</div>
    </div>`;
  }

  #sheet(scene: Scene): TemplateResult {
    const pointer: Pointer = {
      duration: this.#duration,
      pointAt: (duration) => {
        this.#duration = duration;
        this.requestUpdate();
      },
    };
    if (scene.focus.mode === "minimise") return reduction(this.session, scene, this.editable);
    return (scene.focus.mode === "play" ? game : explanation)(this.session, scene, pointer);
  }
}

define("sojourn-study", StudyView);
