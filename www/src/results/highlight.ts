// Finds the nodes and edges of a picture that a duel, or one of its durations, passes.

import type { Side } from "../common/sides";
import type { BranchView, Picture, PictureEdge, PictureNode, PlayView } from "../generated/sojourn";
import type { Highlight } from "../graph/drawing";
import { evidenceOf, type Scene, showsComponents } from "../session/scene";

/** A branch of a step, and the component that takes it if that is known. */
type Passage = BranchView & { mover?: number };

function local(id: string, component: number | undefined): string | undefined {
  return component === undefined ? id : id.split(".")[component];
}

function passages({ branches, paths }: PlayView, duration: string | undefined): Passage[] {
  const chosen = paths.filter((path) => duration === undefined || path.duration === duration);
  const inTrees = chosen.flatMap((path) => path.branches.map((branch) => ({ ...branch, mover: path.mover })));
  if (duration === undefined) return [...branches, ...inTrees];
  // Of the hidden steps before the trees, only those count that lead to a tree with this duration.
  const goals = new Set(inTrees.map(({ step }) => step.source));
  for (const goal of goals) for (const { step, target } of branches) if (target === goal) goals.add(step.source);
  return [...branches.filter(({ target }) => goals.has(target)), ...inTrees];
}

function isTaken({ step, target, component }: PictureEdge, passage: Passage): boolean {
  if (!step) return false;
  if (component === undefined) return step.key === passage.step.key && (target ?? passage.target) === passage.target;
  const [from, to] = [local(passage.step.source, component), local(passage.target, component)];
  const isLoop = passage.step.source === passage.target;
  const moves = passage.mover === undefined ? from !== to || isLoop : passage.mover === component;
  return moves && step.action === passage.step.action && step.source === from && target === to;
}

/** The edges that these passages take. An edge into a dot is taken if one of the dot's branches is. */
function takenEdges({ edges }: Picture, taken: Passage[]): PictureEdge[] {
  const own = new Set(edges.filter((edge) => taken.some((passage) => isTaken(edge, passage))));
  const dots = new Set([...own].filter(({ stroke }) => stroke === "branch").map(({ from }) => from));
  return edges.filter((edge) => own.has(edge) || dots.has(edge.to));
}

function nodesOf({ nodes }: Picture, states: string[]): PictureNode[] {
  return nodes.filter(({ state, component }) => state && states.some((id) => local(id, component) === state.id));
}

/** `duration` is the one that the reader points at. */
export function highlightOf(scene: Scene, side: Side, duration: string | undefined): Highlight {
  const pane = scene.panes[side];
  const { picture } = pane;
  const { selection, inspection } = evidenceOf(scene) ?? {};
  const duel = inspection?.duel;
  const ids = (states: string[]): string[] => nodesOf(picture, states).map(({ id }) => id);
  const selected = new Set(ids(selection ? [selection.states[side]] : []));
  if (!duel) return { selected, badges: new Map() };

  const play = duel.plays[side];
  const edges = takenEdges(picture, passages(play, duration));
  const ends = play.ends.filter((end) => end.duration !== "later" && (duration ?? end.duration) === end.duration);
  const nodes = [
    ...selected,
    ...ids(ends.slice(0, 200).map(({ state }) => state.id)),
    ...edges.flatMap(({ from, to }) => [from, to]),
  ];
  // Across several durations a leaf has no one probability.
  const leaves = !showsComponents(pane) && (duration !== undefined || duel.durations.length <= 1) ? ends : [];
  const badges = leaves.flatMap(({ state, probability }) => ids([state.id]).map((id) => [id, probability] as const));
  return {
    selected,
    badges: new Map(badges),
    lit: { nodes: new Set(nodes), edges: new Set(edges.map(({ id }) => id)) },
  };
}

/** The states whose text is the shortest around an offset. */
export function statesAt({ nodes }: Picture, offset: number | undefined): Set<string> {
  const length = ({ state }: PictureNode): number => {
    const around = state?.places.filter(([start, end]) => offset !== undefined && start <= offset && offset < end);
    return Math.min(...(around ?? []).map(([start, end]) => end - start));
  };
  const shortest = Math.min(...nodes.map(length), Number.MAX_VALUE);
  return new Set(nodes.filter((node) => length(node) === shortest).map(({ id }) => id));
}
