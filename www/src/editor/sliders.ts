// A slider for each constant that is written as a plain number.

import { html, nothing, type TemplateResult } from "lit";
import { fieldValue } from "../common/element";
import { shortened } from "../common/text";
import type { Session } from "../session/session";
import { positionOf, type Scale, scaleFor, valueAt } from "./scale";

const MOST_SLIDERS = 12;

interface Literal {
  name: string;
  value: string;
  start: number;
  end: number;
}

export class Sliders {
  /** A scale lasts while its constant stays on it. */
  readonly #scales = new Map<string, Scale>();
  /** The literals of this text. A slider may move again before the engine has read what it wrote. */
  #known: { text: string; literals: Literal[] } = { text: "", literals: [] };

  render(session: Session): TemplateResult | typeof nothing {
    const { menu, text } = session;
    if (!menu) {
      this.#scales.clear();
      this.#known = { text: "", literals: [] };
    } else if (menu.text === text) {
      const literals = menu.outline.constants.flatMap(({ name, value, literal }) =>
        literal ? [{ name, value, ...literal }] : [],
      );
      this.#known = { text, literals: literals.slice(0, MOST_SLIDERS) };
    }
    if (this.#known.literals.length === 0) return nothing;
    return html`<div class="sliders">${this.#known.literals.map((literal) => this.#slider(session, literal))}</div>`;
  }

  #slider(session: Session, { name, value }: Literal): TemplateResult {
    const earlier = this.#scales.get(name);
    const scale = earlier && positionOf(value, earlier) !== undefined ? earlier : scaleFor(value);
    this.#scales.set(name, scale);
    return html`<label>
      <code>${shortened(name, 16)}</code>
      <input type="range" min=${scale.least} max=${scale.most} .value=${String(positionOf(value, scale))}
        aria-valuetext=${value} @input=${(event: Event) => this.#set(session, name, valueAt(Number(fieldValue(event)), scale))} />
      <code aria-hidden="true">${shortened(value, 12)}</code>
    </label>`;
  }

  #set(session: Session, name: string, value: string): void {
    const { text, literals } = this.#known;
    const moved = literals.find((literal) => literal.name === name);
    if (!moved || text !== session.text) return;
    const growth = value.length - (moved.end - moved.start);
    const shifted = (offset: number): number => (offset >= moved.end ? offset + growth : offset);
    this.#known = {
      text: text.slice(0, moved.start) + value + text.slice(moved.end),
      literals: literals.map((each) => ({
        name: each.name,
        value: each === moved ? value : each.value,
        start: shifted(each.start),
        end: shifted(each.end),
      })),
    };
    session.edit(this.#known.text);
  }
}
