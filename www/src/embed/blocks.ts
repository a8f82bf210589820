// Turns what Markdown's generators make of a fenced `sojourn` block into a live element.

import { isOn, makesExercise, type Option, splitOptions } from "../share/options";
import { withPlainLineEnds } from "../share/view";
import { OPENING_ATTRIBUTES } from "./attributes";
import type { Guest } from "./guest";
import { haveSameText } from "./own-text";

const BLOCK = ":is(code, pre, div).language-sojourn, pre.sojourn, pre > code.sojourn, div.highlight-sojourn";
/** What generators put around the code. */
const FRAME = `${BLOCK}, pre, div.highlight, div.sourceCode`;
const LINE_NUMBERS = ".linenos, .lineno, .rouge-gutter";

const FLAGS = ["editable", "quiz", "secret", "symbols"];
const COMMON = ["relation", "src", "height", "show", "id"];
const OPTIONS = {
  "sojourn-check": [...COMMON, ...OPENING_ATTRIBUTES, "playground", "editable", "quiz"],
  "sojourn-exercise": [...COMMON, "target", "fill", "against", "max-states", "max-size", "secret"],
};
const KNOWN = [...new Set(Object.values(OPTIONS).flat())];

function outermost(block: Element): Element {
  const frame = block.parentElement;
  const isOwn = frame?.matches(FRAME) && haveSameText(frame, block);
  return frame && isOwn ? outermost(frame) : block;
}

/** Pandoc and MkDocs pass on what stands in braces after the fence: as attributes, perhaps with `data-`, or as classes. */
function optionsOn(element: Element): Option[] {
  return KNOWN.flatMap((name): Option[] => {
    const isFlagged = FLAGS.includes(name) && element.classList.contains(name);
    const value = isFlagged ? "" : (element.getAttribute(`data-${name}`) ?? element.getAttribute(name));
    return value === null ? [] : [[name, value]];
  });
}

function codeOf(block: Element): string {
  const copy = block.cloneNode(true) as Element;
  for (const number of copy.querySelectorAll(LINE_NUMBERS)) number.remove();
  for (const lineEnd of copy.querySelectorAll("br")) lineEnd.replaceWith("\n");
  return withPlainLineEnds((copy.querySelector("code") ?? copy.querySelector("pre") ?? copy).textContent);
}

function elementFor(block: Element): Guest {
  const { options: written, rest } = splitOptions(codeOf(block));
  const options = new Map([...[...block.querySelectorAll("pre, code"), block].flatMap(optionsOn), ...written]);
  const isExercise = makesExercise(options);
  const tag = isExercise ? "sojourn-exercise" : "sojourn-check";
  const element = document.createElement(tag) as Guest;
  // An exercise is editable anyway.
  if (isExercise) options.delete("editable");
  for (const [name, value] of options) {
    if (!OPTIONS[tag].includes(name)) {
      const kind = isExercise ? "an exercise" : "this block";
      element.fault = `\`${name}\` is no option of ${kind}; it takes \`${OPTIONS[tag].join("`, `")}\``;
    } else if (FLAGS.includes(name)) element.toggleAttribute(name, isOn(value));
    else element.setAttribute(name, value);
  }
  element.textContent = rest;
  return element;
}

/** Those in and at `root`. */
export function upgradeBlocks(root: Element): void {
  for (const found of [root, ...root.querySelectorAll(BLOCK)]) {
    if (!found.isConnected || !found.matches(BLOCK)) continue;
    const elements = "sojourn-check, sojourn-exercise";
    if (found.closest(elements) || found.querySelector(elements)) continue;
    const block = outermost(found);
    block.replaceWith(elementFor(block));
  }
}
