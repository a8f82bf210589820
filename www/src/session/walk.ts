// Stepping through one model. The core lists the moves of a state; chance and the clock are sampled here.

import { plainText } from "../common/numerals";
import type { ArrowView, MoveView, Numeral, TargetView, WalkView } from "../generated/sojourn";
import { MOST_KEPT_STEPS, type NamedStep } from "../share/outlook";

export type Destination = Omit<TargetView, "probability">;

/** One step of a walk. */
export interface WalkStep {
  /** Absent where the walk starts. */
  arrow?: ArrowView;
  to: Destination;
  /** The time since the start: as it was sampled, and as the sum of the means of the delays. */
  clock: number;
  expected: number;
  /** The number of steps since the start. */
  count: number;
}

/** One way in which a choice can turn out. */
export interface Outcome {
  arrow?: ArrowView;
  to: TargetView;
  probability: Numeral;
}

/** What the reader can decide on: an action, or to wait. Chance does the rest. */
export type Choice = { outcomes: Outcome[] } & (
  | { kind: "start" }
  | { kind: "step"; arrow: ArrowView }
  /** All rates of the state, their sum, and its inverse. */
  | { kind: "race"; arrows: ArrowView[]; rate: Numeral; mean: Numeral }
);

/** Gives a number from 0 up to, but not including, 1. */
export type Random = () => number;

/** A walk can be undone so far. */
const MOST_STEPS = 1000;

function outcomesOf({ arrow, targets }: MoveView): Outcome[] {
  return targets.map((to) => ({ arrow, to, probability: to.probability }));
}

export function choicesIn({ state, starts, moves, race }: WalkView): Choice[] {
  if (!state) return [{ kind: "start", outcomes: starts.map((to) => ({ to, probability: to.probability })) }];
  const isRate = ({ arrow }: MoveView): boolean => arrow.transition.kind === "rate";
  const choices = moves
    .filter((move) => !isRate(move))
    .map((move): Choice => ({ kind: "step", arrow: move.arrow, outcomes: outcomesOf(move) }));
  const racing = moves.filter(isRate);
  if (!race) return choices;
  const [[rate, mean], outcomes] = [race, racing.flatMap(outcomesOf)];
  return [...choices, { kind: "race", arrows: racing.map(({ arrow }) => arrow), rate, mean, outcomes }];
}

function sampled(outcomes: Outcome[], random: Random): Outcome | undefined {
  let rest = random();
  for (const outcome of outcomes) {
    rest -= outcome.probability.size;
    if (rest < 0) return outcome;
  }
  return outcomes.at(-1);
}

/** The time that a choice takes, and its mean. That of a race is exponential, whichever rate wins. */
function timeOf(choice: Choice, random: Random): [number, number] {
  if (choice.kind === "race") return [-Math.log(1 - random()) / choice.rate.size, 1 / choice.rate.size];
  const length = choice.kind === "step" ? (choice.arrow.number?.size ?? 0) : 0;
  return [length, length];
}

/** The walk after a choice. Its outcome is sampled, unless the reader has picked one. */
export function after(walk: WalkStep[], choice: Choice, picked?: Outcome, random: Random = Math.random): WalkStep[] {
  const outcome = picked ?? sampled(choice.outcomes, random);
  if (!outcome) return walk;
  const [{ clock = 0, expected = 0, count = 0 } = {} as Partial<WalkStep>, [time, mean]] = [
    walk.at(-1),
    timeOf(choice, random),
  ];
  const { arrow, to } = outcome;
  const step = { arrow, to, clock: clock + time, expected: expected + mean, count: count + (arrow ? 1 : 0) };
  return [...walk.slice(1 - MOST_STEPS), step];
}

/** The walk after any one of the choices, each as likely as the others. Undefined where there is none. */
export function afterAny(walk: WalkStep[], view: WalkView, random: Random = Math.random): WalkStep[] | undefined {
  const choices = choicesIn(view);
  const choice = choices[Math.floor(random() * choices.length)];
  return choice && after(walk, choice, undefined, random);
}

/** A walk that starts in some other state than the initial one. */
export function startingIn(state: TargetView["state"]): WalkStep[] {
  return [{ to: { state, changes: [] }, clock: 0, expected: 0, count: 0 }];
}

/** The ids of the state that the last step left, and of the current one. */
export function lastStates(walk: WalkStep[]): string[] {
  const last = walk.at(-1);
  return last ? [last.arrow?.transition.source ?? [], last.to.state.id].flat() : [];
}

export function moveName(arrow: ArrowView | undefined): string | undefined {
  return arrow?.number ? `${arrow.transition.kind} ${plainText(arrow.number)}` : arrow?.transition.action;
}

/** The last steps of a walk, as a view keeps them. */
export function namedSteps(walk: WalkStep[]): NamedStep[] {
  return walk.slice(-MOST_KEPT_STEPS).map(({ arrow, to, clock, expected, count }, at) => {
    const isCutOff = at === 0 && count > 1;
    return { move: isCutOff ? undefined : moveName(arrow), to: to.state.name, clock, expected, count };
  });
}
