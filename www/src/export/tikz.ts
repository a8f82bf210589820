// Graphs, the duration chart and the plot as TikZ, as they look on the page. The core adds the preamble with the styles, and
// escapes the texts.

import { item } from "../common/lists";
import { isOne } from "../common/numerals";
import { partsOf, runsOf, unwrapped, type Written } from "../common/typeset";
import type { Chart } from "../durations/chart";
import type { TextRole } from "../durations/words";
import type { MixtureView } from "../generated/sojourn";
import { badgesOf, type Drawing, emphasis, SLICE_SIGN } from "../graph/drawing";
import type { Mark, Marks } from "../graph/marks";
import type { Kind } from "../graph/notation";
import { atAngle, type Box, ORIGIN, type Point, shifted } from "../layout/geometry";
import { RADIUS } from "../layout/job";
import type { Plot, PlotShape } from "../measures/frame";
import { POINTS_PER_UNIT } from "./figure";
import { stack } from "./image";

/** The radius of a state, in points. */
const R = RADIUS.state * POINTS_PER_UNIT;
/** The width of a lit line, where it is not the usual one. */
const LIT: Partial<Record<Kind, string>> = { rate: "lit=1.8pt", duration: "lit=3pt" };

const TEXT_STYLES: Record<TextRole, string> = {
  note: String.raw`text=muted, font=\sffamily\large`,
  name: String.raw`text=ink, font=\sffamily\Large\bfseries`,
  duration: String.raw`duration, font=\sffamily\Large\bfseries`,
  parting: String.raw`text=bad, font=\sffamily\Large\bfseries`,
  probability: String.raw`text=ink, font=\sffamily\Large`,
};

/** As `--tint` and `--shade` of graph.css, and a thin bar of durations.css, in the light theme: saturation and lightness. */
const [TINT, SHADE, SOLID] = [
  [0.76, 0.84],
  [0.62, 0.27],
  [0.58, 0.48],
] as const;

function colour({ hue }: Mark, [saturation, lightness]: readonly [number, number]): string {
  const channel = (offset: number): number => {
    const sector = (offset + hue / 30) % 12;
    const swing = saturation * Math.min(lightness, 1 - lightness);
    return Math.round(255 * (lightness - swing * Math.max(-1, Math.min(sector - 3, 9 - sector, 1))));
  };
  return `{rgb,255:red,${channel(0)};green,${channel(8)};blue,${channel(4)}}`;
}

/** TikZ code and plain text in turn. */
class Pieces {
  readonly all = [""];
  /** Where the origin of the current drawing lies. */
  origin = ORIGIN;

  point(at: Point, decimals = 0): string {
    const unit = 10 ** decimals;
    return `(${shifted(at, this.origin).map((length) => Math.round(length * POINTS_PER_UNIT * unit) / unit)})`;
  }

  path(style: string, points: Point[]): void {
    this.line(`\\path[${style}] ${points.map((point) => this.point(point, 2)).join(" -- ")}`);
  }

  box(style: string, { left, top, right, bottom }: Box): void {
    this.line(`\\path[${style}] ${this.point([left, top], 2)} rectangle ${this.point([right, bottom], 2)}`);
  }

  #code(code: string): void {
    this.all.push(`${this.all.pop()}${code}`);
  }

  line(code: string): void {
    this.#code(`${code};\n`);
  }

  /** `before` is what comes before the place of the node. */
  text(before: string, at: Point, text: Written | string): void {
    this.#code(`${before} at ${this.point(at)} {`);
    if (typeof text === "string" || !text.isTypeset) this.all.push(typeof text === "string" ? text : text.text, "");
    else this.#typeset(text.text);
    this.line("}");
  }

  #typeset(text: string): void {
    this.#code(String.raw`$\displaystyle `);
    for (const { above, below } of partsOf(text)) {
      if (below === undefined) this.#mathematics(above);
      else {
        this.#code(String.raw`\frac`);
        for (const storey of [above, below]) {
          this.#code("{");
          this.#mathematics(unwrapped(storey)[1]);
          this.#code("}");
        }
      }
    }
    this.#code("$");
  }

  #mathematics(line: string): void {
    const digits = (small: string): string => small.normalize("NFKC");
    const around = (before: string, text: string, after: string): void => {
      this.#code(before);
      this.all.push(text, after);
    };
    for (const { kind, text } of runsOf(line)) {
      if (kind === "index") around(String.raw`_{\mathrm{`, text, "}}");
      else if (kind === "word") around(String.raw`\,\mathrm{`, text, String.raw`}\,`);
      else {
        for (const [piece] of text.matchAll(/[₀-₉]+|[⁰¹²³⁴-⁹]+|[^₀-₉⁰¹²³⁴-⁹]+/g)) {
          if (digits(piece) === piece || !/^\d+$/.test(digits(piece))) around("", piece, "");
          else around(/[₀-₉]/.test(piece) ? "{}_{" : "^{", digits(piece), "}");
        }
      }
    }
  }

  sign(mark: Mark, at: Point, scale = 1): void {
    const paint = mark.isHollow ? `draw=${colour(mark, SHADE)}` : `fill=${colour(mark, SHADE)}`;
    const size = (scale * POINTS_PER_UNIT).toFixed(2);
    // TikZ draws no half circles from SVG, and only the dot has them.
    const radius = /A([\d.]+)/.exec(mark.path)?.[1];
    const outline = radius ? `(0,0) circle (${radius}pt)` : `svg {${mark.path}}`;
    this.line(`\\path[${paint}, shift={${this.point(at)}}, xscale=${size}, yscale=-${size}] ${outline}`);
  }
}

