// The core's sentences, which come in pieces: words, names and numbers.

import { html, type TemplateResult } from "lit";
import type { Numeral, Piece, Prose } from "../generated/sojourn";
import { type Numerals, written } from "./numerals";
import { shortened } from "./text";
import { typeset, type Written } from "./typeset";

function textOf(piece: Piece, numerals: Numerals): string {
  if ("words" in piece) return piece.words;
  if ("name" in piece) return piece.name;
  if ("function" in piece) return numerals.full(piece.function);
  return "state" in piece ? numerals.within(piece.state) : numerals.inSentence(piece.number);
}

/** The value of a rational function alone would be a false reason, since the sentence is about other values too. */
function rationalFunction(shown: Written, numeral: Numeral): TemplateResult | string {
  if (shown.isTypeset) return typeset(shown);
  return html`<span title=${shortened(numeral.function ?? "", 1000)}>… (a long formula, here ${shown.text})</span>`;
}

export function said(prose: Prose, numerals: Numerals): TemplateResult {
  const show = (piece: Piece): TemplateResult | string => {
    const text = textOf(piece, numerals);
    if ("function" in piece) return rationalFunction(written(text, piece.function), piece.function);
    return "name" in piece || "state" in piece ? html`<code>${text}</code>` : text;
  };
  return html`${prose.map(show)}`;
}

export function plainly(prose: Prose, numerals: Numerals): string {
  return prose.map((piece) => textOf(piece, numerals)).join("");
}
