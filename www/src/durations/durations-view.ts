// <sojourn-durations>: the duration chart at the size of its room, and what the reader does with it.

import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { define, PlainElement } from "../common/element";
import { plainText } from "../common/numerals";
import { both, SIDES, type Side } from "../common/sides";
import { wholeWindowButton } from "../common/whole-window";
import type { ChartView, Numeral } from "../generated/sojourn";
import type { Extent } from "../layout/geometry";
import type { Scene } from "../session/scene";
import { type Chart, chartOf } from "./chart";
import { drawChart } from "./chart-image";
import { canMagnify, type Excerpt, hidesParting, magnifiedOf, type Pointed, type Slot, wholeOf } from "./slots";
import { type Charted, meanText, notes, readings, spoken } from "./words";

/** The chart counts in the pixels of type of this size. In larger type it is enlarged, as graphs are. */
const SMALLEST_EM = 15;
/** For an element that its page hides, as on a later slide. */
const HIDDEN_SIZE: Extent = [560, 220];
/** The widths of its buttons, in those pixels. */
const BUTTONS = { magnify: 72, whole: 30, close: 56 };
const LONGEST_TITLE = 24;

export class DurationsView extends PlainElement {
  static override properties = {
    scene: { attribute: false },
    chart: { attribute: false },
    onPoint: { attribute: false },
  };
  declare scene: Scene;
  declare chart: ChartView;
  declare onPoint: (pointed: Pointed) => void;

  #excerpt: Excerpt = { slots: [], range: [0, 1], top: 1, isMagnified: false };
  /** The slot under the pointer or the keyboard, and the one that was clicked. */
  #pointed: Slot | undefined;
  #chosen: Slot | undefined;
  #places: number[] = [];
  #hasWindow = false;
  #returnsFocus = false;
  #room: HTMLElement | undefined;
  readonly #resizes = new ResizeObserver(() => this.requestUpdate());

