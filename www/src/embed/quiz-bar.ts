// The line in which a quiz asks, and says whether the guess was right.

import { html, nothing, type TemplateResult } from "lit";
import { RELATIONS, valuationOf } from "../common/relations";
import { shortened } from "../common/text";
import type { Attempt, Question, Quiz } from "./quiz";

function asked({ pair, relation, claim }: Question): TemplateResult {
  const [left, right] = pair.map((title) => html`<code>${shortened(title, 60)}</code>`);
  return html`Are ${left} and ${right} ${RELATIONS[relation].adjective}${claim ? html` for all <code>${claim.join(", ")}</code>` : nothing}?`;
}

function feedback({ result, isRight }: Attempt): TemplateResult {
  if (isRight === undefined) return html`This question has no yes or no.`;
  const where = valuationOf(result);
  return html`<span class="verdict ${isRight ? "equivalent" : "different"}">${isRight ? "Right." : "Not quite."}</span>
    The answer is ${result.verdict === "equivalent" ? "yes" : "no"}${where ? html`: they differ at <code>${shortened(where, 60)}</code>` : nothing}.`;
}

/** `onChange` is called after each press of a button. */
export function quizBar(quiz: Quiz, onChange: () => void): TemplateResult {
  const { attempt, count, isOver, score } = quiz;
  const button = (name: string, look: string, action: () => void, isReady = true): TemplateResult => {
    const press = (): void => {
      action();
      onChange();
    };
    return html`<button class=${look} ?disabled=${!isReady} @click=${press}>${name}</button>`;
  };
  const number = count > 1 ? html`<span class="muted">${quiz.position + 1} of ${count}</span>` : nothing;
  const isReady = quiz.result !== undefined;

  let content = html`${number}<p>${asked(quiz.question)}</p>
    ${button("Yes", "primary", () => quiz.guess("equivalent"), isReady)}${button("No", "primary", () => quiz.guess("different"), isReady)}`;
  // Once the text or the pair is another, what was said of the guess no longer holds for what is on show.
  const said = attempt && quiz.isAboutWhatShows(attempt) ? feedback(attempt) : nothing;
  if (isOver) {
    content = html`<p>${said} ${count > 1 || said === nothing ? `You got ${score.right} of ${score.of} right.` : nothing}</p>
      ${button("Start again", "quiet", () => quiz.restart())}`;
  } else if (attempt) content = html`${number}<p>${said}</p>${button("Next question", "primary", () => quiz.next())}`;
  const onPaper = html`<ol class="questions">${quiz.questions.map((question) => html`<li>${asked(question)}</li>`)}</ol>`;
  return html`<div class="quiz row" role="status" tabindex="-1">${content}</div>${count > 1 ? onPaper : nothing}`;
}
