// What stands on an arrow, and in which style: an action, a hidden step, a rate, a probability or a duration.

import type { Written } from "../common/formula";
import { type Numerals, written } from "../common/numerals";
import { shortened } from "../common/text";
import type { ArrowView, Picture, PictureEdge } from "../generated/sojourn";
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

export function arrowLabel({ step, label, hidden }: ArrowView, numerals: Numerals): Label {
  switch (step.kind) {
    case "action":
      return { kind: "action", text: label, spoken: `action ${label}` };
    case "tau": {
      if (hidden.length === 0) return { kind: "hidden", text: label, spoken: `hidden step ${label}` };
      const names = hidden.join(", ");
      return {
        kind: "hidden",
        text: `${label}[${shortened(names, LONGEST_HIDDEN)}]`,
        spoken: `hidden action ${names}`,
      };
    }
    case "rate":
      return { kind: "rate", ...written(numerals.brief(label), label), spoken: `rate ${numerals.exact(label)}` };
    case "delay":
      return {
        kind: "duration",
        ...written(`delay ${numerals.brief(label)}`, label),
        spoken: `delay ${numerals.exact(label)}`,
      };
  }
}

function labelOf({ step, stroke, label, hidden }: PictureEdge, numerals: Numerals): Label {
  if (stroke === "branch") {
    return {
      kind: "probability",
      ...written(numerals.brief(label), label),
      spoken: `probability ${numerals.exact(label)}`,
    };
  }
  return step ? arrowLabel({ step, label, hidden }, numerals) : { kind: "action", text: "", spoken: "" };
}

export function textsOf({ nodes, edges }: Picture, numerals: Numerals): Texts {
  return {
    captions: captionsOf(nodes).map((caption) => numerals.within(caption)),
    labels: edges.map((edge) => labelOf(edge, numerals)),
  };
}
