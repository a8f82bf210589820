// What the reader has chosen to look at, and how that goes into a view and comes out of it.

import type { Side, Two } from "../common/sides";
import type { NamedSelection, Role, Selection } from "../generated/sojourn";
import type { Measuring, NamedStep, Outlook, TabName, ValuePlace } from "../share/outlook";
import { namedSteps, type WalkStep } from "./walk";

export interface Focus {
  tab: TabName;
  /** Absent until the reader selects something. */
  selection?: Selection;
  /** The same by names, once a scene has told them. In a view that has just been opened, they come first. */
  named?: NamedSelection;
  /** The step on the way of a counterexample that is on show, or the round of a refinement. Absent at the end result. */
  step?: number;
  /** What was selected earlier, to go back to. */
  trail: (Selection | undefined)[];
  /** The names of the options that the reader has taken, and the numbers of those that a click has left to choose from. */
  game: { role: Role; choices: string[]; narrowed?: number[] };
  /** Undefined until the reader chooses. A large network then shows its components. */
  asComponents: Two<boolean | undefined>;
  /** The positions of the panes that list their states as text. */
  asText: number[];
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
  /** The walk of a view that has just been opened, until it has been retraced. */
  storedWalk?: NamedStep[];
}

export function focusOf(outlook: Outlook = {}): Focus {
  const { tab, selection, step, game, walk, measure, value, reduced, components, asText } = outlook;
  return {
    tab: tab ?? (measure ? "measure" : "explain"),
    ...(selection && ("names" in selection ? { named: selection } : { selection })),
    step,
    trail: [],
    game: game ?? { role: "attacker", choices: [] },
    asComponents: components ?? [undefined, undefined],
    asText: asText ?? [],
    measuring: measure ?? {},
    chosenValue: value,
    reduced: reduced ?? 0,
    walk: [],
    isRunning: false,
    storedWalk: walk,
  };
}

/** What is as in a fresh focus is left out. Until a scene `hasCome`, a selection may lack its names. */
export function outlookOf(focus: Focus, hasCome: boolean): Outlook {
  const { tab, game, walk, measuring, asComponents, asText } = focus;
  const hasChoices = Object.values(measuring).some((choice) => choice !== undefined);
  const isImplied = tab === "measure" || (!hasChoices && (tab === "explain" || tab === "step"));
  return {
    tab: isImplied ? undefined : tab,
    selection: focus.named ?? (hasCome ? undefined : focus.selection),
    step: focus.step,
    game: tab === "play" ? { role: game.role, choices: game.choices } : undefined,
    walk: focus.storedWalk ?? (walk.length > 0 ? namedSteps(walk) : undefined),
    measure: tab === "measure" || hasChoices ? measuring : undefined,
    value: focus.chosenValue,
    reduced: focus.reduced || undefined,
    components: asComponents.some((choice) => choice !== undefined) ? asComponents : undefined,
    asText: asText.length > 0 ? asText : undefined,
  };
}

/** Without all that names states. */
export function unselected(focus: Focus): Focus {
  const { tab, game, asComponents, asText, measuring, reduced } = focus;
  const cleared = { selection: undefined, named: undefined, grow: undefined };
  return {
    ...focusOf(),
    ...cleared,
    tab,
    game: { role: game.role, choices: [] },
    asComponents,
    asText,
    measuring,
    reduced,
  };
}

/** For other models than those on show. */
export function refocused(focus: Focus): Focus {
  return { ...unselected(focus), asComponents: focusOf().asComponents };
}

/** One model has the tab Step where a pair has Explain and Play. */
export function tabsFor(isAlone: boolean): TabName[] {
  return isAlone ? ["step", "measure", "minimise"] : ["explain", "play", "measure", "minimise"];
}
