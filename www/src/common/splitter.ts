// The line between two panes, which can be dragged, moved by the arrow keys, and put back by Enter or a double click.

import { html, type TemplateResult } from "lit";

export interface Splitter {
  name: string;
  /** Whether the panes lie above each other. */
  isStacked: boolean;
  /** The share of its parent that lies before it, for a screen reader. */
  share: number;
  /** Is told the new distance from the start of its parent, and the parent's length, in pixels. */
  onMove: (offset: number, length: number) => void;
  onReset: () => void;
}

const KEY_STEP = 24;

export function splitter({ name, isStacked, share, onMove, onReset }: Splitter): TemplateResult {
  const moveTo = (line: HTMLElement, position: number): void => {
    const parent = line.parentElement as HTMLElement;
    const { left, top, width, height } = parent.getBoundingClientRect();
    // A slide show scales its slides.
    const scale = Math.round(width) / parent.offsetWidth;
    onMove((position - (isStacked ? top : left)) / scale, (isStacked ? height : width) / scale);
  };
  const grab = (event: PointerEvent): void => {
    event.preventDefault();
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  };
  const drag = (event: PointerEvent): void => {
    const line = event.currentTarget as HTMLElement;
    if (line.hasPointerCapture(event.pointerId)) moveTo(line, isStacked ? event.clientY : event.clientX);
  };
  const press = (event: KeyboardEvent): void => {
    const line = event.currentTarget as HTMLElement;
    const way = (isStacked ? ["ArrowUp", "ArrowDown"] : ["ArrowLeft", "ArrowRight"]).indexOf(event.key);
    const { left, top } = line.getBoundingClientRect();
    if (way >= 0) moveTo(line, (isStacked ? top : left) + (2 * way - 1) * KEY_STEP);
    else if (event.key === "Enter") onReset();
    else return;
    event.preventDefault();
  };
  return html`<div class="splitter" role="separator" tabindex="0" aria-label=${name}
    aria-orientation=${isStacked ? "horizontal" : "vertical"} aria-valuenow=${Math.round(100 * share)}
    @pointerdown=${grab} @pointermove=${drag} @keydown=${press} @dblclick=${onReset}></div>`;
}
