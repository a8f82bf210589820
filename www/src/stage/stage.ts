// <sojourn-stage>: the graphs in their panes, and the legend.

import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { define, LIVE, PlainElement, styled } from "../common/element";
import { replaced, same } from "../common/sides";
import { splitter } from "../common/splitter";
import { capitalised, messageOf, shortened } from "../common/text";
import { boxOf, type Drawing, type Highlight, NO_HIGHLIGHT } from "../graph/drawing";
import "../graph/graph-view";
import { item } from "../common/lists";
import type { Pointed } from "../durations/slots";
import type { StateFigure } from "../generated/sojourn";
import type { GraphProperties } from "../graph/graph-view";
import { legend } from "../graph/legend";
import { nameOf, pinsFor, placedGraph, withMove, without } from "../graph/pins";
import { transcript } from "../graph/transcript";
import { clamp, type Extent, extentOf } from "../layout/geometry";
import { chosenCell, currentMeasures } from "../session/measures";
import { pickArrow, pickState } from "../session/moves";
import { isBusy } from "../session/phase";
import { likenessIn, type Pane, type Scene } from "../session/scene";
import type { Session } from "../session/session";
import { type Controls, heading } from "./heading";
import { goalHighlight, highlightOf, statesAt, valueHighlight, withNumbers } from "./highlight";
import { type Staged, Staging, type Wish } from "./staging";

/** Layouts count in the pixels of type of this size. In larger type, they are enlarged with it. */
const SMALLEST_EM = 15;
/** The height of a pane's heading, in those pixels. It is the same in stage.css. */
const HEADING = 32;
const LEAST_SHARE = 0.15;
const PRINT = matchMedia("print");
/** The room of a stage that its page hides, as on a later slide. It may be printed before it is ever measured. */
const HIDDEN_ROOM: Extent = [680, 320];

export class Stage extends PlainElement {
  static override properties = {
    session: LIVE,
    pointedBar: { attribute: false },
    veiled: { attribute: false },
    onBusy: { attribute: false },
  };
  declare session: Session;
  declare pointedBar: Pointed;
  declare veiled: boolean;
  /** Is told whether layouts are still to come. */
  declare onBusy: (isBusy: boolean) => void;

  /** What is on show. */
  #shown: Drawing[] = [];

