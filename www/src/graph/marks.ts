// Each class has a letter and a colour, given out in the order in which classes appear.

import { html, nothing, type TemplateResult } from "lit";

/** Classes, each with a probability. */
export type Mixture = [number, string][];

export interface Mark {
  letter: string;
  /** A CSS class. */
  colour: string;
}

const COLOURS = 10;

export class Marks {
  readonly #order = new Map<number, number>();

  /** Classes of single states come first. */
  constructor(mixtures: Mixture[]) {
    for (const [id] of mixtures.filter(({ length }) => length === 1).flat()) this.rank(id);
  }

  rank(id: number): number {
    const rank = this.#order.get(id) ?? this.#order.size;
    this.#order.set(id, rank);
    return rank;
  }

  of(id: number): Mark {
    const rank = this.rank(id);
    const letter = String.fromCharCode(65 + (rank % 26)) + (rank < 26 ? "" : Math.floor(rank / 26));
    return { letter, colour: `colour-${rank % COLOURS}` };
  }

  /** "class A", or "1/3 of class A and 2/3 of class B". */
  describe(mixture: Mixture): string {
    const share = (probability: string): string => (probability === "1" ? "" : `${probability} of `);
    return mixture.map(([id, probability]) => `${share(probability)}class ${this.of(id).letter}`).join(" and ");
  }

  /** The marks of a state, to stand in running text. */
  chips(mixture: Mixture): TemplateResult | typeof nothing {
    if (mixture.length === 0) return nothing;
    const chips = mixture.slice(0, 6).map(([id]) => this.of(id));
    return html`<span class="chips" role="img" aria-label=${this.describe(mixture)} title=${this.describe(mixture)}
      >${chips.map(({ letter, colour }) => html`<span class="chip ${colour}">${letter}</span>`)}</span
    >`;
  }
}
