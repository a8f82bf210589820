// All that the page shows below its verdicts at one moment. It comes from one call of the core, so its parts always
// belong together.

import { type Numerals, ONE } from "../common/numerals";
import { both, type Side, type Two } from "../common/sides";
import { counted } from "../common/text";
import type {
  Comparison,
  EvidenceView,
  MixtureView,
  PaneRequest,
  PartsView,
  Picture,
  Quantities,
  SceneView,
  Sheet,
  Size,
  Subject,
  Tab,
} from "../generated/sojourn";
import { Marks } from "../graph/marks";
import { statesOf } from "../graph/picture";
import type { TabName } from "../share/outlook";
import type { Focus } from "./focus";
import { lastStates } from "./walk";

export interface Pane {
  /** Both panes of a walk through a network are of the left side. */
  side: Side;
  title: string;
  size: Size;
  picture: Picture;
  /** Present if the picture is of the model's components. */
  parts?: Omit<PartsView, "locals"> & { locals: Map<string, string[]> };
}

/** What a scene is of. */
export interface Setting {
  subject: Subject;
  /** Absent for a model that is shown alone, and in a sketch. */
  result?: Comparison;
  focus: Focus;
  numerals: Numerals;
}

export interface Scene extends Setting {
  panes: Pane[];
  sheet: Sheet;
  quantities: Quantities;
  marks: Marks;
}

/** The id that a global state has in a pane: its own, or that of its state in one component. */
export function localState({ parts }: Pane, state: string, component: number | undefined): string | undefined {
  return component === undefined ? state : parts?.locals.get(state)?.[component];
}

/** How many states the pane's whole model has, in words. */
export function countedStates({ size }: Pane): string {
  if (size.states !== undefined) return counted(size.states, "state");
  const unit = 10 ** Math.floor(Math.log10(size.found));
  return size.found > 0 ? `at least ${counted(Math.floor(size.found / unit) * unit, "state")}` : "very many states";
}

/** The selection and what is known about it, on a tab that has one. */
export function evidenceOf({ sheet }: Scene): EvidenceView | undefined {
  return sheet.kind === "explain" ? sheet : undefined;
}

/** The duration up to which the classes are known to hold, as the reader sees it. Absent if they hold for ever. */
export function horizonOf(scene: Scene): string | undefined {
  const horizon = evidenceOf(scene)?.horizon;
  return horizon ? scene.numerals.brief(horizon) : undefined;
}

/** What states with the same mark have in common. */
export function likenessIn(scene: Scene): string {
  const [horizon, board] = [horizonOf(scene), scene.sheet.kind === "minimise" ? scene.sheet.board : undefined];
  if (board && board.round < board.last) return "one block so far";
  return horizon ? `alike up to duration ${horizon}` : "equivalent states";
}

/** For each side, the picture of its whole model in an earlier scene, if that is of the same subject and suits the tab. */
export function reusablePictures(last: Scene | undefined, subject: Subject, focus: Focus): Two<Picture | undefined> {
  // Only the Measure tab does without classes, and those of a reduction are its new states.
  const kinds: TabName[] =
    focus.tab === "measure" || focus.tab === "minimise" ? [focus.tab] : ["step", "explain", "play"];
  const isAlike = kinds.some((kind) => kind === last?.sheet.kind) && last?.focus.reduced === focus.reduced;
  const fits = last?.subject === subject && isAlike && !evidenceOf(last)?.isPreview;
  return both((side) => (fits ? last.panes.find((pane) => pane.side === side && !pane.parts)?.picture : undefined));
}

function requestsOf(
  { grow, asComponents, chosenValue }: Focus,
  earlier: Two<Picture | undefined>,
  steered: string[] = [],
  showsSymbols = false,
): Two<PaneRequest> {
  return both((side) => ({
    shown: earlier[side] && statesOf(earlier[side]).map(({ id }) => id),
    showsSymbols,
    grow: grow?.side === side ? grow.state : undefined,
    asComponents: asComponents[side],
    steered: chosenValue?.side === side ? steered : [],
  }));
}

export function sketchTab(focus: Focus): Tab {
  return { sketch: { panes: requestsOf(focus, [undefined, undefined]) } };
}

/**
 * What to ask of the core for this focus. `steered` are the states behind its chosen value, and the `earlier`
 * pictures are from the `last` scene.
 */
export function tabOf(
  focus: Focus,
  { pair, text }: Subject,
  earlier: Two<Picture | undefined>,
  steered: string[],
  last: Scene | undefined,
): Tab {
  const [{ selection, named, step, game, reduced, walk }, panes] = [
    focus,
    requestsOf(focus, earlier, steered, last && last.quantities !== "numbers"),
  ];
  switch (focus.tab) {
    case "step":
      return { step: { trail: lastStates(walk), pane: panes[0] } };
    case "explain":
      return { explain: { selection, named, step, panes } };
    case "play":
      return { play: { role: game.role, choices: game.choices, panes } };
    case "measure":
      return { measure: { panes } };
    case "minimise":
      return { minimise: { side: reduced, name: freshName(pair[reduced], text), round: step, panes } };
  }
}

/** A name for the reduction of a model, which the text does not use yet. */
function freshName(title: string, text: string): string {
  const stem = `${/^[\p{L}_][\p{L}\p{N}_]*$/u.test(title) ? title : "Model"}Min`;
  let name = stem;
  for (let number = 2; text.includes(name); number++) name = stem + number;
  return name;
}

/** The classes of the states that the sheet speaks of. */
function classesOnSheet(sheet: Sheet): number[] {
  const { inspection, duel, chart } = sheet.kind === "explain" ? sheet : {};
  const { columns = [], closeUp = [], bins } = chart ?? {};
  const bars = [...(duel?.plays ?? []), ...[...closeUp, ...columns].flatMap(({ bars }) => bars)];
  const segments = [...bars.flatMap(({ segments }) => segments), ...(bins?.stacks.flat(2) ?? [])];
  const states = [...(duel?.cause ?? []), ...(inspection?.states ?? [])];
  return [
    ...segments.flatMap((segment) => segment.class ?? []),
    ...states.flatMap(({ classes }) => classes.map(([id]) => id)),
  ];
}

function marksFor(sheet: Sheet, drawn: MixtureView[]): Marks {
  if (sheet.kind !== "minimise") return new Marks(drawn, classesOnSheet(sheet));
  // A block keeps its mark from round to round, so all that have been there so far get one, the latest first.
  const count = Math.max(...drawn.flat().map(([id]) => id)) + 1;
  const classes = sheet.board ? Array.from({ length: count }, (_, at): MixtureView => [[count - 1 - at, ONE]]) : drawn;
  // In a reduction each class is a new state, so it counts as matched even where its old ones are out of sight.
  return new Marks([...classes, ...classes], []);
}

export function sceneOf(
  setting: Setting,
  { panes: views, sheet, quantities }: SceneView,
  earlier: Two<Picture | undefined>,
): Scene {
  const panes = views.map((view, at): Pane => {
    const side = at === 0 || sheet.kind === "step" ? 0 : 1;
    const picture = view.picture ?? earlier[side];
    if (!picture) throw new Error("the engine gave no picture");
    return { ...view, side, picture, parts: view.parts && { ...view.parts, locals: new Map(view.parts.locals) } };
  });
  const drawn = panes.flatMap(({ picture }) => statesOf(picture).map((state) => state.classes));
  return { ...setting, panes, sheet, quantities, marks: marksFor(sheet, drawn) };
}