function addClasses(pieces: Pieces, centre: Point, mixture: MixtureView, marks: Marks): void {
  let turned = 0;
  for (const [id, probability] of mixture) {
    const [mark, from, share] = [marks.of(id), turned, probability.size];
    turned += share;
    const fill = `fill=${mark ? colour(mark, TINT) : "white"}`;
    if (!isOne(probability)) {
      const [start, end] = [from, turned].map((turns) => (90 - 360 * turns).toFixed(1));
      const wedge = `${pieces.point(centre)} -- ++(${start}:${R}pt) arc (${start}:${end}:${R}pt) -- cycle`;
      pieces.line(`\\path[${fill}, draw=muted, line width=0.5pt] ${wedge}`);
      const at = shifted(centre, atAngle(2 * Math.PI * (from + share / 2 - 0.25)), RADIUS.state * SLICE_SIGN.distance);
      if (mark && share >= SLICE_SIGN.leastShare) pieces.sign(mark, at, SLICE_SIGN.scale);
    } else if (mark) {
      pieces.line(`\\path[${fill}] ${pieces.point(centre)} circle (${R}pt)`);
      pieces.sign(mark, centre);
    }
  }
}

function addEdges(pieces: Pieces, { picture, texts, layout, highlight }: Drawing): void {
  const isLit = (at: number): number => Number(emphasis(highlight, "edges", item(picture.edges, at).id) === "lit");
  for (const at of [...picture.edges.keys()].sort((one, other) => isLit(one) - isLit(other))) {
    const [{ id, transition, target }, { kind }] = [item(picture.edges, at), item(texts.labels, at)];
    const [{ curve }, stress] = [item(layout.edges, at), emphasis(highlight, "edges", id)];
    const styles = [transition || kind === "probability" ? kind : "initial", target !== undefined && "->"];
    styles.push(stress === "lit" ? (LIT[kind] ?? stress) : stress);
    const [start, first, second, tip] = curve.map((point) => pieces.point(point));
    const path = `\\draw[${styles.filter(Boolean).join(", ")}] ${start} .. controls ${first} and ${second} .. ${tip}`;
    pieces.line(path);
  }
  // The labels come last, each on a white ground, since one may lie on an arrow.
  for (const [at, { kind, text, isTypeset }] of texts.labels.entries()) {
    const { label } = item(layout.edges, at);
    if (text && label) pieces.text(`\\path[${kind}] node[arrow label]`, label, { text, isTypeset });
  }
}

