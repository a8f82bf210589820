// Finds the nodes and edges of a picture that a counterexample, a duel or a game passes, or the last step of a walk.

import { fractionText, isOne, plainText, written } from "../common/numerals";
import type {
  BranchView,
  CellView,
  EndView,
  GameView,
  Lighting,
  Numeral,
  Picture,
  PictureEdge,
  PictureNode,
  WalkView,
} from "../generated/sojourn";
import type { Highlight } from "../graph/drawing";
import { gameOf, optionsAlong, optionsTo } from "../session/play";
import { evidenceOf, localState, type Pane, type Scene } from "../session/scene";

/** A branch of a transition. If they are known: the component that takes it, and the rate or delay on its arrow. */
type Passage = BranchView & { mover?: number; number?: Numeral };

const MOST_ENDS = 200;

function passages({ branches, paths }: Lighting, duration: string | undefined): Passage[] {
  const chosen = paths.filter((path) => duration === undefined || path.duration === duration);
  const inTrees = chosen.flatMap((path) => path.branches.map((branch) => ({ ...branch, mover: path.mover })));
  if (duration === undefined) return [...branches, ...inTrees];
  // Of the hidden steps before the trees, only those count that lead to a tree with this duration.
  const goals = new Set(inTrees.map(({ transition }) => transition.source));
  for (const goal of goals)
    for (const { transition, target } of branches) if (target === goal) goals.add(transition.source);
  return [...branches.filter(({ target }) => goals.has(target)), ...inTrees];
}

function isTaken(
  pane: Pane,
  { transition, target, component, stroke, number }: PictureEdge,
  passage: Passage,
): boolean {
  const isOtherRate = stroke === "time" && number && passage.number && plainText(number) !== plainText(passage.number);
  if (!transition || isOtherRate) return false;
  if (component === undefined) return transition.key === passage.transition.key && target === passage.target;
  const [from, to] = [
    localState(pane, passage.transition.source, component),
    localState(pane, passage.target, component),
  ];
  if (target === undefined || transition.source !== from || target !== to) return false;
  // A `tau` of the network may be an action of its components.
  const isAlike =
    transition.action === passage.transition.action ||
    (passage.transition.kind === "tau" && transition.kind === "action" && from !== to);
  const mayMove = passage.mover === undefined || passage.mover === pane.parts?.owners[component];
  return isAlike && mayMove && (from !== to || passage.transition.source === passage.target);
}

/** The edges that these passages take. An edge into a dot is taken if one of the dot's branches is. */
function takenEdges(pane: Pane, taken: Passage[]): PictureEdge[] {
  const { edges } = pane.picture;
  const own = new Set(edges.filter((edge) => taken.some((passage) => isTaken(pane, edge, passage))));
  const dots = new Set([...own].filter(({ stroke }) => stroke === "branch").map(({ from }) => from));
  return edges.filter((edge) => own.has(edge) || dots.has(edge.to));
}

/** The ids of the nodes that stand for these global states. */
function nodesOf(pane: Pane, states: string[]): string[] {
  const isAmong = ({ state, component }: PictureNode): boolean =>
    state !== undefined && states.some((id) => localState(pane, id, component) === state.id);
  return pane.picture.nodes.filter(isAmong).map(({ id }) => id);
}

function lighting(edges: PictureEdge[], nodes: string[], dimsTheRest: boolean): Highlight["lit"] {
  const ends = edges.flatMap(({ from, to }) => [from, to]);
  return { nodes: new Set([...nodes, ...ends]), edges: new Set(edges.map(({ id }) => id)), dimsTheRest };
}

function walkHighlight({ focus }: Scene, pane: Pane, { state }: WalkView): Highlight {
  const [{ arrow, to } = {}, selected] = [focus.walk.at(-1), nodesOf(pane, state ? [state.id] : [])];
  const edges = arrow && to ? takenEdges(pane, [{ ...arrow, target: to.state.id }]) : [];
  return { selected: new Set(selected), badges: new Map(), lit: lighting(edges, selected, false) };
}

function gameHighlight({ focus }: Scene, pane: Pane, game: GameView): Highlight {
  const [{ nodes, edges }, selected] = [pane.picture, nodesOf(pane, [game.states[pane.side].id])];
  const isOpen = (options: number[]): boolean =>
    options.some((option) => focus.game.narrowed?.includes(option) ?? true);
  const offered = {
    nodes: new Set(nodes.filter((node) => isOpen(optionsTo(game, pane, node))).map(({ id }) => id)),
    edges: new Set(edges.filter((edge) => isOpen(optionsAlong(game, pane, edge))).map(({ id }) => id)),
  };
  const lit = lighting(takenEdges(pane, passages(game.lit[pane.side], undefined)), selected, false);
  return { selected: new Set(selected), badges: new Map(), lit, offered };
}

/** The steps of a scheduler, with a ring around each state in which it has had a choice. */
export function valueHighlight(pane: Pane, { lit, choosers }: CellView): Highlight {
  const selected = pane.parts ? [] : nodesOf(pane, choosers);
  return { selected: new Set(selected), badges: new Map(), lit: lighting(takenEdges(pane, lit), selected, true) };
}

/** `duration` is the one that the reader points at. */
export function highlightOf(scene: Scene, pane: Pane, duration: string | undefined): Highlight {
  if (scene.sheet.kind === "step") return walkHighlight(scene, pane, scene.sheet);
  const game = gameOf(scene);
  if (game) return gameHighlight(scene, pane, game);
  const { selection, duel, counterexample } = evidenceOf(scene) ?? {};
  const selected = nodesOf(pane, selection ? [selection.states[pane.side]] : []);
  const told = counterexample ? passages(counterexample.lit[pane.side], undefined) : [];
  // Of many durations, a counterexample lights the one that it speaks of, until the reader points at another.
  const hasRun = counterexample?.lit.some(({ paths }) => paths.length > 0);
  if (!duel || (hasRun && duration === undefined && duel.durations.length > 2)) {
    const lit = counterexample && lighting(takenEdges(pane, told), selected, true);
    return { selected: new Set(selected), badges: new Map(), lit };
  }

  const play = duel.plays[pane.side];
  const ends = play.ends
    .filter((end) => end.duration !== "later" && (duration ?? end.duration) === end.duration)
    .slice(0, MOST_ENDS);
  const edges = takenEdges(pane, [...passages(play.lit, duration), ...(duration === undefined ? told : [])]);
  // Across several durations a leaf has no one probability. A sure one needs none, nor one that its arrow has already.
  const leaves = !pane.parts && (duration !== undefined || duel.durations.length <= 1) ? ends : [];
  const isTold = ({ state, probability }: EndView): boolean =>
    isOne(probability) ||
    edges.some(
      ({ stroke, target, number }) =>
        stroke === "branch" &&
        target === state.id &&
        number &&
        fractionText(number.exact) === fractionText(probability.exact),
    );
  const badges = leaves.flatMap((end) =>
    isTold(end)
      ? []
      : nodesOf(pane, [end.state.id]).map(
          (id) => [id, written(scene.numerals.brief(end.probability), end.probability)] as const,
        ),
  );
  const reached = nodesOf(
    pane,
    ends.map(({ state }) => state.id),
  );
  const lit = lighting(edges, [...selected, ...reached], true);
  return { selected: new Set(selected), badges: new Map(badges), lit };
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
