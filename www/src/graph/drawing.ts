// Draws a picture with its layout as SVG, for the screen and for export alike.

import { nothing, type SVGTemplateResult, svg } from "lit";
import { item } from "../common/lists";
import { isOne } from "../common/numerals";
import { shortened } from "../common/text";
import type { Written } from "../common/typeset";
import type { MixtureView, Picture, Point } from "../generated/sojourn";
import { type Box, boxAround, type Curve, direction, grown, leftOf, shifted, union } from "../layout/geometry";
import { type Layout, RADIUS } from "../layout/job";
import { type Badge, placeBadges } from "./badges";
import { BADGE, CAPTION, type Font, LABEL } from "./lettering";
import { drawSign, type Marks, tint } from "./marks";
import type { Kind, Texts } from "./notation";
import { drawTypeset } from "./typeset-shape";

/** What stands out, by the ids of nodes and edges. */
export interface Highlight {
  lit?: { nodes: Set<string>; edges: Set<string>; dimsTheRest: boolean };
  selected: Set<string>;
  /** What the reader can click in a game. */
  offered?: { nodes: Set<string>; edges: Set<string> };
  /** The probabilities on leaves, or the values on states. */
  badges: Map<string, Written>;
  /** How dark each state is, from 0 to 1. */
  shades?: Map<string, number>;
}

export const NO_HIGHLIGHT: Highlight = { selected: new Set(), badges: new Map() };

export interface Drawing {
  title: string;
  picture: Picture;
  texts: Texts;
  layout: Layout;
  highlight: Highlight;
  /** Absent where classes would give a quiz away. */
  marks: Marks | undefined;
  /** In a picture of components: the position of each that is drawn, and how many copies it stands for. */
  groups?: [number, number][];
}

/** What only the screen shows. */
export interface Cursors {
  /** The state that the Tab key stops at. */
  focused?: string;
  /** The states whose text the pointer is on. */
  pointed?: Set<string>;
}

const R = RADIUS.state;
const HEAD = 8;
/** The sign in a slice of a pie: its distance from the centre in radii, its size, and the least slice that has one. */
export const SLICE_SIGN = { distance: 0.53, scale: 0.55, leastShare: 0.2 };

