// Completes a layout whose nodes have their places: the edges, then their labels, and last the captions.

import { arcs } from "./arcs";
import {
  type Box,
  boxAround,
  boxOf,
  type Curve,
  cheapest,
  direction,
  distance,
  grown,
  type Point,
  polyline,
  union,
} from "./geometry";
import { Ink } from "./ink";
import { type Details, type Graph, type Layout, type PlacedEdge, type PlacedNode, RADIUS } from "./job";
import type { Candidate } from "./pieces";
import { LEFT, loop, startArrow, UP } from "./sprouts";
import { beside, captionPlace, labelPlace } from "./texts";

/** If less than this share of the captions has room, the rest would only be clutter. */
const FEWEST_CAPTIONS = 0.45;
/** Texts keep this far from an arrowhead's tip. */
const HEAD_ROOM = 3;
/** If no more labels than these found no clear place, a second try gives them the first choice. */
const MOST_TO_RETRY = 4;

class Finisher {
  readonly nodes: PlacedNode[];
  readonly edges: PlacedEdge[] = [];
  /** The edges whose labels found no clear place, or none at all. */
  readonly strained = new Set<number>();
  readonly #graph: Graph;
  readonly #details: Details;
  readonly #ink: Ink;

  constructor(graph: Graph, details: Details, points: Point[], frame: Box, curves: Map<number, Curve>) {
    [this.#graph, this.#details, this.#ink] = [graph, details, new Ink(frame)];
    this.nodes = points.map((at) => ({ at }));
    for (const node of points.keys()) if (this.#radius(node) > 0) this.#ink.fill(this.discOf(node));
    for (const [edge, curve] of curves) this.#addEdge(edge, curve);
  }

  discOf(node: number): Box {
    return grown(boxOf([this.nodes[node]!.at]), this.#radius(node) + 0.5);
  }

  addStarts(facing: Candidate["facing"]): void {
    for (const [edge, { from, to }] of this.#graph.edges.entries()) {
      if (this.#graph.nodes[from]!.shape !== "start") continue;
      const [{ at }, size] = [this.nodes[to]!, this.#details.captions[from]!];
      const curve = startArrow(this.#ink, at, this.#radius(to), size, facing === "across" ? LEFT : UP);
      this.#addEdge(edge, curve);
      const caption = beside(curve[0], direction(at, curve[0]), size);
      const hasRoom = size[0] > 0 && this.#ink.cover(boxAround(caption, size)).solid === 0;
      this.nodes[from] = { at: curve[0], caption: hasRoom ? caption : undefined };
      if (hasRoom) this.#ink.fill(boxAround(caption, size));
    }
  }

  addLoops(): void {
    const loops = this.#graph.edges.filter(({ from, to }) => from === to);
    for (const [edge, { from, to }] of this.#graph.edges.entries()) {
      if (from !== to) continue;
      const [label, count] = [this.#details.labels[edge]!, loops.filter((each) => each.from === from).length];
      this.#addEdge(edge, loop(this.#ink, this.nodes[from]!.at, this.#radius(from), label, count));
      this.#addLabel(edge);
    }
  }

  /** The `urgent` edges choose first, and then the short ones, which have fewest places. All spare the captions if they can. */
  addLabels(urgent: number[]): void {
    for (const node of this.#captioned()) {
      const at = this.#captionPlace(node);
      if (at) this.#ink.wish(boxAround(at, this.#details.captions[node]!));
    }
    const length = (edge: number): number => distance(this.edges[edge]!.curve[0], this.edges[edge]!.curve[3]);
    const bare = [...this.edges.keys()].filter((edge) => !this.edges[edge]!.label);
    const rank = (edge: number): number => (urgent.includes(edge) ? 0 : length(edge));
    for (const edge of bare.sort((one, other) => rank(one) - rank(other))) this.#addLabel(edge);
  }

  addCaptions(): void {
    const wanted = this.#captioned();
    for (const node of wanted) {
      const at = this.#captionPlace(node);
      this.nodes[node]!.caption = at;
      if (at) this.#ink.fill(boxAround(at, this.#details.captions[node]!));
    }
    const placed = wanted.filter((node) => this.nodes[node]!.caption);
    if (placed.length < FEWEST_CAPTIONS * wanted.length)
      for (const node of placed) this.nodes[node]!.caption = undefined;
  }

  #radius(node: number): number {
    return RADIUS[this.#graph.nodes[node]!.shape];
  }

  #captioned(): number[] {
    return [...this.nodes.keys()].filter((node) => this.#radius(node) > 0 && this.#details.captions[node]![0] > 0);
  }

  #captionPlace(node: number): Point | undefined {
    return captionPlace(this.#ink, this.nodes[node]!.at, this.#radius(node), this.#details.captions[node]!);
  }

  #addEdge(edge: number, curve: Curve): void {
    this.edges[edge] = { curve };
    this.#ink.stroke(curve, edge);
    this.#ink.fill(grown(boxOf([curve[3]]), HEAD_ROOM));
  }

  #addLabel(edge: number): void {
    const [placed, size] = [this.edges[edge]!, this.#details.labels[edge]!];
    if (size[0] === 0) return;
    const { at, misleads = true } = labelPlace(this.#ink, placed.curve, edge, size) ?? {};
    placed.label = at;
    if (misleads) this.strained.add(edge);
    if (placed.label) this.#ink.fill(boxAround(placed.label, size));
  }
}

/** The positions of the edges whose labels found no room. */
export function unlabelled(edges: PlacedEdge[], { labels }: Details): number[] {
  return [...edges.keys()].filter((edge) => !edges[edge]!.label && labels[edge]![0] > 0);
}

/** All stays within `frame`, if it can. */
export function finished(
  graph: Graph,
  details: Details,
  points: Point[],
  frame: Box,
  facing: Candidate["facing"],
): Omit<Layout, "pane"> {
  const curves = arcs(graph, points, frame);
  const labelled = (urgent: number[]): Finisher => {
    const finisher = new Finisher(graph, details, points, frame, curves);
    finisher.addStarts(facing);
    finisher.addLoops();
    finisher.addLabels(urgent);
    return finisher;
  };
  let finisher = labelled([]);
  const { strained } = finisher;
  if (strained.size > 0 && strained.size <= MOST_TO_RETRY) {
    const faults = (trial: Finisher): number => trial.strained.size + 2 * unlabelled(trial.edges, details).length;
    finisher = cheapest([finisher, labelled([...strained])], faults);
  }
  finisher.addCaptions();
  const { nodes, edges } = finisher;
  const box = union([
    ...nodes.map((_, node) => finisher.discOf(node)),
    ...nodes.flatMap(({ caption }, node) => (caption ? boxAround(caption, details.captions[node]!) : [])),
    ...edges.map(({ curve }) => boxOf(polyline(curve, 8))),
    ...edges.flatMap(({ label }, edge) => (label ? boxAround(label, details.labels[edge]!) : [])),
  ]);
  return { box, nodes, edges };
}
