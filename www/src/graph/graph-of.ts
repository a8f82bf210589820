// Turns a picture into the graph that the layout places.

import type { Picture } from "../generated/sojourn";
import type { Graph } from "../layout/job";
import { cellsOf } from "./calls";
import type { Texts } from "./notation";
import { widestLine } from "./typeset-shape";

/** The mean width of a character. Nodes are placed by estimates, so that neither fonts nor sliders move them. */
const CHARACTER = { label: 7.2, caption: 6.8 };
/** A slider seldom gives a number of more characters. */
const LONG_NUMBER = 6;
const NUMBER = /(≈ )?\d[\d./]*(e-?\d+)?/g;

/** Any number counts as so many characters. */
function estimated(text: string, character: number, number: string): number {
  return Math.round([...text.replace(NUMBER, number)].length * character);
}

export function graphOf({ nodes, edges }: Picture, { captions, labels }: Texts): Graph {
  const positions = new Map(nodes.map(({ id }, at) => [id, at]));
  const cells = cellsOf(nodes);
  return {
    nodes: nodes.map(({ shape }, at) => ({
      shape,
      width: estimated(captions[at] ?? "", CHARACTER.caption, shape === "start" ? "00" : "0"),
      cell: cells[at],
    })),
    edges: edges.map(({ from, to }, at) => {
      const { kind, text = "", isTypeset } = labels[at] ?? {};
      const isFixed = kind === "action" || kind === "hidden" || isTypeset;
      const number = isFixed ? "0" : text.length > LONG_NUMBER ? "0000000" : "0000";
      return {
        from: positions.get(from) ?? 0,
        to: positions.get(to) ?? 0,
        width: estimated(isTypeset ? widestLine(text) : text, CHARACTER.label, number),
        action: kind === "action" && text ? text : undefined,
      };
    }),
  };
}
