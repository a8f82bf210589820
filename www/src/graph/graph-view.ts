// <sojourn-graph>: a drawing that can be panned, zoomed, pointed at, and walked by keyboard.

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { html, type TemplateResult } from "lit";
import { define, LIVE, SizedElement } from "../common/element";
import type { PictureNode, Point } from "../generated/sojourn";
import { type Drawing, draw } from "./drawing";
import type { Layout } from "./geometry";

export interface GraphProperties {
  drawing: Drawing;
  pointed: Set<string>;
  /** Fitting never enlarges more than this. */
  largestScale: number;
  onPick: (node: PictureNode) => void;
  onPoint: (node: PictureNode | undefined) => void;
}

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The wheel and a single finger belong to the page if it scrolls, and always in an embed. */
function mayZoom(this: SVGSVGElement, event: Event): boolean {
  const page = document.documentElement;
  const isGuest = this.getRootNode() !== document || page.scrollHeight > page.clientHeight;
  if (event instanceof WheelEvent) return event.ctrlKey || event.metaKey || !isGuest;
  return event instanceof MouseEvent ? event.button === 0 : (event as TouchEvent).touches.length > 1 || !isGuest;
}

export class GraphView extends SizedElement {
  static override properties = { shown: LIVE };
  declare shown: GraphProperties;

  readonly #zoom = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.02, 8])
    .clickDistance(4)
    .filter(mayZoom)
    .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
      this.querySelector(".viewport")?.setAttribute("transform", transform.toString()),
    );
  #fitted: [Layout, number] | undefined;
  #focused: string | undefined;

  protected override resized(): void {
    this.fit();
  }

  fit(): void {
    const [canvas, { clientWidth, clientHeight }] = [this.querySelector("svg"), this];
    if (!canvas || !clientWidth || !clientHeight) return;
    const [width, height] = this.shown.drawing.layout.size;
    const scale = Math.min(clientWidth / width, clientHeight / height, this.shown.largestScale);
    const centred = zoomIdentity.translate((clientWidth - scale * width) / 2, (clientHeight - scale * height) / 2);
    select(canvas).call(this.#zoom.transform, centred.scale(scale));
  }

  zoomBy(factor: number): void {
    const canvas = this.querySelector("svg");
    if (canvas) select(canvas).call(this.#zoom.scaleBy, factor);
  }

  protected override render(): TemplateResult {
    const { drawing, pointed, onPick, onPoint } = this.shown;
    const states = drawing.picture.nodes.filter(({ state }) => state).map(({ id }) => id);
    const focused = [this.#focused, ...drawing.highlight.selected, states[0]].find((id) => id && states.includes(id));
    const pick = (event: Event): void => {
      const node = this.#nodeAt(event);
      if (node) onPick(node);
    };
    return html`<svg
      role="group"
      aria-label="States of ${drawing.title}. Arrow keys move, Enter selects."
      @click=${pick}
      @keydown=${(event: KeyboardEvent) => this.#onKey(event, pick)}
      @pointerover=${(event: Event) => onPoint(this.#nodeAt(event))}
      @pointerleave=${() => onPoint(undefined)}
      @focusin=${{ handleEvent: (event: Event) => onPoint(this.#nodeAt(event)) }}
      @focusout=${() => onPoint(undefined)}
    >
      <g class="viewport">${draw(drawing, { focused, pointed })}</g>
    </svg>`;
  }

  protected override firstUpdated(): void {
    const canvas = this.querySelector("svg");
    if (canvas) select(canvas).call(this.#zoom);
  }

  protected override updated(): void {
    const { drawing, largestScale } = this.shown;
    if (this.#fitted?.[0] !== drawing.layout || this.#fitted[1] !== largestScale) this.fit();
    this.#fitted = [drawing.layout, largestScale];
  }

  #nodeAt({ target }: Event): PictureNode | undefined {
    const id = (target as Element).closest<SVGElement>("[data-node]")?.dataset.node;
    return this.shown.drawing.picture.nodes.find((node) => node.id === id);
  }

  #onKey(event: KeyboardEvent, pick: (event: Event) => void): void {
    const [from, direction] = [this.#nodeAt(event), ARROWS[event.key]];
    if (event.key === "Enter" || event.key === " ") pick(event);
    else if (from && direction) this.#focus(this.#neighbour(from, direction) ?? from);
    else return;
    event.preventDefault();
  }

  /** The nearest state in a direction, where straying sideways counts double. */
  #neighbour(from: PictureNode, [dx, dy]: Point): PictureNode | undefined {
    const { picture, layout } = this.shown.drawing;
    const centre = (node: PictureNode): Point => layout.nodes[picture.nodes.indexOf(node)]?.at ?? [0, 0];
    const distance = (node: PictureNode): number => {
      const [x, y] = [centre(node)[0] - centre(from)[0], centre(node)[1] - centre(from)[1]];
      return x * dx + y * dy > 1 ? x * dx + y * dy + 2 * Math.abs(x * dy - y * dx) : Infinity;
    };
    const ahead = picture.nodes.filter((node) => node.state && distance(node) < Infinity);
    return ahead.sort((one, other) => distance(one) - distance(other))[0];
  }

  #focus({ id }: PictureNode): void {
    this.#focused = id;
    this.querySelector<SVGElement>(`[data-node="${id}"]`)?.focus();
    this.requestUpdate();
  }
}

define("sojourn-graph", GraphView);
