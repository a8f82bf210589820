// The core's sentences, which come in pieces: words, names and numbers. A rounded number gives the exact one on a click.

import { html, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Numeral, Piece, Prose } from "../generated/sojourn";
import { fractionText, type Numerals, plainText, written } from "./numerals";
import { typeset } from "./typeset";

function rounded(short: string, exact: string): unknown {
  const flip = ({ currentTarget }: Event): void => {
    const button = currentTarget as HTMLElement;
    const isOpen = button.ariaExpanded !== "true";
    [button.ariaExpanded, button.textContent] = [String(isOpen), isOpen ? exact : short];
  };
  const button = html`<button class="rounded" title="Rounded. Click for the exact value" aria-expanded="false" .textContent=${short} @click=${flip}></button>`;
  return keyed(short + exact, button);
}

/** A number by itself. */
export function readable(numeral: Numeral, numerals: Numerals): unknown {
  const brief = numerals.brief(numeral);
  return brief.startsWith("≈") ? rounded(brief, plainText(numeral)) : typeset(written(brief, numeral));
}

function textOf(piece: Piece, numerals: Numerals): string {
  if ("words" in piece) return piece.words;
  if ("name" in piece) return piece.name;
  if ("state" in piece) return numerals.within(piece.state);
  if ("number" in piece) return numerals.inSentence(piece.number);
  // The value of a rational function alone would be a false reason, since the sentence is about other values too.
  const text = numerals.formula(piece.function);
  return text.startsWith("≈") ? `… (a long formula, here ${text})` : text;
}

/** For a button, which can hold no other. */
export function saidOnButton(prose: Prose, numerals: Numerals): TemplateResult {
  const show = (piece: Piece): unknown => {
    const text = textOf(piece, numerals);
    if ("function" in piece) return text.includes("≈") ? text : typeset(written(text, piece.function));
    return "name" in piece || "state" in piece ? html`<code>${text}</code>` : text;
  };
  return html`${prose.map(show)}`;
}

export function said(prose: Prose, numerals: Numerals): TemplateResult {
  const show = (piece: Piece): unknown => {
    const text = textOf(piece, numerals);
    const exact = "number" in piece ? fractionText(piece.number.exact) : "function" in piece && piece.function.function;
    return exact && /^[≈…]/.test(text) ? rounded(text, exact) : saidOnButton([piece], numerals);
  };
  return html`${prose.map(show)}`;
}

export function plainly(prose: Prose, numerals: Numerals): string {
  return prose.map((piece) => textOf(piece, numerals)).join("");
}
