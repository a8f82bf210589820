// The core's sentences, which come in pieces: words, names and numbers.

import { html, type TemplateResult } from "lit";
import type { Piece, Prose } from "../generated/sojourn";
import type { Numerals } from "./numerals";

function textOf(piece: Piece, numerals: Numerals): string {
  if ("words" in piece) return piece.words;
  if ("name" in piece) return piece.name;
  return "state" in piece ? numerals.within(piece.state) : numerals.inSentence(piece.number);
}

export function said(prose: Prose, numerals: Numerals): TemplateResult {
  const show = (piece: Piece): TemplateResult | string =>
    "name" in piece || "state" in piece ? html`<code>${textOf(piece, numerals)}</code>` : textOf(piece, numerals);
  return html`${prose.map(show)}`;
}

export function plainly(prose: Prose, numerals: Numerals): string {
  return prose.map((piece) => textOf(piece, numerals)).join("");
}
