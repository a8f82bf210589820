// The core's sentences, which come in pieces: words, names and numbers.

import { html, type TemplateResult } from "lit";
import type { Piece, Prose } from "../generated/sojourn";
import { typeset } from "./formula";
import { type Numerals, written } from "./numerals";

function textOf(piece: Piece, numerals: Numerals): string {
  if ("words" in piece) return piece.words;
  if ("name" in piece) return piece.name;
  if ("formula" in piece) return numerals.full(piece.formula);
  return "state" in piece ? numerals.within(piece.state) : numerals.inSentence(piece.number);
}

export function said(prose: Prose, numerals: Numerals): TemplateResult {
  const show = (piece: Piece): TemplateResult | string => {
    const text = textOf(piece, numerals);
    if ("formula" in piece) return typeset(written(text, piece.formula));
    return "name" in piece || "state" in piece ? html`<code>${text}</code>` : text;
  };
  return html`${prose.map(show)}`;
}

export function plainly(prose: Prose, numerals: Numerals): string {
  return prose.map((piece) => textOf(piece, numerals)).join("");
}