  readonly #watch = (room: Element | undefined): void => {
    this.#resizes.disconnect();
    this.#room = room as HTMLElement | undefined;
    if (room) this.#resizes.observe(room);
  };

  get #charted(): Charted {
    const { marks, numerals, subject } = this.scene;
    const isFit = subject.pair[0] !== subject.pair[1] && subject.pair.every((title) => title.length <= LONGEST_TITLE);
    return {
      chart: this.chart,
      marks,
      numerals,
      titles: both((side) => (isFit ? subject.pair[side] : side ? "Right" : "Left")),
    };
  }

  /** The chart as it is on show, at another size. */
  chartAt(size: Extent): Chart {
    return chartOf(this.#charted, this.#excerpt, size, this.#chosen);
  }

  protected override willUpdate(changes: PropertyValues): void {
    if (!changes.has("chart")) return;
    this.#excerpt = hidesParting(this.chart) ? magnifiedOf(this.chart) : wholeOf(this.chart);
    [this.#pointed, this.#chosen] = [undefined, undefined];
  }

  protected override render(): TemplateResult {
    if (!this.#hasWindow) return this.#content();
    return html`<dialog class="whole-window" aria-label="Duration chart" @close=${() => this.#giveWindow(false)}>${this.#content()}</dialog>`;
  }

  protected override firstUpdated(): void {
    this.requestUpdate();
  }

  protected override updated(): void {
    const dialog = this.querySelector("dialog");
    if (dialog && !dialog.open) dialog.showModal();
    if (this.#returnsFocus) this.querySelector<HTMLElement>(".whole")?.focus();
    this.#returnsFocus = false;
  }

  #giveWindow(hasWindow: boolean): void {
    [this.#hasWindow, this.#returnsFocus] = [hasWindow, !hasWindow];
    this.requestUpdate();
  }

  #point(pointed: Slot | undefined, chosen: Slot | undefined): void {
    if (pointed === this.#pointed && chosen === this.#chosen) return;
    [this.#pointed, this.#chosen] = [pointed, chosen];
    const slot = pointed ?? chosen;
    this.onPoint(slot && (slot.column ?? "bin"));
    this.requestUpdate();
  }

  #size(): Extent {
    const room = this.#room;
    if (!room?.clientWidth) return HIDDEN_SIZE;
    const unit = Math.max(1, Number.parseFloat(getComputedStyle(room).fontSize) / SMALLEST_EM);
    return [room.clientWidth / unit, room.clientHeight / unit];
  }

  #slotAt({ clientX, clientY, currentTarget }: MouseEvent): Slot | undefined {
    const { x } = new DOMPoint(clientX, clientY).matrixTransform(
      (currentTarget as SVGSVGElement).getScreenCTM()?.inverse(),
    );
    const distances = this.#places.map((place) => Math.abs(place - x));
    return this.#excerpt.slots[distances.indexOf(Math.min(...distances))];
  }

  #toggle(slot: Slot | undefined): void {
    this.#point(this.#pointed && slot, slot === this.#chosen ? undefined : slot);
  }

  /** Where the keyboard starts. */
  #current(): Slot | undefined {
    const { slots } = this.#excerpt;
    return this.#pointed ?? this.#chosen ?? slots.find(({ column }) => column?.parting) ?? slots[0];
  }

  #onKey(event: KeyboardEvent): void {
    const [{ slots }, current] = [this.#excerpt, this.#current()];
    const at = current ? slots.indexOf(current) : 0;
    const to = {
      ArrowLeft: at - 1,
      ArrowDown: at - 1,
      ArrowRight: at + 1,
      ArrowUp: at + 1,
      Home: 0,
      End: slots.length - 1,
    }[event.key];
    if (to !== undefined) this.#point(slots[to] ?? current, this.#chosen && (slots[to] ?? current));
    else if (event.key === "Enter" || event.key === " ") this.#toggle(current);
    else return;
    event.preventDefault();
  }

  #content(): TemplateResult {
    const [charted, excerpt, size, current] = [this.#charted, this.#excerpt, this.#size(), this.#current()];
    const hasChoice = canMagnify(this.chart);
    const corner = (hasChoice ? BUTTONS.magnify : 0) + (this.#hasWindow ? BUTTONS.close : BUTTONS.whole);
    const chart = chartOf(charted, excerpt, size, this.#pointed ?? this.#chosen, corner);
    this.#places = chart.places;
    const magnify = (): void => {
      this.#excerpt = excerpt.isMagnified ? wholeOf(this.chart) : magnifiedOf(this.chart);
      this.#point(undefined, undefined);
      this.requestUpdate();
    };
    const ofSide = (side: Side): string =>
      `${charted.titles[side]} ${spoken((current && readings(charted, excerpt, current, side)[0]) ?? [])}.`;
    const means = SIDES.flatMap((side) => {
      const mean = this.chart.means[side];
      return mean ? `${charted.titles[side]} has the ${meanText(mean, charted.numerals).text}.` : [];
    });
    return html`<div class="chart" ${ref(this.#watch)}>
        <svg viewBox="0 0 ${size[0]} ${size[1]}" tabindex="0" role="slider" aria-label="Duration chart"
          aria-description=${[...means, ...notes(charted, excerpt)].join(" ")}
          aria-valuemin="1" aria-valuemax=${excerpt.slots.length} aria-valuenow=${current ? excerpt.slots.indexOf(current) + 1 : 1}
          aria-valuetext="${current?.column?.parting ? "The sides part here. " : ""}${SIDES.map(ofSide).join(" ")}"
          @pointermove=${(event: PointerEvent) => event.pointerType === "mouse" && this.#point(this.#slotAt(event), this.#chosen)}
          @pointerleave=${() => this.#point(undefined, this.#chosen)} @click=${(event: MouseEvent) => this.#toggle(this.#slotAt(event))}
          @focus=${(event: Event) => (event.target as Element).matches(":focus-visible") && this.#point(current, this.#chosen)}
          @blur=${() => this.#point(undefined, this.#chosen)} @keydown=${this.#onKey}>${drawChart(chart)}</svg>
        <span class="tools">
          ${hasChoice ? html`<button class="quiet" aria-pressed=${excerpt.isMagnified} title="Show a few durations exactly, and larger" @click=${magnify}>Magnify</button>` : nothing}
          ${wholeWindowButton("the duration chart", { isOn: this.#hasWindow, flip: () => this.#giveWindow(!this.#hasWindow) })}
        </span>
      </div>
      <div aria-live="polite">${this.#exactly(charted)}</div>`;
  }

  /** The exact numbers behind those that the chart rounds, for the slot that was clicked. */
  #exactly({ titles, numerals }: Charted): TemplateResult | typeof nothing {
    const [slot, { means }] = [this.#chosen, this.chart];
    if (!slot) return nothing;
    const numbers: [string, Numeral | undefined][] = [["The duration", slot.column?.duration]];
    for (const side of SIDES) {
      const [{ probability, segments = [], sum = [] } = {}, title] = [slot.column?.bars[side], titles[side]];
      numbers.push([`Its probability for ${title}`, probability]);
      if (segments.length > 1)
        numbers.push(...segments.map((it): [string, Numeral] => ["Of that, one class's", it.probability]));
      if (sum.length > 1) numbers.push(...sum.map(([delay]): [string, Numeral] => [`A delay of ${title}`, delay]));
    }
    for (const side of SIDES) numbers.push([`The mean of ${titles[side]}`, means[side]?.exact]);
    const items = numbers.flatMap(([what, numeral]) =>
      numeral && numerals.brief(numeral).startsWith("≈")
        ? html`<li>${what}, ${numerals.brief(numeral)}, is ${plainText(numeral)}.</li>`
        : [],
    );
    return items.length > 0
      ? html`<ul class="exactly bare" tabindex="0" aria-label="Exact values">${items}</ul>`
      : nothing;
  }
}

define("sojourn-durations", DurationsView);
