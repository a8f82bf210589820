// <sojourn-graph>: a drawing that can be panned and zoomed, and whose nodes can be picked and moved.

import { type D3DragEvent, drag } from "d3-drag";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { define, isSecondClick, LIVE, SizedElement, styled } from "../common/element";
import { item } from "../common/lists";
import type { PictureEdge, PictureNode } from "../generated/sojourn";
import { clamp, distance, type Extent, grown, holds, type Point, shifted } from "../layout/geometry";
import { RADIUS } from "../layout/job";
import { type Camera, following, including, opening, seenBy, showingAll, surroundings } from "./camera";
import { type Drawing, draw } from "./drawing";
import { ARROWS, neighbour } from "./keys";
import { minimap } from "./minimap";

export interface GraphProperties {
  drawing: Drawing;
  pointed: Set<string>;
  /** The least scale at which its texts can be read, and the one that it was laid out for. */
  scales: [number, number];
  /** The view starts afresh when `framing` changes, and goes to the highlight when `moment` does. */
  framing: string;
  moment: unknown;
  /** Where the reader last put the node at a position, or else where it is. */
  placeOf: (node: number) => Point;
  onPick: (node: PictureNode) => void;
  onPickEdge: (edge: PictureEdge) => void;
  onPoint: (node: PictureNode | undefined) => void;
  /** Is told the position of a node, and its new centre. */
  onMove: (node: number, to: Point) => void;
}

/** A pointer that moves by fewer pixels has clicked. */
const CLICK_DISTANCE = 4;
const KEY_STEP = 10;

/** The node under a drag, and where the pointer came down. */
interface Grip {
  node: number;
  x: number;
  y: number;
  from: Point;
  hasMoved: boolean;
}

/** The wheel and a single finger belong to the page if it scrolls, and always in an embed. */
function mayZoom(this: SVGSVGElement, event: Event): boolean {
  const page = document.documentElement;
  const isGuest = (this.getRootNode() !== document || page.scrollHeight > page.clientHeight) && !this.closest("dialog");
  if (event instanceof WheelEvent) return event.ctrlKey || event.metaKey || !isGuest;
  return event instanceof MouseEvent ? event.button === 0 : (event as TouchEvent).touches.length > 1 || !isGuest;
}

export class GraphView extends SizedElement {
  static override properties = { shown: LIVE };
  declare shown: GraphProperties;

