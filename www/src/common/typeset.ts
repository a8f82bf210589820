// Typesets the core's rational functions, which come as one line: `(λ + μ)/(λ·μ)`. Only the outermost fractions are stacked.

import { html, type TemplateResult } from "lit";

/** A text that may have rational functions in it. */
export interface Written {
  text: string;
  isTypeset?: boolean;
}

/** Some of a line, or a fraction if it has a part `below`. The parts of a fraction still have their brackets. */
export interface Part {
  above: string;
  below?: string;
}

/** A name of one letter is slanted, as in print. */
export interface Run {
  kind: "plain" | "letter" | "word" | "index";
  text: string;
}

/** Cuts before and after each of these characters that stands in no brackets. */
function cut(text: string, characters: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth === 0 && characters.includes(character)) pieces.push(character, "");
    else pieces.push(`${pieces.pop()}${character}`);
  }
  return pieces.filter(Boolean);
}

/** Whether it needs brackets as a factor. */
export function isSum(text: string): boolean {
  return cut(text, " ").length > 1;
}

/** The opening bracket around all of it, what is inside, and the closing one. */
export function unwrapped(text: string): [string, string, string] {
  const isWrapped = text.startsWith("(") && text.endsWith(")") && cut(text, " ·/").length === 1;
  return isWrapped ? ["(", text.slice(1, -1), ")"] : ["", text, ""];
}

export function partsOf(text: string): Part[] {
  const parts: Part[] = [];
  const addLine = (line: string): void => {
    const last = parts.at(-1);
    if (last && last.below === undefined) last.above += line;
    else if (line) parts.push({ above: line });
  };
  for (const term of cut(text, " ,")) {
    const factors = cut(term, "·/");
    let product = "";
    for (let factor = factors.shift(); factor !== undefined; factor = factors.shift()) {
      if (factor === "/" && product) {
        parts.push({ above: product, below: factors.shift() ?? "" });
        product = "";
      } else if (!product && "·/".includes(factor)) addLine(factor);
      else product += factor;
    }
    addLine(product);
  }
  return parts;
}

/** An index, a word, a letter, or what lies between. `p_loss` has an index, but `fail_rate` is one word. */
const RUN = /(?<=\p{L})_([\p{L}\d_]+)|\p{L}[\p{L}\p{M}\d][\p{L}\p{M}\d_]*|\p{L}|[^\p{L}]+/gu;

export function runsOf(line: string): Run[] {
  return [...line.matchAll(RUN)].map(([text, index]): Run => {
    if (index) return { kind: "index", text: index };
    return { kind: /^\p{L}$/u.test(text) ? "letter" : /^\p{L}/u.test(text) ? "word" : "plain", text };
  });
}

/** What the eye does not need is still there to be copied, and to be read aloud. */
function unsaid(text: string): TemplateResult | string {
  return text && html`<span class="implied">${text}</span>`;
}

function line(text: string): unknown[] {
  return runsOf(text).map(({ kind, text }) => {
    if (kind === "index") return html`${unsaid("_")}<sub>${text}</sub>`;
    return kind === "letter" ? html`<var>${text}</var>` : text;
  });
}

export function typeset({ text, isTypeset }: Written): TemplateResult | string {
  if (!isTypeset) return text;
  const storey = (content: string, after: string): TemplateResult => {
    const [open, inside, close] = unwrapped(content);
    return html`<span>${unsaid(open)}${line(inside)}${unsaid(close + after)}</span>`;
  };
  const part = ({ above, below }: Part): unknown =>
    below === undefined ? line(above) : html`<span class="fraction">${storey(above, "/")}${storey(below, "")}</span>`;
  return html`<span class="formula">${partsOf(text).map(part)}</span>`;
}

/** The same on one line. */
export function typesetInLine(text: string): TemplateResult {
  return html`<span class="formula">${line(text)}</span>`;
}
