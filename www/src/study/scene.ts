// Gathers from the engine all that the study shows at one moment, so that its parts always belong together.

import { both, type Side, type Two } from "../common/sides";
import type { Engine } from "../engine/engine";
import type { Comparison, Inspection, Overview, Picture, Selection, Subject } from "../generated/sojourn";
import { componentsDiagram, type Diagram, diagramOf } from "../graph/diagram";
import type { Placement } from "../graph/geometry";
import type { Layouts } from "../graph/layouts";
import { Marks } from "../graph/marks";

export type Mode = "explain" | "play" | "minimise";

/** What the reader has chosen to look at. */
export interface Focus {
  mode: Mode;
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
  /** The product, which gives the classes their marks even while the diagram shows the components. */
  picture: Picture;
  showsComponents: boolean;
  diagram: Diagram;
  placements: Placement[];
}

export interface Scene {
  subject: Subject;
  result: Comparison;
  focus: Focus;
  overview: Overview;
  selection?: Selection;
  inspection?: Inspection;
  panes: Two<Pane>;
  marks: Marks;
  /** The minimised model as definitions, of which the first has this name. */
  reduction?: { name: string; text?: string };
}

export interface Tools {
  ask: Engine["ask"];
  place: Layouts["of"];
  /** A process name that the text does not use yet. */
  freshName: (title: string) => string;
}

export const MOST_COMPONENTS = 12;
/** A picture with more states than this starts afresh around the selection, instead of growing. */
const MOST_TO_KEEP = 120;

export function startFocus(mode: Mode = "explain"): Focus {
  return { mode, trail: [], asComponents: [false, false], reduced: 0 };
}

/** The states that the duel on show passes on one side. */
function involved(inspection: Inspection | undefined, side: Side): string[] {
  const play = inspection?.duel?.plays[side];
  const edges = [...(play?.edges ?? []), ...(play?.paths.flatMap(({ edges }) => edges) ?? [])];
  return [...new Set(edges.flatMap(({ source, target }) => [source, target]))].slice(0, MOST_TO_KEEP / 2);
}

type Draft = Omit<Scene, "panes" | "marks">;

async function pictureOf({ ask }: Tools, draft: Draft, side: Side, earlier: Picture | undefined): Promise<Picture> {
  const { subject, selection, inspection, focus } = draft;
  const selected = selection?.states[side] ?? [];
  const wanted = [selected, involved(inspection, side)].flat().filter((id) => !id.startsWith("#"));
  const shown = earlier?.states.map(({ id }) => id) ?? [];
  const grow = focus.grow?.side === side ? [focus.grow.state] : [];
  if (earlier && grow.length === 0 && wanted.every((id) => shown.includes(id))) return earlier;
  const keep = [...wanted, ...(shown.length > MOST_TO_KEEP ? [] : shown)];
  return ask("picture", subject, { side, component: undefined, open: [grow, selected].flat(), keep });
}

async function paneOf(tools: Tools, draft: Draft, side: Side, earlier: Picture | undefined): Promise<Pane> {
  const { subject, focus, overview } = draft;
  const [title, { components }] = [subject.pair[side], overview.sizes[side]];
  const picture = await pictureOf(tools, draft, side, earlier);
  if (!focus.asComponents[side] || components === 1) return placed(tools, title, picture);
  const pictures = Array.from({ length: Math.min(components, MOST_COMPONENTS) }, (_, component) =>
    tools.ask("picture", subject, { side, component, open: [], keep: [] }),
  );
  const diagram = componentsDiagram(await Promise.all(pictures));
  return { title, picture, showsComponents: true, diagram, placements: await tools.place(diagram) };
}

async function placed({ place }: Tools, title: string, picture: Picture): Promise<Pane> {
  const diagram = diagramOf(picture);
  return { title, picture, showsComponents: false, diagram, placements: await place(diagram) };
}

function finished(draft: Draft, panes: Two<Pane>): Scene {
  const classes = panes.flatMap(({ picture }) => picture.states.map((state) => state.classes));
  return { ...draft, panes, marks: new Marks(classes) };
}

/** `last` spares the questions whose answers cannot have changed. */
export async function sceneOf(
  tools: Tools,
  { subject, result, focus }: Pick<Scene, "subject" | "result" | "focus">,
  last: Scene | undefined,
): Promise<Scene> {
  const earlier = last?.subject === subject ? last : undefined;
  const overview = earlier?.overview ?? (await tools.ask("overview", subject));
  if (focus.mode === "minimise") {
    const title = subject.pair[focus.reduced];
    const name = tools.freshName(title);
    const { pictures, text } = await tools.ask("minimize", subject, focus.reduced, name);
    const panes = await Promise.all(both((side) => placed(tools, side === 0 ? title : name, pictures[side])));
    return finished({ subject, result, focus, overview, reduction: { name, text } }, panes);
  }
  const selection = focus.selection ?? overview.start?.[focus.mode === "play" ? 0 : 1];
  let inspection = selection && (await tools.ask("inspect", subject, selection));
  // In the game it is the reader who finds the challenge.
  if (inspection && focus.mode === "play" && !selection?.challenge) inspection = { ...inspection, duel: undefined };
  const draft = { subject, result, focus, overview, selection, inspection };
  const reusable = earlier?.reduction ? undefined : earlier?.panes;
  return finished(draft, await Promise.all(both((side) => paneOf(tools, draft, side, reusable?.[side].picture))));
}