  readonly #zoom = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.02, 8])
    .clickDistance(CLICK_DISTANCE)
    .filter(mayZoom)
    .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.#transform = transform;
      this.requestUpdate();
    });
  readonly #drag = drag<SVGSVGElement, unknown, Grip | undefined>()
    .container(function () {
      return this;
    })
    .clickDistance(CLICK_DISTANCE)
    .subject(({ sourceEvent, x, y }) => this.#grip(sourceEvent, x, y))
    .on("drag", (event: D3DragEvent<SVGSVGElement, unknown, Grip>) => this.#onDrag(event));
  #transform = zoomIdentity;
  #pane: Extent = [0, 0];
  #seen: Partial<Pick<GraphProperties, "framing" | "moment">> = {};
  #focused: string | undefined;

  get #camera(): Camera {
    return { centre: this.#transform.invert([this.#pane[0] / 2, this.#pane[1] / 2]), scale: this.#transform.k };
  }

  set #camera({ centre: [x, y], scale }: Camera) {
    const transform = zoomIdentity
      .translate(this.#pane[0] / 2, this.#pane[1] / 2)
      .scale(scale)
      .translate(-x, -y);
    this.#canvas().call(this.#zoom.transform, transform);
  }

  protected override resized(): void {
    this.#pane = [this.clientWidth, this.clientHeight];
    this.#seen = {};
    this.requestUpdate();
  }

  protected override render(): TemplateResult {
    const { drawing, pointed, scales, onPick, onPickEdge, onPoint } = this.shown;
    const { picture, layout, highlight, title } = drawing;
    const states = picture.nodes.filter(({ state }) => state).map(({ id }) => id);
    const focused = [this.#focused, ...highlight.selected, states[0]].find((id) => id && states.includes(id));
    const nodeAt = (event: Event): PictureNode | undefined => picture.nodes[this.#positionAt(event)];
    const pick = (event: Event): void => {
      const node = nodeAt(event);
      const edge = picture.edges[Number((event.target as Element).closest<SVGElement>("[data-edge]")?.dataset.edge)];
      // The first click of the two may have made a move, and the second would make another.
      if (isSecondClick(event)) return;
      if (node?.state) onPick(node);
      else if (edge) onPickEdge(edge);
    };
    const tool = (name: string, sign: string, action: () => void): TemplateResult =>
      html`<button class="quiet" title=${name} aria-label="${name}: ${title}" @click=${action}>${sign}</button>`;
    const zoomBy = (factor: number) => (): void => void this.#canvas().call(this.#zoom.scaleBy, factor);
    const look = (camera: Camera): void => {
      this.#camera = camera;
    };
    const seen = seenBy(this.#camera, this.#pane);
    const isPartial = this.#seen.framing !== undefined && !holds(grown(seen, 1), layout.box);
    // With a view box, print.css can scale the drawing. A graph that its page hides has not been measured.
    const frame = this.#pane.includes(0) ? layout.pane : this.#pane;
    return html`<svg
        class="canvas"
        viewBox="0 0 ${frame.join(" ")}"
        style=${styled({ "--frame-width": frame[0] })}
        role="group"
        aria-label="States of ${title}. Arrow keys go from state to state, and with Shift move one. Enter selects."
        @click=${pick}
        @keydown=${(event: KeyboardEvent) => this.#onKey(event, pick)}
        @pointerover=${(event: Event) => onPoint(nodeAt(event))}
        @pointerleave=${() => onPoint(undefined)}
        @focusin=${{ handleEvent: (event: Event) => onPoint(nodeAt(event)) }}
        @focusout=${() => onPoint(undefined)}
      >
        <g class="viewport" transform=${this.#transform.toString()}>
          ${guard([drawing, focused, String([...pointed])], () => draw(drawing, { focused, pointed }))}
        </g>
      </svg>
      ${isPartial ? minimap(drawing, seen, this.#transform.k, (centre) => look({ ...this.#camera, centre })) : nothing}
      <span class="zoom">
        ${tool("Zoom out", "−", zoomBy(0.75))}${tool("Zoom in", "+", zoomBy(4 / 3))}
        ${tool("Fit", "Fit", () => look(showingAll(layout, this.#pane, scales[1])))}
      </span>`;
  }

  protected override firstUpdated(): void {
    this.#pane = [this.clientWidth, this.clientHeight];
    // The drag comes first, so that it keeps a pointer on a node from panning.
    this.#canvas().call(this.#drag).call(this.#zoom).on("dblclick.zoom", null);
  }

  protected override updated(): void {
    const [{ drawing, scales, framing, moment }, seen] = [this.shown, this.#seen];
    if (this.#pane.includes(0) || (seen.framing === framing && seen.moment === moment)) return;
    this.#seen = { framing, moment };
    const camera = seen.framing === framing ? this.#camera : opening(drawing.layout, this.#pane, scales);
    this.#camera = following(camera, this.#pane, drawing);
  }

  #canvas() {
    return select(this.querySelector(".canvas") as SVGSVGElement);
  }

  /** The position of the node that an event is on, or -1. */
  #positionAt({ target }: Event): number {
    const id = (target as Element).closest<SVGElement>("[data-node]")?.dataset.node;
    return this.shown.drawing.picture.nodes.findIndex((node) => node.id === id);
  }

  #grip(event: Event, x: number, y: number): Grip | undefined {
    const node = this.#positionAt(event);
    return node < 0 ? undefined : { node, x, y, from: item(this.shown.drawing.layout.nodes, node).at, hasMoved: false };
  }

  #onDrag({ subject: grip, x, y }: D3DragEvent<SVGSVGElement, unknown, Grip>): void {
    grip.hasMoved ||= distance([x, y], [grip.x, grip.y]) > CLICK_DISTANCE;
    if (grip.hasMoved) this.#move(grip.node, shifted(grip.from, [x - grip.x, y - grip.y], 1 / this.#transform.k));
  }

  /** A node cannot be put out of sight. */
  #move(node: number, [x, y]: Point): void {
    const { left, top, right, bottom } = grown(seenBy(this.#camera, this.#pane), -RADIUS.state - 5);
    this.shown.onMove(node, [clamp(x, left, right), clamp(y, top, bottom)]);
  }

  #onKey(event: KeyboardEvent, pick: (event: Event) => void): void {
    const [from, way] = [this.#positionAt(event), ARROWS[event.key]];
    if (from < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter" || event.key === " ") pick(event);
    else if (!way) return;
    else if (event.shiftKey) this.#move(from, shifted(this.shown.placeOf(from), way, KEY_STEP));
    else this.#focus(neighbour(this.shown.drawing, from, way) ?? from);
    event.preventDefault();
  }

  #focus(node: number): void {
    const { picture, layout } = this.shown.drawing;
    this.#focused = item(picture.nodes, node).id;
    this.querySelector<SVGElement>(`[data-node="${this.#focused}"]`)?.focus({ preventScroll: true });
    this.#camera = including(this.#camera, this.#pane, surroundings(layout, node));
  }
}

define("sojourn-graph", GraphView);
