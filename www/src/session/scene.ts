// All that the page shows below its verdicts at one moment. It comes from one call of the core, so its parts always
// belong together.

import { both, type Side, type Two } from "../common/sides";
import { counted } from "../common/text";
import type {
  Comparison,
  EvidenceView,
  PaneRequest,
  PaneView,
  Picture,
  SceneView,
  Selection,
  Sheet,
  Size,
  Subject,
  Tab,
} from "../generated/sojourn";
import type { Layout } from "../graph/geometry";
import type { Layouts } from "../graph/layouts";
import { Marks } from "../graph/marks";
import { statesOf } from "../graph/picture";

export type TabName = Sheet["kind"];

/** What the reader has chosen to look at. */
export interface Focus {
  tab: TabName;
  /** Absent until the reader selects something. */
  selection?: Selection;
  /** The earlier selections, to go back to, each with the move that was made from it. */
  trail: { selection: Selection; move: string }[];
  asComponents: Two<boolean>;
  /** In a large model, a state whose successors are wanted. */
  grow?: { side: Side; state: string };
  /** The side to minimise. */
  reduced: Side;
}

export interface Pane {
  title: string;
  size: Size;
  /** The whole model, which gives the classes their marks even while the pane shows its components. */
  whole: Picture;
  /** What the pane shows, and the ways in which that can be laid out. */
  picture: Picture;
  layouts: Layout[];
}

/** What a scene is of. */
export interface Setting {
  subject: Subject;
  result: Comparison;
  focus: Focus;
}

export interface Scene extends Setting {
  panes: Two<Pane>;
  sheet: Sheet;
  marks: Marks;
}

export function startFocus(): Focus {
  return { tab: "explain", trail: [], asComponents: [false, false], reduced: 0 };
}

export function showsComponents({ picture, whole }: Pane): boolean {
  return picture !== whole;
}

/** How many states the pane's whole model has, in words. */
export function countedStates({ size }: Pane): string {
  return size.states === undefined ? "very many states" : counted(size.states, "state");
}

/** The selection and what is known about it, on a tab that has one. */
export function evidenceOf({ sheet }: Scene): EvidenceView | undefined {
  return sheet.kind === "minimise" ? undefined : sheet;
}

/** The panes of an earlier scene, if they show the two models of this subject. */
export function reusablePanes(last: Scene | undefined, subject: Subject): Two<Pane> | undefined {
  return last?.subject === subject && evidenceOf(last) ? last.panes : undefined;
}

/** What to ask of the core for this focus. */
export function tabOf(focus: Focus, { pair, text }: Subject, earlier: Two<Pane> | undefined): Tab {
  const { selection, grow, asComponents, reduced } = focus;
  const request = (side: Side): PaneRequest => ({
    shown: earlier && statesOf(earlier[side].whole).map(({ id }) => id),
    grow: grow?.side === side ? grow.state : undefined,
    asComponents: asComponents[side],
  });
  switch (focus.tab) {
    case "explain":
      return { explain: { selection, panes: both(request) } };
    case "play":
      return { play: { selection, panes: both(request) } };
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

async function paneOf(view: PaneView, earlier: Pane | undefined, layouts: Layouts): Promise<Pane> {
  const whole = view.whole ?? earlier?.whole;
  if (!whole) throw new Error("the engine gave no picture");
  const picture = view.components ?? whole;
  return { title: view.title, size: view.size, whole, picture, layouts: await layouts.of(picture) };
}

/** Lays out what the core has sent. */
export async function sceneOf(
  setting: Setting,
  view: SceneView,
  earlier: Two<Pane> | undefined,
  layouts: Layouts,
): Promise<Scene> {
  const panes = await Promise.all(both((side) => paneOf(view.panes[side], earlier?.[side], layouts)));
  const classes = panes.flatMap(({ whole }) => statesOf(whole).map((state) => state.classes));
  return { ...setting, panes, sheet: view.sheet, marks: new Marks(classes) };
}
