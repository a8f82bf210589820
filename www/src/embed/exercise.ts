// <sojourn-exercise>: the reader writes a model that must behave like a target, or a formula that tells the target
// from another model. See docs/exercises.md.

import { html, nothing, type TemplateResult } from "lit";
import { copyable } from "../common/copyable";
import { download } from "../common/download";
import { define } from "../common/element";
import { without } from "../common/regions";
import { RELATIONS } from "../common/relations";
import { capitalised, counted, messageOf, prose, shortened } from "../common/text";
import { listing } from "../editor/listing";
import type { ExerciseView, Grade, GradeOutcome } from "../generated/sojourn";
import { pointAt } from "../session/formula";
import { hasErrors, type Pair } from "../session/pairs";
import { isBusy } from "../session/phase";
import type { View } from "../share/view";
import { type Attribute, boundIn, Refusal, regionsIn, relationIn } from "./attributes";
import { Guest, type Opening } from "./guest";

const ANSWER = "Answer";

/** The class and the words of each outcome's pill. */
const PILLS: Record<GradeOutcome, [string, string]> = {
  correct: ["equivalent", "Correct."],
  different: ["different", "Not yet."],
  alike: ["different", "Not yet."],
  "too-large": ["different", "Too large."],
  mistake: ["different", "Not yet."],
  undecided: ["undecided", "Undecided."],
};

function formulaTask({ title, against = "", relation, maxSize }: ExerciseView): TemplateResult {
  const [one, other] = [title, against].map((name) => html`<code>${shortened(name, 60)}</code>`);
  const bound =
    maxSize &&
    html`, with <strong>at most ${maxSize}</strong> modalities and connectives, not counting <code>not</code>`;
  return html`<p class="task">Write a formula of <strong>${relation}</strong> that has different values on ${one} and ${other}${bound || nothing}.</p>`;
}

function task({ title, fill, relation, maxStates, secret }: ExerciseView): TemplateResult {
  const name = html`${secret ? "the hidden " : nothing}<code>${shortened(title, 60)}</code>`;
  const like = html`<strong>${RELATIONS[relation].adjective}</strong> to ${name}`;
  const bound = maxStates && html`, with <strong>at most ${counted(maxStates, "state")}</strong>`;
  return fill
    ? html`<p class="task">Write <code>${fill}</code>${bound ? html`${bound},` : nothing} so that <code>${ANSWER}</code> is ${like}.</p>`
    : html`<p class="task">Make <code>${ANSWER}</code> ${like}${bound || nothing}.</p>`;
}

class SojournExercise extends Guest {
  static override properties = {
    relation: {},
    target: {},
    fill: {},
    against: {},
    maxSize: { attribute: "max-size" },
    maxStates: { attribute: "max-states" },
    secret: { type: Boolean },
  };
  declare relation: Attribute;
  declare target: Attribute;
  declare fill: Attribute;
  declare against: Attribute;
  declare maxSize: Attribute;
  declare maxStates: Attribute;
  declare secret: boolean;

  protected readonly settings = ["relation", "target", "fill", "against", "maxSize", "maxStates", "secret", "show"];
  #exercise: ExerciseView | undefined;
  /** The last press of Check. It has no grade while the engine works. */
  #checked: { text: string; grade?: Grade } | undefined;

  #offersCopy = false;

  protected get isEditable(): boolean {
    return true;
  }

  protected textBeforeStart(): string {
    return "";
  }

