// What stands on an arrow, and in which style: an action, a hidden step, a rate, a probability or a duration.

import { type Numerals, written } from "../common/numerals";
import { shortened } from "../common/text";
import type { Written } from "../common/typeset";
import type { ArrowView, Numeral, Picture, PictureEdge } from "../generated/sojourn";
import { captionsOf } from "./calls";

export type Kind = "action" | "hidden" | "rate" | "probability" | "duration";

export interface Label extends Written {
  kind: Kind;
  /** The same in words, with its exact number. */
  spoken: string;
}

/** The texts of a picture, in the order of its nodes and of its edges. */
export interface Texts {
  captions: string[];
  labels: Label[];
}

const LONGEST_HIDDEN = 20;

/** `word` says what kind of number it is, and `prefix` stands before it on the arrow. */
function numberLabel(kind: Kind, word: string, prefix: string, number: Numeral, numerals: Numerals): Label {
  return { kind, ...written(prefix + numerals.brief(number), number), spoken: `${word} ${numerals.exact(number)}` };
}

export function arrowLabel({ transition, label, number, hidden }: ArrowView, numerals: Numerals): Label {
  if (number && transition.kind === "rate") return numberLabel("rate", "rate", "", number, numerals);
  if (number) return numberLabel("duration", "delay", "delay ", number, numerals);
  if (transition.kind === "action") return { kind: "action", text: label, spoken: `action ${label}` };
  if (hidden.length === 0) return { kind: "hidden", text: label, spoken: `hidden step ${label}` };
  const names = hidden.join(", ");
  return { kind: "hidden", text: `${label}[${shortened(names, LONGEST_HIDDEN)}]`, spoken: `hidden action ${names}` };
}

function labelOf({ transition, stroke, label, number, hidden }: PictureEdge, numerals: Numerals): Label {
  if (number && stroke === "branch") return numberLabel("probability", "probability", "", number, numerals);
  return transition
    ? arrowLabel({ transition, label, number, hidden }, numerals)
    : { kind: "action", text: "", spoken: "" };
}

export function textsOf({ nodes, edges }: Picture, numerals: Numerals): Texts {
  return {
    captions: captionsOf(nodes).map((caption) => numerals.within(caption)),
    labels: edges.map((edge) => labelOf(edge, numerals)),
  };
}
