// Turns the core's pictures into nodes and edges, in the paper's style.

import { shortened } from "../common/text";
import type { Arrow, ArrowTarget, Picture, PictureState, Shape, Stroke } from "../generated/sojourn";

export interface DiagramNode {
  id: string;
  shape: Shape;
  /** What stands beside it, if anything. */
  caption: string;
  state?: PictureState;
  /** In the components view, the position of its component. */
  component?: number;
}

export interface DiagramEdge {
  /** Stays the same when only numbers change. */
  id: string;
  from: string;
  to: string;
  stroke: Stroke;
  label: string;
  /** The step that it is part of, unless it marks an initial state. */
  arrow?: Arrow;
  /** The state that it ends in, unless it ends in a dot. */
  target?: string;
  component?: number;
}

export interface Diagram {
  nodes: DiagramNode[];
  edges: DiagramEdge[];
}

const LONGEST_LABEL = 32;
/** A state without a name is called by its term, which is shown only if it is short. */
const LONGEST_TERM = 10;
const LONGEST_TUPLE = 18;

/** XML has no way to write most control characters. */
export function printable(text: string): string {
  return shortened(text, LONGEST_LABEL).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

function caption(name: string): string {
  const longest = / [.+] /.test(name) ? LONGEST_TERM : name.startsWith("(") ? LONGEST_TUPLE : LONGEST_LABEL;
  return name.length > longest ? "" : printable(name);
}

export function isTimed({ kind }: Arrow): boolean {
  return kind === "rate" || kind === "delay";
}

function labelOf({ kind, label }: Arrow): string {
  return kind === "tau" ? "τ" : printable(kind === "delay" ? `delay ${label}` : label);
}

export function diagramOf(picture: Picture, component?: number): Diagram {
  const nodeId = (id: string): string => `${component ?? ""}:${id}`;
  const start = nodeId("start");
  const nodes: DiagramNode[] = [
    { id: start, shape: "start", caption: component === undefined ? "" : `#${component + 1}` },
    ...picture.states.map(
      (state): DiagramNode => ({
        id: nodeId(state.id),
        shape: "state",
        caption: caption(state.name),
        state,
        component,
      }),
    ),
  ];
  const edges: DiagramEdge[] = [];
  const twins = new Map<string, number>();

  function addStep(from: string, targets: ArrowTarget[], arrow?: Arrow): void {
    const stroke = arrow && isTimed(arrow) ? "time" : "action";
    const label = arrow ? labelOf(arrow) : "";
    const shape = JSON.stringify([from, stroke === "time" || label, targets.map(({ id }) => id).sort()]);
    twins.set(shape, (twins.get(shape) ?? 0) + 1);
    const id = `${shape}${twins.get(shape)}`;
    const [first] = targets;
    if (first?.probability === "1") {
      edges.push({ id, from, to: nodeId(first.id), stroke, label, arrow, target: first.id, component });
      return;
    }
    nodes.push({ id, shape: "dot", caption: "" });
    edges.push({ id, from, to: id, stroke, label, arrow, component });
    for (const { id: target, probability } of targets) {
      const branch = { id: `${id}>${target}`, from: id, to: nodeId(target), label: printable(probability) };
      edges.push({ ...branch, stroke: "branch", arrow, target, component });
    }
  }

  if (picture.initial.length > 0) addStep(start, picture.initial);
  else nodes.shift();
  for (const arrow of picture.arrows) addStep(nodeId(arrow.source), arrow.targets, arrow);
  return { nodes, edges };
}

/** The components of a network, side by side in one diagram. */
export function componentsDiagram(pictures: Picture[]): Diagram {
  const parts = pictures.map((picture, component) => diagramOf(picture, component));
  return { nodes: parts.flatMap(({ nodes }) => nodes), edges: parts.flatMap(({ edges }) => edges) };
}