  protected async prepare(source: string, own: Partial<View>): Promise<Opening> {
    const rules = {
      target: this.target ?? undefined,
      fill: this.fill ?? undefined,
      relation: relationIn(this.relation),
      against: this.against ?? undefined,
      maxSize: boundIn("max-size", this.maxSize),
      maxStates: boundIn("max-states", this.maxStates),
      secret: this.secret || undefined,
      explains: regionsIn(this.show)?.has("explanation"),
    };
    const { exercise, diagnostics } = await this.session.engine.pose(source, rules);
    if (!exercise) throw new Refusal(diagnostics);
    const open = (): void => {
      const { target, against, relation, secret, starter } = exercise;
      const pair: Pair = [secret ? ANSWER : target, against ?? ANSWER];
      [this.#exercise, this.#checked] = [exercise, undefined];
      this.session.open(
        { text: own.text ?? starter, places: own.places, pair, alone: secret, relation },
        { pinned: pair },
      );
    };
    return { start: { text: exercise.starter }, open };
  }

  protected content(): TemplateResult {
    const [{ session }, exercise] = [this, this.#exercise as ExerciseView];
    const checked = this.#checked?.text === session.text ? this.#checked : undefined;
    // Minimise would do the reader's work.
    const regions = without(this.shown, "verdicts", "tools").add("text");
    const explains = regions.has("explanation");
    // The explanation of two given models would have the very formula that is asked for.
    const mayUnveil = explains && !exercise.secret && !exercise.against;
    const isUnveiled = mayUnveil && checked?.grade !== undefined && checked.grade.outcome !== "mistake";
    const showsGiven = exercise.given && this.shown.has("text");
    return html`<div class="body">
      <div class="text-side" @keydown=${{ handleEvent: (event: KeyboardEvent) => this.#onKey(event), capture: true }}>
        ${exercise.against ? formulaTask(exercise) : task(exercise)}
        ${showsGiven ? html`<div class="given" role="group" tabindex="0" aria-label=${exercise.fill || exercise.against ? "What is given" : "The target"}>${listing(exercise.given)}</div>` : nothing}
        <sojourn-source .session=${session} .editable=${this.isSeen} .regions=${regions} .veiled=${true}></sojourn-source>
      </div>
      <div class="result-side">
        <div class="marking">
          <button class="primary" title="Ctrl+Enter" @click=${() => this.#check()}>Check</button>
          <p role="status">${checked && this.#feedback(checked.grade, explains && !isUnveiled)}</p>
        </div>
        <sojourn-results .session=${session} .veiled=${!isUnveiled} .regions=${regions}></sojourn-results>
      </div>
    </div>
    ${this.#offersCopy ? copyable("Your answer", "If no file was saved, this page does not allow it. Copy the text instead.", this.#answer) : nothing}`;
  }

  /** While the text to start from has its gaps, the target stands alone. Later a mistake just dims the last pictures. */
  protected override updated(): void {
    const [{ session }, exercise] = [this, this.#exercise];
    if (!this.isOpen || !exercise || exercise.secret || session.menu?.text !== session.text) return;
    const isUntouched = session.isAlone || !session.scene || session.text === exercise.starter;
    if (exercise.against) this.#shade();
    else if (hasErrors(session.menu.outline) && isUntouched) session.chooseAlone(exercise.target);
    else session.choose([exercise.target, ANSWER]);
  }

  /** A formula that has been checked shows its value on each state. */
  #shade(): void {
    const { session } = this;
    const formula = this.#checked?.text === session.text ? this.#checked.grade?.formula : undefined;
    if (formula && session.currentScene && this.shown.has("explanation")) void pointAt(session, formula, 0);
  }

  get #answer(): string {
    return `${this.session.text.trimEnd()}\n`;
  }

  protected footer(): TemplateResult {
    const save = (): void => {
      download(`answer to ${this.#exercise?.title}`, "soj", this.#answer);
      // No script can tell whether a frame may download.
      this.#offersCopy = parent !== window;
      this.requestUpdate();
    };
    return html`<button class="quiet" @click=${save}>Save my answer</button>`;
  }

  #feedback(grade: Grade | undefined, tellsWhy: boolean): TemplateResult {
    if (!grade) return html`Checking…`;
    const [look, words] = PILLS[grade.outcome];
    return html`<span class="verdict ${look}">${words}</span> ${prose(grade.feedback)}
      ${grade.explanation && tellsWhy ? prose(grade.explanation) : nothing}`;
  }

  #onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    void this.#check();
  }

  async #check(): Promise<void> {
    const { session } = this;
    const [{ text }, wasBusy] = [session, isBusy(session.phase)];
    const checked: { text: string; grade?: Grade } = { text };
    this.#checked = checked;
    // Grading gives an endless answer up far sooner than drawing it does.
    if (wasBusy) session.close();
    this.requestUpdate();
    try {
      checked.grade = await session.during(session.engine.ask("grade", text));
    } catch (error) {
      const feedback = `${capitalised(messageOf(error))}.`;
      checked.grade = { outcome: "undecided", states: undefined, feedback, explanation: undefined };
    }
    if (this.#checked !== checked) return;
    if (session.text !== text) this.#checked = undefined;
    else {
      if (wasBusy) session.resume();
      const { outcome } = checked.grade;
      this.tell("sojourn-result", { correct: outcome === "undecided" ? null : outcome === "correct", text });
    }
    this.requestUpdate();
  }
}

define("sojourn-exercise", SojournExercise);
