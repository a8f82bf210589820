// The text between an element's tags. A page's generator may have taken it for Markdown, and another model would then
// get another verdict: `2*3*4` becomes `234`. So any sign of that is an error.

import type { Diagnostic } from "../generated/sojourn";
import { withPlainLineEnds } from "../share/view";

/** These may hold the whole text, and leave it as it is. */
const WRAPPERS = "pre, code, script, textarea";
/** What a highlighter adds inside them. */
const HIGHLIGHTING = "span, a:empty";
/** So many blocks after a paragraph are searched for the rest of its model. */
const BLOCKS_TO_SEARCH = 4;

const ITEM = String.raw`(?:const\s+\S+\s*=|check\s.*,|assert\s.*~|[\p{L}_][\p{L}\p{N}_']*(?:\([^)]*\))?\s*=.*[.|(0])`;
const STARTS_ITEM = new RegExp(`^\\s*${ITEM}`, "mu");
const ITEM_IN_COMMENT = new RegExp(String.raw`#\s*\S.*\s${ITEM}`, "u");
const QUOTED_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|#.*/g;

const USE_PRE = "put `<pre>` around the element, or use a fenced `sojourn` block";

/** Without the indentation of the HTML around it. */
function dedented(text: string): string {
  const lines = withPlainLineEnds(text)
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin)).join("\n");
}

export function ownText(element: Element): string {
  return dedented(element.textContent);
}

/** Whether the outer one is a mere wrapper. */
export function haveSameText(outer: Element, inner: Element): boolean {
  return outer.textContent.trim() === inner.textContent.trim();
}

function markupIn(element: Element): Element | null {
  const child = element.firstElementChild;
  const isWrapper = child?.matches(WRAPPERS) && haveSameText(element, child);
  if (child && isWrapper) return markupIn(child);
  return element.querySelector(element.matches(WRAPPERS) ? `:not(${HIGHLIGHTING})` : "*");
}

function describeMarkup(element: Element, markup: Element): [string, string] {
  const before = new Range();
  before.setStart(element, 0);
  before.setEndBefore(markup);
  const line = String(before).trimStart().split("\n").length;
  const message = `line ${line} of the model holds the markup \`<${markup.localName}>\`, so it is not the text that was written`;
  const isMeant = !markup.matches("p, em, strong, br, h1, h2, ul, pre, code");
  return [message, isMeant ? `write \`&lt;\` for \`<\`; in Markdown, also ${USE_PRE}` : USE_PRE];
}

/** Markdown ends a paragraph at an empty line, and the browser then ends the element. */
function isCutOff(element: Element): boolean {
  if (element.nextSibling || /\n\s*$/.test(element.textContent)) return false;
  let block = element.parentElement?.nextElementSibling;
  for (let count = 0; block && count < BLOCKS_TO_SEARCH; count++, block = block.nextElementSibling) {
    // A heading, made from a comment, may have opened a section.
    if (block.matches("section")) block = block.firstElementChild ?? block;
    if (block.querySelector("sojourn-check, sojourn-exercise")) return false;
    if (block.matches("p") && STARTS_ITEM.test(block.textContent)) return true;
  }
  return false;
}

/** Pandoc fills the lines of a paragraph anew, and a comment then swallows what followed it. */
function hasLostLineEnds({ textContent: text }: Element): boolean {
  const hasTagsOnOwnLines = /^\s*\n/.test(text) && /\n\s*$/.test(text);
  return !hasTagsOnOwnLines && text.split("\n").some((line) => ITEM_IN_COMMENT.test(line.slice(0, 1000)));
}

function faultOf(element: Element): [string, string] | undefined {
  const markup = markupIn(element);
  if (markup) return describeMarkup(element, markup);
  const isInParagraph = element.parentElement?.matches("p");
  if (isInParagraph && isCutOff(element))
    return ["the model was cut off, and its rest stands below as ordinary text", USE_PRE];
  if (isInParagraph && hasLostLineEnds(element))
    return ["the lines of the model were run together, so a comment has swallowed a part of it", USE_PRE];
  const entity = /&(?:lt|gt|amp|quot|nbsp|#\d+);/.exec(element.textContent.replace(QUOTED_OR_COMMENT, ""))?.[0];
  return entity ? [`the model was escaped twice, and holds \`${entity}\``, "paste it as HTML, not as text"] : undefined;
}

/** What has happened to the element's text on its way into the page, if that is plain to see. */
export function mangling(element: Element): Diagnostic | undefined {
  const [message, hint] = faultOf(element) ?? [];
  return message ? { severity: "error", message, hint } : undefined;
}
