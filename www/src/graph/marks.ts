// Each class has a letter and a colour, given out in the order in which classes appear.

import { html, nothing, type TemplateResult } from "lit";
import type { MixtureView } from "../generated/sojourn";

export interface Mark {
  /** Its position in the order of appearance. */
  rank: number;
  letter: string;
  /** A CSS class. */
  colour: string;
}

const COLOURS = 10;
/** Greek, since processes tend to be called A and B. Letters that stand for steps or rates are left out. */
const LETTERS = "αβγδεζηθκξπρσφψω";

export class Marks {
  readonly #order = new Map<number, number>();

  /** Classes of single states come first. */
  constructor(mixtures: MixtureView[]) {
    for (const [id] of mixtures.filter(({ length }) => length === 1).flat()) this.of(id);
  }

  of(id: number): Mark {
    const rank = this.#order.get(id) ?? this.#order.size;
    this.#order.set(id, rank);
    const letter = LETTERS.charAt(rank % LETTERS.length) + (Math.floor(rank / LETTERS.length) || "");
    return { rank, letter, colour: `colour-${rank % COLOURS}` };
  }

  /** "class α", or "1/3 of class α and 2/3 of class β". */
  describe(mixture: MixtureView): string {
    const share = (probability: string): string => (probability === "1" ? "" : `${probability} of `);
    return mixture.map(([id, probability]) => `${share(probability)}class ${this.of(id).letter}`).join(" and ");
  }

  /** The marks of a state, to stand in running text. */
  chips(mixture: MixtureView): TemplateResult | typeof nothing {
    if (mixture.length === 0) return nothing;
    const chips = mixture.slice(0, 6).map(([id]) => this.of(id));
    return html`<span class="chips" role="img" aria-label=${this.describe(mixture)} title=${this.describe(mixture)}
      >${chips.map(({ letter, colour }) => html`<span class="chip ${colour}">${letter}</span>`)}</span
    >`;
  }
}
