// Draws a picture with its layout as SVG, for the screen and for export alike.

import { nothing, type SVGTemplateResult, svg } from "lit";
import { magnitude } from "../common/fraction";
import { shortened } from "../common/text";
import type { MixtureView, Picture, PictureEdge, PictureNode, Point } from "../generated/sojourn";
import { type Layout, type PlacedEdge, type PlacedNode, RADIUS, type Slot, towards } from "./geometry";
import { CAPTION, extentOf, type Font, LABEL, squeeze } from "./lettering";
import type { Marks } from "./marks";

/** What stands out, by the ids of nodes and edges. */
export interface Highlight {
  /** If present, all else is dimmed. */
  lit?: { nodes: Set<string>; edges: Set<string> };
  selected: Set<string>;
  /** The probabilities on leaves. */
  badges: Map<string, string>;
}

export const NO_HIGHLIGHT: Highlight = { selected: new Set(), badges: new Map() };

export interface Drawing {
  title: string;
  picture: Picture;
  layout: Layout;
  highlight: Highlight;
  /** Absent where classes would give a quiz away. */
  marks: Marks | undefined;
}

/** What only the screen shows. */
export interface Cursors {
  /** The state that the Tab key stops at. */
  focused?: string;
  /** The states whose text the pointer is on. */
  pointed?: Set<string>;
}

const R = RADIUS.state;
const HEAD = 9;

function pair([x, y]: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

function emphasis(lit: Set<string> | undefined, id: string): string {
  return lit ? (lit.has(id) ? "lit" : "dim") : "";
}

function lettering(kind: string, text: string, font: Font, { at: [x, y], width }: Slot): SVGTemplateResult | undefined {
  if (!text) return undefined;
  const size = font.size * squeeze(text, font, width);
  return svg`<text class=${kind} x=${x} y=${y} dy="0.35em" font-size=${size} font-family=${font.family}>${text}</text>`;
}

function drawEdge(edge: PictureEdge, { curve, label }: PlacedEdge, { lit }: Highlight): SVGTemplateResult {
  const [start = [0, 0], ...rest] = curve;
  const tip = rest.pop() ?? start;
  const behind = [start, ...rest].findLast(([x, y]) => Math.hypot(x - tip[0], y - tip[1]) > 2) ?? start;
  const hasHead = edge.target !== undefined;
  const base = towards(tip, behind, hasHead ? HEAD : 0);
  const [dx, dy] = [(tip[1] - base[1]) * 0.45, (base[0] - tip[0]) * 0.45];
  const head = `M${pair(tip)}L${pair([base[0] + dx, base[1] + dy])} ${pair([base[0] - dx, base[1] - dy])}Z`;
  // The line stops at the head, and its last control point moves along.
  const control = rest.pop() ?? start;
  const moved: Point = [control[0] + (base[0] - tip[0]) * 0.7, control[1] + (base[1] - tip[1]) * 0.7];
  const path = `M${pair(start)}C${[...rest, moved, base].map(pair).join(" ")}`;
  return svg`<g class="edge ${edge.stroke} ${emphasis(lit?.edges, edge.id)}">
    <path class="line" d=${path} />
    ${edge.stroke === "time" ? svg`<path class="core" d=${path} />` : nothing}
    ${hasHead ? svg`<path class="head" d=${head} />` : nothing}
    ${lettering("label", edge.label, LABEL, label)}
  </g>`;
}

/** A disc in its class's colour, or a pie for a vanishing state. */
function drawClasses(mixture: MixtureView, marks: Marks): SVGTemplateResult[] {
  const rim = (turns: number, radius: number): Point => [
    radius * Math.sin(2 * Math.PI * turns),
    -radius * Math.cos(2 * Math.PI * turns),
  ];
  let turned = 0;
  return mixture.map(([id, probability]) => {
    const [{ letter, colour }, from, share] = [marks.of(id), turned, magnitude(probability)];
    turned += share;
    if (probability === "1")
      return svg`<circle class="slice ${colour}" r=${R} /><text class="mark" dy="0.35em">${letter}</text>`;
    const [x, y] = rim(from + share / 2, R * 0.55);
    const wedge = `M0,0L${pair(rim(from, R))}A${R},${R} 0 ${Number(share > 0.5)} 1 ${pair(rim(turned, R))}Z`;
    return svg`<path class="slice ${colour}" d=${wedge} />
      ${share < 0.2 ? nothing : svg`<text class="mark small" x=${x} y=${y} dy="0.35em">${letter}</text>`}`;
  });
}

function drawBadge(probability: string, [x, y]: Point): SVGTemplateResult {
  const text = shortened(probability, 13);
  const width = extentOf(text, CAPTION)[0] + 10;
  return svg`<g class="badge"><rect x=${x - width / 2} y=${y - 8} width=${width} height="16" rx="8" />
    ${lettering("", text, CAPTION, { at: [x, y], width })}</g>`;
}

function drawNode(node: PictureNode, placed: PlacedNode, drawing: Drawing, cursors: Cursors): SVGTemplateResult {
  const [{ id, state }, { highlight, marks }] = [node, drawing];
  const caption = lettering("caption", node.caption, CAPTION, placed.caption);
  const shift = `translate(${pair(placed.at)})`;
  if (!state) {
    return svg`<g class="${node.shape} ${emphasis(highlight.lit?.nodes, id)}">
      <circle transform=${shift} r=${RADIUS[node.shape]} />${caption}</g>`;
  }
  const notes = [shortened(state.name, 200), marks?.describe(state.classes), state.more && "has more to show"];
  const isSelected = highlight.selected.has(id);
  return svg`<g class="state ${emphasis(highlight.lit?.nodes, id)} ${cursors.pointed?.has(id) ? "pointed" : ""}">
    <g class="disc" transform=${shift} data-node=${id} role="button" aria-pressed=${isSelected}
       tabindex=${cursors.focused === id ? 0 : -1}>
      <title>${notes.filter(Boolean).join(", ")}</title>
      <circle class="halo" r=${R + 6} />
      <circle class="blank" r=${R} />
      ${marks && drawClasses(state.classes, marks)}
      <circle class="rim" r=${R} />
      ${isSelected ? svg`<circle class="ring" r=${R + 3.5} />` : nothing}
      ${state.more ? svg`<circle class="more" cx="13" cy="-12" r="6" /><path class="plus" d="M10,-12h6m-3,-3v6" />` : nothing}
    </g>
    ${caption}
  </g>`;
}

export function draw(drawing: Drawing, cursors: Cursors = {}): SVGTemplateResult {
  const { picture, layout, highlight } = drawing;
  // Lit edges are drawn last, so that they lie on top.
  const edges = ({ isLit }: { isLit: boolean }): unknown[] =>
    layout.edges.map((placed, at) => {
      const edge = picture.edges[at];
      return edge && Boolean(highlight.lit?.edges.has(edge.id)) === isLit ? drawEdge(edge, placed, highlight) : nothing;
    });
  const nodes = layout.nodes.flatMap((placed, at) => (picture.nodes[at] ? [{ placed, node: picture.nodes[at] }] : []));
  return svg`<g class="drawing">
    ${edges({ isLit: false })}${edges({ isLit: true })}
    ${nodes.map(({ node, placed }) => drawNode(node, placed, drawing, cursors))}
    ${nodes.map(({ node, placed }) => {
      const probability = highlight.badges.get(node.id);
      return probability ? drawBadge(probability, placed.badge) : nothing;
    })}
  </g>`;
}
