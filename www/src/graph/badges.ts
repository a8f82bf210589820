// Finds room for the probabilities that a highlight puts on states. They come before captions, and after all else.

import { item } from "../common/lists";
import type { Written } from "../common/typeset";
import { atAngle, type Box, boxAround, type Extent, grown, meet, ORIGIN, type Point, union } from "../layout/geometry";
import { Ink } from "../layout/ink";
import { type Layout, RADIUS } from "../layout/job";
import { beside } from "../layout/texts";
import { BADGE, CAPTION, LABEL, measured } from "./lettering";
import type { Texts } from "./notation";
import { extentOfText } from "./typeset-shape";

export interface Badge extends Written {
  at: Point;
  size: Extent;
}

/** In eighths of a turn from the right: above first. */
const AROUND = [6, 7, 5, 0, 4, 1, 3, 2];
const COST = { line: 1, caption: 0.3, neededCaption: 3, turn: 0.2 };

/**
 * `wanted` has the texts by the positions of their nodes. Also gives the nodes whose captions must make way. If the reader
 * `needsCaptions`, a badge rather stands above or below its state's.
 */
export function placeBadges(
  layout: Layout,
  texts: Texts,
  wanted: Map<number, Written>,
  needsCaptions: boolean,
): { badges: Badge[]; covered: Set<number> } {
  if (wanted.size === 0) return { badges: [], covered: new Set() };
  const ink = new Ink(union([grown(layout.box, 2), boxAround(ORIGIN, layout.pane)]));
  const captions = layout.nodes.map(
    ({ caption }, node): Box | undefined =>
      caption && boxAround(caption, measured(item(texts.captions, node), CAPTION)),
  );
  for (const { at } of layout.nodes) ink.fill(grown(boxAround(at, [0, 0]), RADIUS.state));
  for (const box of captions) if (box) ink.wish(box);
  for (const [edge, { curve, label }] of layout.edges.entries()) {
    ink.stroke(curve, edge);
    if (label) ink.fill(boxAround(label, extentOfText(item(texts.labels, edge), LABEL)));
  }
  const badges: Badge[] = [];
  for (const [node, text] of wanted) {
    const [width, height] = extentOfText(text, BADGE);
    const size: Extent = [width + 8, height + 1];
    const { at: centre, caption } = item(layout.nodes, node);
    const around = AROUND.map((eighths) =>
      beside(centre, atAngle((eighths * Math.PI) / 4), size, RADIUS.state + (eighths % 2 ? 9 : 5)),
    );
    const pastName: Point[] =
      needsCaptions && caption ? [[caption[0], caption[1] + (caption[1] < centre[1] ? -1 : 1) * (size[1] + 2)]] : [];
    const trials = [...around.slice(0, 1), ...pastName, ...around.slice(1)].flatMap((at, turn) => {
      const { solid, wished, otherLines } = ink.cover(boxAround(at, size));
      return solid > 0
        ? []
        : {
            at,
            cost:
              COST.line * otherLines + (needsCaptions ? COST.neededCaption : COST.caption) * wished + COST.turn * turn,
          };
    });
    const [best] = trials.sort((one, other) => one.cost - other.cost);
    if (!best) continue;
    ink.fill(boxAround(best.at, size));
    badges.push({ ...text, at: best.at, size });
  }
  const isCovered = (box: Box | undefined): boolean =>
    badges.some(({ at, size }) => box && meet(box, boxAround(at, size)));
  return { badges, covered: new Set([...captions.keys()].filter((node) => isCovered(captions[node]))) };
}
