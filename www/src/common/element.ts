// What the page's custom elements have in common.

import { LitElement, type PropertyDeclaration } from "lit";

/** An element without a shadow root, so that the style sheets of the page or of the embed reach into it. */
export class PlainElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** An element that must know its own size. */
export abstract class SizedElement extends PlainElement {
  readonly #resizes = new ResizeObserver(() => this.resized());

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  protected abstract resized(): void;
}

/** A property whose value changes in place. The element renders whenever its parent does. */
export const LIVE: PropertyDeclaration = { attribute: false, hasChanged: () => true };

/** A page may load the embed's script from two addresses. */
export function define(name: string, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}

/** The value of the field that an event comes from. */
export function fieldValue(event: Event): string {
  return (event.target as HTMLInputElement).value;
}
