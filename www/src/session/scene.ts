// All that the page shows below its verdicts at one moment. It comes from one call of the core, so its parts always
// belong together.

import type { Numerals } from "../common/numerals";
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
  Role,
  SceneView,
  Selection,
  Sheet,
  Size,
  Subject,
  Tab,
} from "../generated/sojourn";
import { Marks } from "../graph/marks";
import { statesOf } from "../graph/picture";
import type { Measuring } from "../share/view";
import { lastStates, type WalkStep } from "./walk";

/** A sketch is no tab: it stands in for one whose evidence is still to come. */
export type TabName = Exclude<Sheet["kind"], "sketch">;

/** What the reader has chosen to look at. */
/** `end` is 0 for the least value, and 1 for the greatest. */
export interface ValuePlace {
  row: number;
  side: Side;
  end: 0 | 1;
}

export interface Focus {
  tab: TabName;
  /** Absent until the reader selects something. */
  selection?: Selection;
  /** The step on the way of a counterexample that is on show. Absent where the difference itself is. */
  step?: number;
  /** What was selected earlier, to go back to. */
  trail: (Selection | undefined)[];
  /** The numbers of the options that the reader has taken, and of those that a click has left to choose from. */
  game: { role: Role; choices: number[]; narrowed?: number[] };
  /** Undefined until the reader chooses. A large network then shows its components. */
  asComponents: Two<boolean | undefined>;
  /** In a large model, a state whose successors are wanted. */
  grow?: { side: Side; state: string };
  measuring: Measuring;
  /** The value whose choices are lit. */
  chosenValue?: ValuePlace;
  /** The side to minimise. */
  reduced: Side;
  /** The steps that the reader has taken through one model, and whether it goes on by itself. */
  walk: WalkStep[];
  isRunning: boolean;
}

export interface Pane {
  /** Both panes of a walk through a network are of the left side. */
  side: Side;
  title: string;
  size: Size;
  picture: Picture;
  /** Present if the picture is of the model's components. */
  parts?: { owners: PartsView["owners"]; locals: Map<string, string[]> };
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

export function startFocus(): Focus {
  const game: Focus["game"] = { role: "attacker", choices: [] };
  return {
    tab: "explain",
    trail: [],
    game,
    asComponents: [undefined, undefined],
    measuring: {},
    reduced: 0,
    walk: [],
    isRunning: false,
  };
}

/** One model has the tab Step where a pair has Explain and Play. */
export function tabsFor(isAlone: boolean): TabName[] {
  return isAlone ? ["step", "measure", "minimise"] : ["explain", "play", "measure", "minimise"];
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

/** The duration up to which classes are worked out, as the reader sees it. Absent if they are exact. */
export function horizonOf(scene: Scene): string | undefined {
  const horizon = evidenceOf(scene)?.horizon;
  return horizon ? scene.numerals.brief(horizon) : undefined;
}

/** For each side, the picture of its whole model in an earlier scene, if that is of the same subject and suits the tab. */
export function reusablePictures(last: Scene | undefined, subject: Subject, tab: TabName): Two<Picture | undefined> {
  // Only the Measure tab does without classes.
  const kinds: Sheet["kind"][] = tab === "measure" ? [tab] : ["step", "explain", "play"];
  const fits = last?.subject === subject && kinds.includes(last.sheet.kind);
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
  const [{ selection, step, game, reduced, walk }, panes] = [
    focus,
    requestsOf(focus, earlier, steered, last && last.quantities !== "numbers"),
  ];
  switch (focus.tab) {
    case "step":
      return { step: { trail: lastStates(walk), pane: panes[0] } };
    case "explain":
      return { explain: { selection, step, panes } };
    case "play":
      return { play: { role: game.role, choices: game.choices, panes } };
    case "measure":
      return { measure: { panes } };
    case "minimise":
      return { minimise: { side: reduced, name: freshName(pair[reduced], text) } };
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
function classesOnSheet(sheet: Sheet): MixtureView[] {
  const { inspection, duel } = sheet.kind === "explain" ? sheet : {};
  const { plays = [], cause = [] } = duel ?? {};
  const ends = plays.flatMap(({ ends }) => ends.flatMap(({ state, duration }) => (duration === "later" ? [] : state)));
  return [...ends, ...cause, ...(inspection?.states ?? [])].map(({ classes }) => classes);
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
  // In a reduction each class is a new state, so it counts as matched even where its old ones are out of sight.
  const marks = new Marks(sheet.kind === "minimise" ? [...drawn, ...drawn] : drawn, classesOnSheet(sheet));
  return { ...setting, panes, sheet, quantities, marks };
}
