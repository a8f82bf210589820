// Help on the language, the relations and the picture.

import { html, type TemplateResult } from "lit";
import { RELATIONS } from "../../common/relations";
import { prose } from "../../common/text";
import type { Relation } from "../../generated/sojourn";

type Entry = [string, string];

const LANGUAGE: Entry[] = [
  ["`P = a . b . 0`", "Defines `P`: do `a`, then `b`, then stop. A definition may use itself, as in `P = a . P`."],
  ["`a . P + b . Q`", "A choice."],
  ["`tau . P`", "A hidden step. It takes no time, and cuts off any delay beside it."],
  ["`a . {1/3: P, 2/3: Q}`", "Chance. The weights sum to 1. It may follow any step; for chance alone, use `tau`."],
  ["`rate(2) . P`", "An exponential delay, here of mean 1/2. In a choice, rates race."],
  ["`delay(2) . P`", "A fixed delay. It does not mix with rates or networks."],
  ["`put(d, 1) . P`", "An action with data. In a list, `put` covers it with any data."],
  ["`sum d in 0..1: put(d) . P`", "A choice over a range. It ends at the next `+`."],
  [
    "`P |[a, b]| Q`",
    "A network whose components do `a` and `b` together. `P || Q` shares all actions that both have, and `P ||| Q` none.",
  ],
  ["`par i in 1..n: P(i)`", "A family of components, joined by `||`. `interleave` joins them by `|||`."],
  [
    "`hide {a} in P`",
    "Turns `a` into `tau`, and a network into one component. `hide all but {a}` hides the others, and `flat(P)` nothing.",
  ],
  ["`rename {a -> b} in P`", "Calls `a` by the name `b`. `block {a} in P` forbids it."],
  ["`Q(n) = when(n < 3) a . Q(n + 1)`", "Parameters, and a summand that exists only if its condition holds."],
  [
    "`const p = 1/3`",
    "An exact number, with a slider. Numbers have `+ - * / ^`, `min`, `max`, `abs`, `floor`, `ceil` and `mod`.",
  ],
  ["`label long = Q(n) when n > 2`", "A name for some states, to measure them. No relation sees it."],
  ["`reward cost = Q(n): n, a: 5`", "What a state earns for each unit of time, and an action each time."],
  ['`check P |= S=? ["long"]`', "The value of a property in PRISM's notation. With `assert` it must hold."],
  [
    "`check P |= <<a>> [[b]] false`",
    "The value of a formula: the best chance to do `a`, and then be unable to do `b`. `formula F = …` names one.",
  ],
  ["`check P, Q`", "Compares under all four relations. Click its line to see it."],
  ["`assert P ~eds Q`", "States what you expect; `!~` for different. `#` starts a comment."],
];

const MEANINGS: Record<Relation, string> = {
  strong: "Every step is answered by one step with the same label, rate and probabilities.",
  weak: "Hidden steps may surround an answer, and answers may be mixed. Delays are still matched one by one.",
  eds: "Expected-delay-summing: as weak, but a run of hidden steps and delays equals one delay of the same mean. Runs of different lengths, such as retries, are not averaged: each duration must match.",
  timed:
    "For fixed delays without chance: as weak, and a delay may be cut anywhere. Without any time it is Milner's weak bisimilarity.",
};

const PICTURE: Entry[] = [
  [
    "Arrows",
    "A plain arrow is an action, a double one a rate, and a thick one a fixed delay. A dot with dashed branches is chance. τ[a] is the action a, hidden.",
  ],
  [
    "Shapes",
    "States with the same shape and colour form a class: they are equivalent, or alike as far as the legend says. A blank one is not known to be like any other in the picture. A sliced one only throws a hidden coin among classes.",
  ],
  ["Challenge", "A move of one state that the other must answer. Click a state to list its challenges."],
  ["Wait", "A run of delays, up to the next action. Each delay adds 1 over its total rate to its expected time."],
  [
    "Bars",
    "Each is the probability that a wait has one expected duration: the left side above the axis, the right side below. Point at one to light its paths, and click it for the exact numbers.",
  ],
  ["≈ 2.07", "A rounded number. Where it is dotted below, a click shows the exact one. Text lists those on arrows."],
  ["Orange", "The steps that the text below speaks of. A number on a state is the probability of ending there."],
  ["Time", "A state without hidden steps or delays lets time pass. A loop of hidden steps does not."],
  [
    "Moving",
    "Drag a state, or press Shift and an arrow key. Links, embeds and exports keep its place. The lines between panes move too.",
  ],
  [
    "Keys",
    "Arrow keys go from state to state, and from bar to bar. Ctrl+Space completes a word. Drag to pan; Ctrl+wheel zooms.",
  ],
];

const TOOLS: Entry[] = [
  ["Step", "For a model that is shown alone: pick its actions, let chance decide, and watch the clock."],
  [
    "Play",
    "Attack or defend by clicking in the graphs. The attacker can win exactly if the two differ, and Sojourn makes no mistakes.",
  ],
  [
    "Measure",
    "How likely an action, a label or a state is, how long it takes, what a reward earns, and whether the relation promises that both sides agree. It also takes properties, puts a number on each state, and plots against a constant.",
  ],
  [
    "Minimise",
    "Shows one side beside a smaller, equivalent model, under the chosen relation. For strong it can show the refinement round by round.",
  ],
  [
    "Symbols",
    "Shows constants by their names, as the paper does. Beside a yes you read whether it holds for all their values, and beside a no what would mend it.",
  ],
  [
    "Components",
    "Shows a network's parts instead of their product, and copies once, as in 3 × #1–3. Those under `hide` or `flat` are drawn too, but count as one for eds.",
  ],
  [
    "Open",
    "Reads `.soj`, PRISM, JANI, Storm's `.drn`, IMCA's `.ma`, `.aut` and property files, also packed. Dropping a file does the same.",
  ],
  [
    "PRISM, JANI",
    "Their text can be pasted and edited. `//| model: Name` starts a second model, `//| const: N=2` sets a constant, and `//| labels: x>0` says which labels to keep.",
  ],
  ["Share", "Give the model as a link or for a course page: as it is, as a quiz, or as an exercise."],
];

function section(heading: string, entries: Entry[]): TemplateResult {
  return html`<h3>${heading}</h3>
    <dl>${entries.map(([term, meaning]) => html`<dt>${prose(term)}</dt><dd>${prose(meaning)}</dd>`)}</dl>`;
}

export function help(): TemplateResult {
  const relations = Object.entries(RELATIONS).map(
    ([name, { symbol }]): Entry => [`${name} ${symbol}`, MEANINGS[name as Relation]],
  );
  return html`${section("The language", LANGUAGE)}${section("The four relations", relations)}
    ${section("The picture", PICTURE)}${section("The tools", TOOLS)}
    <p>
      The <a href="manual/index.html" target="_blank" rel="noopener">manual</a> has a tutorial, <a href="manual/language.html#from-other-notations" target="_blank" rel="noopener">a table for readers of CCS, CSP, PEPA and PRISM</a>, and all the rest. Every yes and no is exact. The relation eds is from Aldini and Bernardo,
      <a href="https://arxiv.org/abs/1509.08559" target="_blank" rel="noopener noreferrer">Expected-Delay-Summing Weak
      Bisimilarity for Markov Automata</a>, QAPL 2015.
    </p>`;
}
