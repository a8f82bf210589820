// Finds the nodes and edges of a diagram that a duel, or one of its durations, passes.

import type { Side } from "../common/sides";
import type { Edge, PlayView } from "../generated/sojourn";
import { type Diagram, type DiagramEdge, type DiagramNode, isTimed } from "../graph/diagram";
import type { Highlight } from "../graph/drawing";
import type { Scene } from "./scene";

/** A branch of a step, and the component that takes it if that is known. */
type Passage = Edge & { mover?: number };

function local(id: string, component: number | undefined): string | undefined {
  return component === undefined ? id : id.split(".")[component];
}

function passages({ edges, paths }: PlayView, duration: string | undefined): Passage[] {
  const chosen = paths.filter((path) => duration === undefined || path.duration === duration);
  const inTrees = chosen.flatMap(({ edges, mover }) => edges.map((edge) => ({ ...edge, mover })));
  if (duration === undefined) return [...edges, ...inTrees];
  // Of the hidden steps before the trees, only those count that lead to a tree with this duration.
  const goals = new Set(inTrees.map(({ source }) => source));
  for (const goal of goals) for (const { source, target } of edges) if (target === goal) goals.add(source);
  return [...edges.filter(({ target }) => goals.has(target)), ...inTrees];
}

function isTaken({ arrow, target, component }: DiagramEdge, passage: Passage): boolean {
  if (!arrow) return false;
  const [from, to] = [local(passage.source, component), local(passage.target, component)];
  if (target !== undefined && target !== to) return false;
  if (component === undefined) return arrow.key === passage.key;
  const moves =
    passage.mover === undefined ? from !== to || passage.source === passage.target : passage.mover === component;
  const isAlike = isTimed(arrow) ? passage.action === undefined : passage.action === arrow.label;
  return moves && isAlike && arrow.source === from && arrow.targets.some(({ id }) => id === to);
}

function nodesOf({ nodes }: Diagram, states: string[]): DiagramNode[] {
  return nodes.filter(({ state, component }) => state && states.some((id) => local(id, component) === state.id));
}

/** `duration` is the one that the reader points at. */
export function highlightOf(scene: Scene, side: Side, duration: string | undefined): Highlight {
  const [{ diagram, showsComponents }, duel] = [scene.panes[side], scene.inspection?.duel];
  const ids = (states: string[]): string[] => nodesOf(diagram, states).map(({ id }) => id);
  const selected = new Set(ids(scene.selection ? [scene.selection.states[side]] : []));
  if (!duel) return { selected, badges: new Map() };

  const play = duel.plays[side];
  const taken = passages(play, duration);
  const edges = diagram.edges.filter((edge) => taken.some((passage) => isTaken(edge, passage)));
  const ends = play.ends.filter((end) => end.duration !== "later" && (duration ?? end.duration) === end.duration);
  const nodes = [
    ...selected,
    ...ids(ends.slice(0, 200).map(({ state }) => state.id)),
    ...edges.flatMap(({ from, to }) => [from, to]),
  ];
  // Across several durations a leaf has no one probability.
  const leaves = !showsComponents && (duration !== undefined || duel.durations.length <= 1) ? ends : [];
  const badges = leaves.flatMap(({ state, probability }) => ids([state.id]).map((id) => [id, probability] as const));
  return {
    selected,
    badges: new Map(badges),
    lit: { nodes: new Set(nodes), edges: new Set(edges.map(({ id }) => id)) },
  };
}

/** The states whose text is the shortest around an offset. */
export function statesAt({ nodes }: Diagram, offset: number | undefined): Set<string> {
  const length = ({ state }: DiagramNode): number => {
    const around = state?.places.filter(([start, end]) => offset !== undefined && start <= offset && offset < end);
    return Math.min(...(around ?? []).map(([start, end]) => end - start));
  };
  const shortest = Math.min(...nodes.map(length), Number.MAX_VALUE);
  return new Set(nodes.filter((node) => length(node) === shortest).map(({ id }) => id));
}
