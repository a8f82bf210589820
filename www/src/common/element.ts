// What the page's custom elements have in common.

import { LitElement, noChange, type PropertyDeclaration } from "lit";
import { type AttributePart, Directive, directive } from "lit/directive.js";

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

export function isSecondClick(event: Event): boolean {
  return event instanceof MouseEvent && event.detail > 1;
}

type Styles = Record<string, string | number | undefined>;

class Styled extends Directive {
  #last: Styles = {};

  render(_: Styles): unknown {
    return noChange;
  }

  override update({ element }: AttributePart, [styles]: [Styles]): unknown {
    for (const name in { ...this.#last, ...styles }) element.style.setProperty(name, String(styles[name] ?? ""));
    this.#last = styles;
    return noChange;
  }
}

/** As Lit's `styleMap`, but it never writes the attribute, which a host's content security policy may forbid. */
export const styled = directive(Styled);