function pair([x, y]: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

export function emphasis({ lit }: Highlight, among: "nodes" | "edges", id: string): string {
  return lit?.[among].has(id) ? "lit" : lit?.dimsTheRest ? "dim" : "";
}

function lettering(role: string, text: string, font: Font, at: Point | undefined): SVGTemplateResult | undefined {
  if (!text || !at) return undefined;
  return svg`<text class=${role} x=${at[0].toFixed(1)} y=${at[1].toFixed(1)} dy="0.35em" font-size=${font.size}
    font-family=${font.family}>${text}</text>`;
}

function writing(role: string, { text, isTypeset }: Written, font: Font, at: Point | undefined): unknown {
  return isTypeset && at ? drawTypeset(role, text, font, at) : lettering(role, text, font, at);
}

/** The line of an edge. One that leads to a dot has no head. */
export function drawArrow([start, first, second, tip]: Curve, kind: Kind, hasHead: boolean): SVGTemplateResult {
  const back = direction(tip, second);
  const base = shifted(tip, back, hasHead ? HEAD : 0);
  const wing = (side: number): string =>
    pair(shifted(shifted(base, back, 0.8), leftOf(back), side * (kind === "rate" ? 4.4 : 3.5)));
  // The line stops at the head, and its last control point moves along.
  const path = `M${pair(start)}C${[first, shifted(second, back, hasHead ? 0.6 * HEAD : 0), base].map(pair).join(" ")}`;
  return svg`<path class="line" d=${path} />
    ${kind === "rate" ? svg`<path class="core" d=${path} />` : nothing}
    ${hasHead ? svg`<path class="head" d="M${pair(tip)}L${wing(1)} ${wing(-1)}Z" />` : nothing}`;
}

function drawEdge({ picture, texts, layout, highlight }: Drawing, at: number): SVGTemplateResult {
  const [{ id, transition, target }, { kind, text, isTypeset, spoken }, { curve, label }] = [
    item(picture.edges, at),
    item(texts.labels, at),
    item(layout.edges, at),
  ];
  const [start, ...rest] = curve.map(pair);
  const grip = highlight.offered?.edges.has(id) && svg`<path class="grip" d="M${start}C${rest.join(" ")}" />`;
  return svg`<g data-edge=${grip ? at : nothing} class="edge ${kind} ${transition || kind === "probability" ? "" : "initial"} ${emphasis(highlight, "edges", id)}">
    ${spoken ? svg`<title>${spoken}</title>` : nothing}
    ${grip || nothing}${drawArrow(curve, kind, target !== undefined)}${writing("label", { text, isTypeset }, LABEL, label)}
  </g>`;
}

/** A disc in its class's colour, or a pie for a vanishing state. */
function drawClasses(mixture: MixtureView, marks: Marks): unknown[] {
  const rim = (turns: number, radius: number): Point => [
    radius * Math.sin(2 * Math.PI * turns),
    -radius * Math.cos(2 * Math.PI * turns),
  ];
  let turned = 0;
  return mixture.map(([id, probability]) => {
    const [mark, from, share] = [marks.of(id), turned, probability.size];
    turned += share;
    if (isOne(probability)) {
      return mark && svg`<g class="tinted" style=${tint(mark)}><circle class="slice" r=${R} />${drawSign(mark)}</g>`;
    }
    const wedge = `M0,0L${pair(rim(from, R))}A${R},${R} 0 ${Number(share > 0.5)} 1 ${pair(rim(turned, R))}Z`;
    const place = `translate(${pair(rim(from + share / 2, R * SLICE_SIGN.distance))}) scale(${SLICE_SIGN.scale})`;
    return svg`<g class=${mark ? "tinted" : ""} style=${tint(mark)}><path class="slice wedge" d=${wedge} />
      ${mark && share >= SLICE_SIGN.leastShare ? svg`<g transform=${place}>${drawSign(mark)}</g>` : nothing}</g>`;
  });
}

/** A badge has round ends, unless a fraction makes it high. */
const BADGE_RADIUS = 8;

function drawBadge(badge: Badge): SVGTemplateResult {
  const [[x, y], [width, height]] = [badge.at, badge.size];
  return svg`<g class="badge"><rect x=${x - width / 2} y=${y - height / 2} width=${width} height=${height} rx=${Math.min(height / 2, BADGE_RADIUS)} />
    ${writing("value", badge, BADGE, badge.at)}</g>`;
}

function drawNode(drawing: Drawing, at: number, cursors: Cursors, captionAt: Point | undefined): SVGTemplateResult {
  const { picture, texts, layout, highlight, marks } = drawing;
  const { id, state, shape } = item(picture.nodes, at);
  const caption = lettering("caption", item(texts.captions, at), CAPTION, captionAt);
  const [shift, stress] = [`translate(${pair(item(layout.nodes, at).at)})`, emphasis(highlight, "nodes", id)];
  if (shape === "start") return svg`<g class="start">${caption}</g>`;
  if (!state) {
    return svg`<g class="dot ${stress}" transform=${shift} data-node=${id}><circle class="halo" r=${R - 2} /><circle class="point" r=${RADIUS.dot} /></g>`;
  }
  const [isSelected, isOffered] = [highlight.selected.has(id), highlight.offered?.nodes.has(id)];
  const notes = [
    shortened(state.name, 200),
    marks?.describe(state.classes),
    highlight.shades && highlight.badges.get(id)?.text,
    state.more && "has more to show",
    isOffered && "can be picked",
  ];
  return svg`<g class="state ${stress} ${cursors.pointed?.has(id) ? "pointed" : ""}">
    <g class="disc" transform=${shift} data-node=${id} role="button" aria-pressed=${isSelected}
       tabindex=${cursors.focused === id ? 0 : -1}>
      <title>${notes.filter(Boolean).join(", ")}</title>
      <circle class="halo" r=${R + 6} />
      <circle class="blank" r=${R} />
      ${highlight.shades?.get(id) ? svg`<circle class="shade" r=${R} opacity=${highlight.shades.get(id)?.toFixed(2)} />` : nothing}
      ${marks && drawClasses(state.classes, marks)}
      <circle class="rim" r=${R} />
      ${isSelected ? svg`<circle class="ring" r=${R + 3} />` : nothing}
      ${isOffered ? svg`<circle class="offer" r=${R + 5.5} />` : nothing}
      ${state.more ? svg`<circle class="more" cx="8" cy="-8" r="5" /><path class="plus" d="M5.5,-8h5m-2.5,-2.5v5" />` : nothing}
    </g>
    ${caption}
  </g>`;
}

/** Both a drawing and its box need them, at each render. */
const placedBadges = new WeakMap<Drawing, ReturnType<typeof placeBadges>>();

export function badgesOf(drawing: Drawing): ReturnType<typeof placeBadges> {
  const known = placedBadges.get(drawing);
  if (known) return known;
  const { picture, texts, layout, highlight } = drawing;
  const probabilities = new Map<number, Written>();
  for (const [at, { id }] of picture.nodes.entries()) {
    const probability = highlight.badges.get(id);
    if (probability) probabilities.set(at, probability);
  }
  const placed = placeBadges(layout, texts, probabilities, highlight.shades !== undefined);
  placedBadges.set(drawing, placed);
  return placed;
}

/** Its layout, and the badges that may stand out of that. */
export function boxOf(drawing: Drawing): Box {
  return grown(union([drawing.layout.box, ...badgesOf(drawing).badges.map(({ at, size }) => boxAround(at, size))]), 4);
}

export function draw(drawing: Drawing, cursors: Cursors = {}): SVGTemplateResult {
  const [{ picture, layout, highlight }, { badges, covered }] = [drawing, badgesOf(drawing)];
  // Lit edges are drawn last, so that they lie on top.
  const edges = ({ isLit }: { isLit: boolean }): unknown[] =>
    picture.edges.map(({ id }, at) =>
      Boolean(highlight.lit?.edges.has(id)) === isLit ? drawEdge(drawing, at) : nothing,
    );
  return svg`<g class="drawing">
    <g aria-hidden="true">${edges({ isLit: false })}${edges({ isLit: true })}</g>
    ${layout.nodes.map(({ caption }, at) => drawNode(drawing, at, cursors, covered.has(at) ? undefined : caption))}
    ${badges.map(drawBadge)}
  </g>`;
}