function addNodes(pieces: Pieces, drawing: Drawing): void {
  const [{ picture, texts, layout, highlight, marks }, { badges, covered }] = [drawing, badgesOf(drawing)];
  for (const [at, { id, shape, state }] of picture.nodes.entries()) {
    const [{ at: centre, caption }, stress] = [item(layout.nodes, at), emphasis(highlight, "nodes", id)];
    const place = pieces.point(centre);
    if (highlight.selected.has(id)) pieces.line(`\\draw[draw=accent, line width=1.7pt] ${place} circle (${R + 3.3}pt)`);
    if (highlight.selected.has(id)) pieces.line(`\\fill[lit-wash] ${place} circle (${R}pt)`);
    const shade = highlight.shades?.get(id);
    if (shade) pieces.line(`\\fill[chance, opacity=${shade.toFixed(2)}] ${place} circle (${R}pt)`);
    if (state && marks) addClasses(pieces, centre, state.classes, marks);
    const style = [shape, shape === "dot" && stress === "lit" ? "fill=lit" : stress].filter(Boolean).join(", ");
    if (shape !== "start") pieces.line(`\\node[${style}] at ${place} {}`);
    if (state?.more)
      pieces.text(
        String.raw`\node[circle, fill=accent, text=white, inner sep=0pt, font=\small]`,
        shifted(centre, [8, -8]),
        "+",
      );
    const name = item(texts.captions, at);
    if (name && caption && !covered.has(at))
      pieces.text(`\\node[caption${stress === "lit" ? ", text=ink" : ""}]`, caption, name);
  }
  for (const badge of badges) pieces.text("\\node[badge]", badge.at, badge);
}

export function graphPieces(drawings: Drawing[]): string[] {
  const [pieces, { titles, origins }] = [new Pieces(), stack(drawings)];
  for (const [at, drawing] of drawings.entries()) {
    pieces.origin = ORIGIN;
    pieces.text("\\node[title]", item(titles, at).at, item(titles, at).text);
    pieces.origin = item(origins, at);
    addEdges(pieces, drawing);
    addNodes(pieces, drawing);
  }
  return pieces.all;
}

/** As in durations.css. */
const CHART_STYLES = {
  axis: "draw=muted, line width=0.9pt",
  grid: "draw=rule, line width=0.6pt",
  mean: "draw=muted, line width=0.9pt, dotted",
  arrowhead: "fill=muted",
  parting: "draw=bad, line width=1.4pt, dashed",
  pointed: "draw=lit, line width=1.6pt",
};

function paintOf(mark: Mark | undefined, isPale: boolean): string {
  if (!isPale) return `fill=${mark ? colour(mark, SOLID) : "muted!60"}`;
  return mark
    ? `fill=${colour(mark, TINT)}, draw=${colour(mark, SHADE)}, line width=0.5pt`
    : "fill=rule, draw=muted, line width=0.5pt";
}

export function chartPieces({ shapes }: Chart): string[] {
  const pieces = new Pieces();
  for (const shape of shapes) {
    if (shape.kind === "path") pieces.path(CHART_STYLES[shape.role], shape.points);
    else if (shape.kind === "sign") pieces.sign(shape.mark, shape.at);
    else if (shape.kind === "text" && shape.start !== undefined)
      pieces.text(`\\node[${TEXT_STYLES[shape.role]}, anchor=west, inner sep=0pt]`, [shape.start, shape.at[1]], shape);
    else if (shape.kind === "text")
      pieces.text(`\\node[${TEXT_STYLES[shape.role]}${shape.isUpright ? ", rotate=90" : ""}]`, shape.at, shape);
    else pieces.box(shape.kind === "frame" ? CHART_STYLES[shape.role] : paintOf(shape.mark, shape.isPale), shape.box);
  }
  return pieces.all;
}

const SIDE_COLOURS = ["accent", "lit"] as const;
/** As in measures.css. */
const PLOT_STYLES: Record<PlotShape["role"], string> = {
  grid: "draw=rule, line width=0.6pt",
  axis: "draw=muted, line width=1pt",
  curve: "draw, line width=2.2pt, line join=round",
  stairs: "draw, line width=1pt",
  band: "fill, opacity=0.16",
  guide: "draw, line width=0.8pt, dotted",
  mean: "fill",
  tick: TEXT_STYLES.note,
  name: String.raw`font=\sffamily\large`,
};
const ANCHORS = { start: "west", middle: "center", end: "east" };

export function plotPieces({ shapes }: Plot): string[] {
  const pieces = new Pieces();
  for (const shape of shapes) {
    const isDashed = shape.side === 1 && (shape.role === "curve" || shape.role === "stairs");
    const colour = shape.side !== undefined && `color=${SIDE_COLOURS[shape.side]}`;
    const style = [colour, PLOT_STYLES[shape.role], isDashed && "dash pattern=on 7pt off 5pt"]
      .filter(Boolean)
      .join(", ");
    if ("text" in shape) pieces.text(`\\node[${style}, anchor=${ANCHORS[shape.anchor]}]`, shape.at, shape.text);
    else pieces.path(style, shape.points);
  }
  return pieces.all;
}
