// Finds the nodes and edges of a picture that a counterexample, a duel or a game passes, or the last step of a walk.

import { fractionText, isOne, plainText, written } from "../common/numerals";
import type { Pointed } from "../durations/slots";
import type {
  BranchView,
  CellView,
  ColumnView,
  EvidenceView,
  GameView,
  Numeral,
  Picture,
  PictureEdge,
  PictureNode,
  PlayView,
  Side,
  StateFigure,
  WalkView,
} from "../generated/sojourn";
import type { Highlight } from "../graph/drawing";
import { gameOf, optionsAlong, optionsTo } from "../session/play";
import { evidenceOf, localState, type Pane, type Scene } from "../session/scene";

/** A branch of a transition, with the rate or delay on its arrow if that is known. */
type Passage = BranchView & { number?: Numeral };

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
  const isHidden = ([key, action]: [string, string]): boolean =>
    key === passage.transition.key && action === transition.action;
  const isAlike = transition.action === passage.transition.action || Boolean(pane.parts?.hidden.some(isHidden));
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
  const lit = lighting(takenEdges(pane, game.lit[pane.side].branches), selected, false);
  return { selected: new Set(selected), badges: new Map(), lit, offered };
}

/** The steps of a scheduler, with a ring around each state in which it has had a choice. */
export function valueHighlight(pane: Pane, { lit, choosers }: CellView): Highlight {
  const selected = pane.parts ? [] : nodesOf(pane, choosers);
  return { selected: new Set(selected), badges: new Map(), lit: lighting(takenEdges(pane, lit), selected, true) };
}

/** The largest number of both sides makes a state so dark. */
const DARKEST = 0.75;

/** A number and a shade on each state. */
export function withNumbers(highlight: Highlight, pane: Pane, figures: StateFigure[][]): Highlight {
  const largest = Math.max(...figures.flat().map(({ size = 0 }) => Math.abs(size)));
  const own = new Map(pane.parts ? [] : figures[pane.side]?.map((figure) => [figure.id, figure]));
  const shown = pane.picture.nodes.flatMap(({ id, state }) => {
    const figure = state && own.get(state.id);
    return figure ? { ...figure, id } : [];
  });
  return {
    ...highlight,
    badges: new Map(shown.map(({ id, brief }) => [id, { text: brief, isTypeset: false }])),
    shades: new Map(shown.map(({ id, size = 0 }) => [id, size && (DARKEST * Math.abs(size)) / largest])),
  };
}

/** A ring around the states that are the goal. */
export function goalHighlight({ picture }: Pane, name: string): Highlight {
  const selected = picture.nodes.filter(({ state }) => state?.name === name).map(({ id }) => id);
  return { selected: new Set(selected), badges: new Map() };
}

/** The branches and the ends of one side: of the duration that the reader points at, or else of all. */
function playOf(
  { duel, chart }: EvidenceView,
  side: Side,
  column: ColumnView | undefined,
): Pick<PlayView, "lit" | "ends"> | undefined {
  if (!chart) return duel?.plays[side];
  // Across several durations an end has no one probability.
  const isLone = chart.columns.length === 1 && chart.rest[side] === 0;
  const [bar, { branches }] = [(column ?? (isLone ? chart.columns[0] : undefined))?.bars[side], chart.lit[side]];
  return { lit: { branches: bar?.paths.flatMap((at) => branches[at] ?? []) ?? branches }, ends: bar?.ends ?? [] };
}

export function highlightOf(scene: Scene, pane: Pane, pointed: Pointed): Highlight {
  if (scene.sheet.kind === "step") return walkHighlight(scene, pane, scene.sheet);
  const [game, evidence] = [gameOf(scene), evidenceOf(scene)];
  if (game) return gameHighlight(scene, pane, game);
  const { selection, counterexample, chart } = evidence ?? {};
  const selected = nodesOf(pane, selection ? [selection.states[pane.side]] : []);
  const told = pointed ? [] : (counterexample?.lit[pane.side].branches ?? []);
  // Of many durations, a counterexample lights the one that it speaks of, until the reader points at another.
  const tellsOne = told.length > 0 && chart && (chart.bins || chart.columns.length > 2);
  const play = evidence && !tellsOne ? playOf(evidence, pane.side, pointed === "bin" ? undefined : pointed) : undefined;
  if (!play && !counterexample) return { selected: new Set(selected), badges: new Map() };

  const { lit, ends = [] } = play ?? {};
  const edges = takenEdges(pane, [...(lit?.branches ?? []), ...told]);
  // A sure end needs no probability, nor one that its arrow has already.
  const isTold = ([state, probability]: [string, Numeral]): boolean =>
    isOne(probability) ||
    edges.some(
      ({ stroke, target, number }) =>
        stroke === "branch" &&
        target === state &&
        number &&
        fractionText(number.exact) === fractionText(probability.exact),
    );
  const badges = (pane.parts ? [] : ends.filter((end) => !isTold(end))).flatMap(([state, probability]) =>
    nodesOf(pane, [state]).map((id) => [id, written(scene.numerals.brief(probability), probability)] as const),
  );
  const reached = nodesOf(
    pane,
    ends.map(([state]) => state),
  );
  return {
    selected: new Set(selected),
    badges: new Map(badges),
    lit: lighting(edges, [...selected, ...reached], true),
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
