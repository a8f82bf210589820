// <sojourn-stage>: the two graphs, each with its heading and controls.

import { html, nothing, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import { define, LIVE, SizedElement } from "../common/element";
import { both, replaced, SIDES, type Side, type Two } from "../common/sides";
import { counted, shortened } from "../common/text";
import { type Drawing, NO_HIGHLIGHT } from "../graph/drawing";
import type { Extent } from "../graph/geometry";
import "../graph/graph-view";
import type { GraphProperties, GraphView } from "../graph/graph-view";
import { statesOf } from "../graph/picture";
import { transcript } from "../graph/transcript";
import { pickState } from "../session/moves";
import { countedStates, evidenceOf, type Pane, type Scene, showsComponents } from "../session/scene";
import type { Session } from "../session/session";
import { type Arrangement, arrange } from "./arrangement";
import { highlightOf, statesAt } from "./highlight";

function sizeNote(pane: Pane): string {
  const { picture, size } = pane;
  if (showsComponents(pane)) {
    const shown = new Set(picture.nodes.flatMap(({ component }) => component ?? [])).size;
    return `${shown < size.components ? `${shown} of ` : ""}${counted(size.components, "component")}`;
  }
  const shown = statesOf(picture).length;
  const total = countedStates(pane);
  return shown === size.states ? total : `${shown} of ${total}; click ⊕ for more`;
}

export class Stage extends SizedElement {
  static override properties = { session: LIVE, duration: { attribute: false }, veiled: { attribute: false } };
  declare session: Session;
  /** The duration that the reader points at. */
  declare duration: string | undefined;
  declare veiled: boolean;

  /** What is on show, for export. */
  drawings: Two<Drawing> | undefined;

  #size: Extent = [0, 0];
  #em = 15;
  #asText: Two<boolean> = [false, false];

  protected override resized(): void {
    this.#size = [this.clientWidth, this.clientHeight];
    this.#em = Number.parseFloat(getComputedStyle(this).fontSize);
    this.requestUpdate();
  }

  protected override render(): TemplateResult | undefined {
    const { scene } = this.session;
    const choices = scene && this.#size[0] > 0 ? both((side) => scene.panes[side].layouts) : undefined;
    const arrangement = choices && arrange(choices, this.#size, this.#em);
    this.drawings = undefined;
    if (!scene || !arrangement) return undefined;
    const drawings = both<Drawing>((side) => ({
      title: shortened(scene.panes[side].title, 80),
      picture: scene.panes[side].picture,
      layout: arrangement.layouts[side],
      highlight: this.veiled ? NO_HIGHLIGHT : highlightOf(scene, side, this.duration),
      marks: this.veiled ? undefined : scene.marks,
    }));
    this.drawings = drawings;
    const tracks = [arrangement.share, 1 - arrangement.share].map((share) => `minmax(0, ${100 * share}fr)`).join(" ");
    const grid = { gridTemplate: arrangement.isStacked ? `${tracks} / minmax(0, 1fr)` : `minmax(0, 1fr) / ${tracks}` };
    return html`<div class="panes" style=${styleMap(grid)}>
      ${SIDES.map((side) => this.#pane(scene, side, drawings[side], arrangement))}
    </div>`;
  }

  #pane(scene: Scene, side: Side, drawing: Drawing, { scale }: Arrangement): TemplateResult {
    const [{ session }, unit] = [this, this.#em / 15];
    const { title } = drawing;
    const isCurrent = scene.subject.text === session.text;
    const properties: GraphProperties = {
      drawing,
      pointed: statesAt(drawing.picture, isCurrent ? session.pointedOffset : undefined),
      // The two graphs look alike at about the same scale, but a small one need not be as tiny as a huge one.
      largestScale: Math.min(Math.max(1.15 * scale, unit), 1.3 * unit),
      onPick: (node) => this.veiled || void pickState(session, side, node),
      onPoint: (node) => {
        const pointedPlaces = (isCurrent && node?.state?.places) || [];
        if (String(pointedPlaces) !== String(session.pointedPlaces)) session.update({ pointedPlaces });
      },
    };
    const graph = (): GraphView | null => this.querySelector(`.pane:nth-child(${side + 1}) sojourn-graph`);
    const tool = (name: string, sign: string, action: (view: GraphView) => void): TemplateResult =>
      html`<button class="quiet" title=${name} aria-label="${name}: ${title}" ?disabled=${this.#asText[side]}
        @click=${() => [graph()].filter((view) => view !== null).forEach(action)}>${sign}</button>`;
    return html`<figure class="pane">
      <figcaption>
        <span class="title"><code title=${title}>${title}</code> <span class="muted">${sizeNote(scene.panes[side])}</span></span>
        <span class="tools">
          ${this.#componentsToggle(scene, side)}
          <button class="quiet" aria-pressed=${this.#asText[side]} title="List the states and steps"
            @click=${() => this.#toggleText(side)}>Text</button>
          ${tool("Zoom out", "−", (view) => view.zoomBy(0.75))}${tool("Zoom in", "+", (view) => view.zoomBy(4 / 3))}
          ${tool("Fit", "Fit", (view) => view.fit())}
        </span>
      </figcaption>
      ${
        this.#asText[side]
          ? html`<div class="transcript" tabindex="0" role="group" aria-label="${title} as text">${transcript(drawing)}</div>`
          : html`<sojourn-graph .shown=${properties}></sojourn-graph>`
      }
    </figure>`;
  }

  #componentsToggle(scene: Scene, side: Side): TemplateResult | typeof nothing {
    const { panes, focus } = scene;
    if (panes[side].size.components === 1 || !evidenceOf(scene)) return nothing;
    const asComponents = replaced(focus.asComponents, side, !focus.asComponents[side]);
    return html`<button class="quiet" aria-pressed=${focus.asComponents[side]} title="Show each component by itself"
      @click=${() => this.session.look({ asComponents })}>Components</button>`;
  }

  #toggleText(side: Side): void {
    this.#asText[side] = !this.#asText[side];
    this.requestUpdate();
  }
}

define("sojourn-stage", Stage);
