// <sojourn-results>: the verdicts, the two graphs, and the panel below them.

import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { define, LIVE, PlainElement } from "../common/element";
import { prose } from "../common/text";
import type { Pointer } from "../durations/panel";
import { afterEngine } from "../engine/module";
import { isBusy, isStopped } from "../session/phase";
import type { Scene, TabName } from "../session/scene";
import type { Session } from "../session/session";
import { explanation, headline } from "./explanation";
import { game } from "./game";
import { reduction } from "./reduction";
import { verdictBar } from "./verdict-bar";

const TABS: [TabName, string][] = [
  ["explain", "Explain"],
  ["play", "Play"],
  ["minimise", "Minimise"],
];

function notice(session: Session): TemplateResult | typeof nothing {
  const { steps, trouble, phase } = session;
  if (steps !== undefined) {
    const done = steps >= 1e6 ? ` ${Math.round(steps / 1e6).toLocaleString("en")} million steps` : "";
    return html`<div class="notice row">
      <progress aria-label="Working"></progress> <span aria-hidden="true">Working…${done}</span>
      <button @click=${() => session.stop()}>Stop</button>
    </div>`;
  }
  if (!trouble && !isStopped(phase)) return nothing;
  return html`<div class="notice row">
    <p>${prose(trouble ?? "Stopped. Some queries have no verdict yet.")}</p>
    ${isStopped(phase) ? html`<button @click=${() => session.resume()}>Go on</button>` : nothing}
  </div>`;
}

export class ResultsView extends PlainElement {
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
      <div class="scene ${isStale ? "stale" : ""}" aria-busy=${isBusy(session.phase)}>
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
    const button = ([tab, name]: [TabName, string]): TemplateResult =>
      html`<button class="quiet" aria-pressed=${session.focus.tab === tab}
        @click=${() => session.look({ tab, selection: undefined, trail: [] })}>${name}</button>`;
    return html`<div class="panel">
      <div class="tabs row">
        <fieldset class="row" aria-label="Panel">${TABS.map(button)}</fieldset>
        <p class="headline">${scene && !isStale && scene.focus.tab === "explain" ? headline(scene) : nothing}</p>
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
    const { sheet } = scene;
    switch (sheet.kind) {
      case "explain":
        return explanation(this.session, scene, sheet, pointer);
      case "play":
        return game(this.session, scene, sheet, pointer);
      case "minimise":
        return reduction(this.session, scene, this.editable ? sheet.text : undefined);
    }
  }
}

define("sojourn-results", ResultsView);
