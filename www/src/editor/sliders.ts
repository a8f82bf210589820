// A slider for each constant that is written as a plain number.

import { html, nothing, type TemplateResult } from "lit";
import { fieldValue } from "../common/element";
import { shortened } from "../common/text";
import type { Session } from "../session/session";
import { positionOf, type Scale, scaleFor, valueAt } from "./scale";

interface Literal {
  name: string;
  value: string;
  probability: boolean;
  start: number;
  end: number;
}

export class Sliders {
  /** A scale lasts while its constant stays on it, and is a probability or none as before. */
  readonly #scales = new Map<string, [Scale, boolean]>();
  /** The literals of this text. A slider may move again before the engine has read what it wrote. */
  #known: { text: string; literals: Literal[] } = { text: "", literals: [] };

  render(session: Session): TemplateResult | typeof nothing {
    const { menu, text } = session;
    if (!menu) {
      this.#scales.clear();
      this.#known = { text: "", literals: [] };
    } else if (menu.text === text) {
      const literals = menu.outline.constants.flatMap(({ literal, ...constant }) =>
        literal ? [{ ...constant, ...literal }] : [],
      );
      this.#known = { text, literals };
    }
    if (this.#known.literals.length === 0) return nothing;
    return html`<div class="sliders">${this.#known.literals.map((literal) => this.#slider(session, literal))}</div>`;
  }

  #slider(session: Session, { name, value, probability, start, end }: Literal): TemplateResult {
    const [written, earlier] = [this.#known.text.slice(start, end), this.#scales.get(name)];
    const fresh = scaleFor(value, written, probability);
    const isKept = earlier?.[1] === probability && earlier[0].isDecimal === fresh.isDecimal;
    const scale = isKept && positionOf(value, earlier[0]) !== undefined ? earlier[0] : fresh;
    this.#scales.set(name, [scale, probability]);
    const shown = scale.isDecimal ? written : value;
    return html`<label>
      <code>${shortened(name, 16)}</code>
      <input type="range" min=${scale.least} max=${scale.most} .value=${String(positionOf(value, scale))}
        aria-valuetext=${shown} @input=${(event: Event) => this.#set(session, name, valueAt(Number(fieldValue(event)), scale))} />
      <code aria-hidden="true">${shortened(shown, 12)}</code>
    </label>`;
  }

  #set(session: Session, name: string, [value, written]: [string, string]): void {
    const { text, literals } = this.#known;
    const moved = literals.find((literal) => literal.name === name);
    if (!moved || text !== session.text) return;
    const growth = written.length - (moved.end - moved.start);
    const shifted = (offset: number): number => (offset >= moved.end ? offset + growth : offset);
    this.#known = {
      text: text.slice(0, moved.start) + written + text.slice(moved.end),
      literals: literals.map((each) => ({
        ...each,
        value: each === moved ? value : each.value,
        start: shifted(each.start),
        end: shifted(each.end),
      })),
    };
    session.edit(this.#known.text);
  }
}