  readonly #staging = new Staging((failure) => {
    if (failure) this.session.update({ trouble: `${capitalised(messageOf(failure))}.` });
    this.requestUpdate();
  });
  readonly #resizes = new ResizeObserver(() => this.requestUpdate());
  #room: HTMLElement | undefined;
  /** How much larger the page's type is than the smallest. */
  #unit = 1;
  /** What `#shown` was made from. */
  #drawn: unknown[] = [];
  /** The reader's choices: the share of the first pane, and the position of the one that has the window. */
  #share: number | undefined;
  #whole: number | undefined;
  /** The pane that has just given the window back. Its button gets the keyboard, once it is there again. */
  #returnsTo: number | undefined;
  #resets = 0;

  readonly #watch = (room: Element | undefined): void => {
    this.#resizes.disconnect();
    this.#room = room as HTMLElement | undefined;
    if (room) this.#resizes.observe(room);
  };

  /** The drawings, for export, unless they are still those of an earlier text or tab. */
  get currentDrawings(): Drawing[] | undefined {
    const [now, drawn] = [this.session.currentScene, this.#staging.staged?.scene];
    const isAlike = now?.sheet.kind === drawn?.sheet.kind && now?.focus.reduced === drawn?.focus.reduced;
    return now && now.subject === drawn?.subject && isAlike ? this.#shown : undefined;
  }

  protected override willUpdate(): void {
    const { scene } = this.session;
    if (!scene?.panes[this.#whole ?? 0]) this.#whole = undefined;
    if (!scene || this.#room?.clientWidth || (this.#room && !this.#staging.staged)) this.#staging.want(this.#wish());
    const { staged } = this.#staging;
    const sources = [
      staged,
      this.pointedBar,
      this.veiled,
      this.session.isPlaying,
      chosenCell(this.session),
      this.#numbers(staged?.scene),
      this.session.measures?.values?.goal?.key,
    ];
    if (sources.some((source, at) => source !== this.#drawn[at])) this.#shown = staged ? this.#drawings(staged) : [];
    this.#drawn = sources;
  }

  protected override render(): TemplateResult {
    const { staged } = this.#staging;
    const key = legend(this.#shown, staged ? likenessIn(staged.scene) : "", staged?.scene.sheet.kind === "measure");
    const graphs = html`<div class="room" ${ref(this.#watch)}>${staged && this.#panes(staged)}</div>${key}`;
    if (this.#whole === undefined) return graphs;
    return html`<dialog class="whole-window" aria-label="Graph" @close=${() => this.#setWhole(undefined)}>${graphs}</dialog>`;
  }

  /** A hidden room gets no notice of its size. */
  protected override firstUpdated(): void {
    this.requestUpdate();
  }

  protected override updated(): void {
    const dialog = this.querySelector("dialog");
    if (dialog && !dialog.open) dialog.showModal();
    if (this.#returnsTo !== undefined && this.#staging.staged?.panes.length === this.session.scene?.panes.length) {
      this.querySelectorAll<HTMLElement>(".whole")[this.#returnsTo]?.focus();
      this.#returnsTo = undefined;
    }
    const isUnmeasured = this.session.scene !== undefined && !this.#staging.staged && !this.session.trouble;
    this.onBusy(this.#staging.isBusy || isUnmeasured);
  }

  #wish(): Wish | undefined {
    const [{ scene, places }, room] = [this.session, this.#room];
    if (!scene || !room) return undefined;
    this.#unit = Math.max(1, Number.parseFloat(getComputedStyle(room).fontSize) / SMALLEST_EM);
    const measured = room.clientWidth > 0 ? [room.clientWidth, room.clientHeight] : HIDDEN_ROOM;
    const size = measured.map((length) => Math.floor(length / this.#unit)) as Extent;
    const panes = scene.panes.filter((_, at) => at === (this.#whole ?? at));
    // In print the room follows the layout, so the layout must not follow the room.
    const kept = PRINT.matches ? this.#staging.staged?.stage.size : undefined;
    return { scene, panes, places, stage: { size: kept ?? size, heading: HEADING, share: this.#share } };
  }

  /** While a slider moves, the last numbers stay for the moment that new ones usually take. */
  #numbers(scene: Scene | undefined): StateFigure[][] | undefined {
    const { measures, steps, phase, pointedPart } = this.session;
    if (pointedPart && pointedPart.scene === scene) return pointedPart.figures;
    const isCurrent = currentMeasures(this.session)?.subject === scene?.subject && !measures?.states?.isStale;
    const isUsable = isCurrent || (isBusy(phase) && steps === undefined);
    return scene?.sheet.kind === "measure" && isUsable ? measures?.states?.figures : undefined;
  }

  #drawings({ scene, panes, texts, arrangement }: Staged): Drawing[] {
    const [cell, side] = [chosenCell(this.session), this.session.focus.chosenValue?.side];
    const [goal, numbers] = [
      scene.sheet.kind === "measure" && this.session.measures?.values?.goal,
      this.#numbers(scene),
    ];
    // The values of a formula take the place of all else.
    const isPlain = this.veiled || (numbers !== undefined && scene.sheet.kind === "explain");
    const lit = (pane: Pane): Highlight => {
      if (isPlain) return NO_HIGHLIGHT;
      if (cell && pane.side === side) return valueHighlight(pane, cell);
      return goal && goal.kind === "state" ? goalHighlight(pane, goal.name) : highlightOf(scene, pane, this.pointedBar);
    };
    const highlight = (pane: Pane): Highlight => (numbers ? withNumbers(lit(pane), pane, numbers) : lit(pane));
    return panes.map((pane, at) => ({
      title: shortened(pane.title, 80),
      picture: pane.picture,
      texts: item(texts, at),
      layout: item(arrangement.layouts, at),
      highlight: highlight(pane),
      marks: isPlain || this.session.isPlaying ? undefined : scene.marks,
      groups: pane.parts?.groups,
    }));
  }

  #panes(staged: Staged): TemplateResult {
    const { isStacked, share } = staged.arrangement;
    const resize = (to: number | undefined): void => {
      this.#share = to;
      this.requestUpdate();
    };
    const line = splitter({
      name: "Between the graphs",
      isStacked,
      share,
      onMove: (offset, length) => resize(clamp(offset / length, LEAST_SHARE, 1 - LEAST_SHARE)),
      onReset: () => resize(undefined),
    });
    return html`<div class="panes ${isStacked ? "stacked" : ""}">
      ${this.#pane(staged, 0, share)}${staged.panes.length > 1 ? html`${line}${this.#pane(staged, 1, 1 - share)}` : nothing}
    </div>`;
  }

  #pane(staged: Staged, at: number, share: number): TemplateResult {
    const [drawing, controls] = [item(this.#shown, at), this.#controls(staged, at)];
    // For print.css.
    const ink = boxOf(drawing);
    const [width, height] = extentOf(ink);
    const bounds = { "--ink-left": ink.left, "--ink-top": ink.top, "--ink-width": width, "--ink-height": height };
    return html`<figure class="pane" style=${styled({ "--share": 100 * share, ...bounds })}>
      ${heading(item(staged.panes, at), controls)}
      ${
        controls.text.isOn
          ? html`<div class="transcript" tabindex="0" role="group" aria-label="${drawing.title} as text">${transcript(drawing)}</div>`
          : html`<sojourn-graph .shown=${this.#graph(staged, at)}></sojourn-graph>`
      }
    </figure>`;
  }

  #graph({ scene, panes, arrangement, framings }: Staged, at: number): GraphProperties {
    const [{ session }, pane, drawing] = [this, item(panes, at), item(this.#shown, at)];
    const [{ picture, layout }, isCurrent] = [drawing, scene.subject.text === session.text];
    return {
      drawing,
      pointed: statesAt(picture, isCurrent ? session.pointedOffset : undefined),
      scales: [this.#unit, this.#unit * arrangement.zoom],
      framing: `${this.#resets} ${framings[at]}`,
      moment: scene,
      placeOf: (node) => {
        // The layout may lag behind a key that is held down.
        const placed = placedGraph(session.places, nameOf(pane));
        return (same(placed?.pane, layout.pane) && pinsFor(picture, placed)[node]) || item(layout.nodes, node).at;
      },
      onPick: (node) => this.veiled || scene !== session.scene || pickState(session, pane, node),
      onPickEdge: (edge) => this.veiled || scene !== session.scene || pickArrow(session, pane, edge),
      onPoint: (node) => {
        const pointedPlaces = (isCurrent && node?.state?.places) || [];
        if (String(pointedPlaces) !== String(session.pointedPlaces)) session.update({ pointedPlaces });
      },
      onMove: (node, to) =>
        session.update({ places: withMove(session.places, nameOf(pane), picture, layout, [node, to]) }),
    };
  }

  #controls({ scene, panes }: Staged, at: number): Controls {
    const [{ session }, pane] = [this, item(panes, at)];
    const position = scene.panes.indexOf(pane);
    const reset = (): void => {
      this.#resets++;
      session.update({ places: without(session.places, nameOf(pane)) });
    };
    const asComponents = replaced(session.focus.asComponents, pane.side, !pane.parts);
    // In a walk the components stand beside the product, and the product's pane has the button.
    const hasChoice = pane.size.components > 1 && scene.sheet.kind !== "minimise" && position === pane.side;
    const { asText } = session.focus;
    const flipped = asText.includes(position) ? asText.filter((other) => other !== position) : [...asText, position];
    return {
      reset: placedGraph(session.places, nameOf(pane)) && reset,
      components: hasChoice
        ? { isOn: pane.parts !== undefined, flip: () => session.look({ asComponents }) }
        : undefined,
      text: {
        isOn: asText.includes(position),
        flip: () => session.update({ focus: { ...session.focus, asText: flipped } }),
      },
      wholeWindow: {
        isOn: this.#whole !== undefined,
        flip: () => this.#setWhole(this.#whole === undefined ? position : undefined),
      },
    };
  }

  #setWhole(position: number | undefined): void {
    [this.#returnsTo, this.#whole] = [this.#whole, position];
    this.requestUpdate();
  }
}

define("sojourn-stage", Stage);
