// What the reader has chosen to look at in a pair, as links, drafts and embeds keep it; see docs/formats.md.

import type { Side, Two } from "../common/sides";
import type { Measure, NamedSelection, Role, Selection } from "../generated/sojourn";

export const TABS = ["step", "explain", "play", "measure", "minimise"] as const;

export type TabName = (typeof TABS)[number];

/** The reader's choices about measures. */
export interface Measuring {
  /** Absent until the reader picks one. */
  goal?: string;
  /** Absent until the reader chooses. The model's format decides then. */
  allSchedulers?: boolean;
  staircase?: boolean;
  /** As in a property file. */
  properties?: string;
  /** The row whose value stands on each state. Anything else that is not empty means the long-run shares. */
  eachState?: string;
  /** The constant that takes the place of time in the plot, and the row that is plotted against it. */
  against?: string;
  plotted?: string;
}

/** A cell of the table of measures. `end` is 0 for the least value, and 1 for the greatest. */
export interface ValuePlace {
  measure: Measure;
  side: Side;
  end: 0 | 1;
}

/** A step of a walk, by the names of its move and of the state that it leads to. The first may have no move. */
export interface NamedStep {
  move?: string;
  to: string;
  clock: number;
  expected: number;
  count: number;
}

export interface Outlook {
  /** Without it, `measure` opens the Measure tab. */
  tab?: TabName;
  /** Version 1 has the numbers that the core gives to states and challenges. */
  selection?: NamedSelection | Selection;
  /** The step on the way of a counterexample that is on show, or the round of a refinement. */
  step?: number;
  game?: { role: Role; choices: string[] };
  walk?: NamedStep[];
  measure?: Measuring;
  value?: ValuePlace;
  /** The side to minimise. */
  reduced?: Side;
  /** For each side, whether it shows its components. Undefined until the reader chooses. */
  components?: Two<boolean | undefined>;
  /** The positions of the panes that list their states as text. */
  asText?: number[];
}

/** A stored walk has only its last steps. */
export const MOST_KEPT_STEPS = 51;

export const isText = (value: unknown): value is string => typeof value === "string";
const isIndex = (value: unknown): value is number => typeof value === "number" && value === value >>> 0;
const isSide = (value: unknown): value is Side => value === 0 || value === 1;
const asFlag = (value: unknown): boolean | undefined => (typeof value === "boolean" ? value : undefined);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const twoOf = (value: unknown): unknown[] => (listOf(value).length === 2 ? listOf(value) : []);

export function asTwoTexts(value: unknown): Two<string> | undefined {
  const [one, other] = twoOf(value);
  return isText(one) && isText(other) ? [one, other] : undefined;
}

function asSelection(stored: unknown): Outlook["selection"] {
  const [names, states] = [asTwoTexts(Object(stored).names), asTwoTexts(Object(stored).states)];
  const [side, which] = twoOf(Object(stored).challenge);
  if (names) return { names, challenge: isSide(side) && isText(which) ? [side, which] : undefined };
  return states && { states, challenge: isSide(side) && isIndex(which) ? [side, which] : undefined };
}

function asMeasuring(stored: unknown): Measuring {
  const { goal, allSchedulers, staircase, properties, eachState, against, plotted } = Object(stored);
  const asText = (value: unknown): string | undefined => (isText(value) ? value : undefined);
  return {
    goal: asText(goal),
    allSchedulers: asFlag(allSchedulers),
    staircase: staircase === true,
    properties: asText(properties),
    eachState: asText(eachState),
    against: asText(against),
    plotted: asText(plotted),
  };
}

function asStep(stored: unknown): NamedStep[] {
  const { move, to, clock, expected, count } = Object(stored);
  const isSound = isText(to) && clock >= 0 && expected >= 0 && isIndex(count);
  return isSound ? [{ move: isText(move) ? move : undefined, to, clock: +clock, expected: +expected, count }] : [];
}

/** Any part that makes no sense is left out. */
export function asOutlook(stored: unknown): Outlook {
  const { tab, selection, step, game, walk, measure, value, reduced, components, asText } = Object(stored);
  const isValue = isText(value?.measure) && isSide(value.side) && isSide(value.end);
  return {
    tab: TABS.find((each) => each === tab),
    selection: asSelection(selection),
    step: isIndex(step) ? step : undefined,
    game: game
      ? { role: game.role === "defender" ? "defender" : "attacker", choices: listOf(game.choices).filter(isText) }
      : undefined,
    walk: walk ? listOf(walk).slice(-MOST_KEPT_STEPS).flatMap(asStep) : undefined,
    measure: measure ? asMeasuring(measure) : undefined,
    value: isValue ? { measure: value.measure, side: value.side, end: value.end } : undefined,
    reduced: isSide(reduced) ? reduced : undefined,
    components: components ? [asFlag(components[0]), asFlag(components[1])] : undefined,
    asText: asText ? listOf(asText).filter(isSide) : undefined,
  };
}

/** A state's name without the entries `0` of its tuples. A stored name may have the `0` that ends a recursion. */
export function withoutIdle(name: string): string {
  return name.replace(/([^\s(]\([^()]*\))|(?<=\(|, )0(?:, |(?=\)))|[()]|, /g, "$1");
}
