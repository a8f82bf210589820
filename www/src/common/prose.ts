// The core's sentences, which come in pieces: words, names and numbers.

import { html, type TemplateResult } from "lit";
import type { Piece, Prose } from "../generated/sojourn";
import { typeset, type Written } from "./formula";
import { formulaIn } from "./fraction";
import { type Numerals, written } from "./numerals";
import { shortened } from "./text";

function textOf(piece: Piece, numerals: Numerals): string {
  if ("words" in piece) return piece.words;
  if ("name" in piece) return piece.name;
  if ("formula" in piece) return numerals.full(piece.formula);
  return "state" in piece ? numerals.within(piece.state) : numerals.inSentence(piece.number);
}

/** The value of a formula alone would be a false reason, since the sentence is about other values too. */
function formula(shown: Written, numeral: string): TemplateResult | string {
  if (shown.isFormula) return typeset(shown);
  return html`<span title=${shortened(formulaIn(numeral) ?? "", 1000)}>… (a long formula, here ${shown.text})</span>`;
}

export function said(prose: Prose, numerals: Numerals): TemplateResult {
  const show = (piece: Piece): TemplateResult | string => {
    const text = textOf(piece, numerals);
    if ("formula" in piece) return formula(written(text, piece.formula), piece.formula);
    return "name" in piece || "state" in piece ? html`<code>${text}</code>` : text;
  };
  return html`${prose.map(show)}`;
}

export function plainly(prose: Prose, numerals: Numerals): string {
  return prose.map((piece) => textOf(piece, numerals)).join("");
}
