// <sojourn-check>: a comparison inside another page. Its attributes are a public interface; see docs/embedding.md.

import { html, nothing, type TemplateResult } from "lit";
import { define } from "../common/element";
import { type Region, without } from "../common/regions";
import type { Pair } from "../session/pairs";
import { encodeLink } from "../share/link";
import type { CarriedFile, View } from "../share/view";
import { type Attribute, OPENING_ATTRIBUTES, outlookIn, placesIn, relationIn } from "./attributes";
import { Guest, type Opening } from "./guest";
import { ownText } from "./own-text";
import { Quiz, questionsOf } from "./quiz";
import { quizBar } from "./quiz-bar";

/** The site's scripts lie at its root or in assets/. The npm package has no site. */
const HOME = import.meta.env.MODE === "package" ? undefined : import.meta.url.replace(/(assets\/)?[^/]*$/, "");

class SojournCheck extends Guest {
  static override properties = {
    relation: {},
    left: {},
    right: {},
    process: {},
    measure: {},
    places: {},
    view: {},
    playground: {},
    editable: { type: Boolean },
    quiz: { type: Boolean },
    symbols: { type: Boolean },
  };
  declare relation: Attribute;
  declare left: Attribute;
  declare right: Attribute;
  declare process: Attribute;
  declare measure: Attribute;
  declare places: Attribute;
  declare view: Attribute;
  declare playground: Attribute;
  declare editable: boolean;
  declare quiz: boolean;
  declare symbols: boolean;
  /** Other tools' models, which the iframe has from its link. */
  files: CarriedFile[] | undefined;

  protected readonly settings = ["relation", ...OPENING_ATTRIBUTES, "quiz"];
  #quiz: Quiz | undefined;
  #link: { key: string; fragment: string } | undefined;
  /** The last result that the page was told, as JSON. */
  #told = "";

  /** Sliders come with the editor, or if `show` names them. */
  get #hasSliders(): boolean {
    return this.shown.has("sliders") && (this.editable || Boolean(this.show));
  }

  protected get isEditable(): boolean {
    return this.editable || this.#hasSliders;
  }

  /** From the moment that `quiz` is set, and until its last guess, no verdict but those guessed may show. */
  get #isQuizzing(): boolean {
    return this.quiz && !this.#quiz?.isOver;
  }

  get #isVeiled(): boolean {
    return this.#isQuizzing && !this.#quiz?.attempt;
  }

  protected textBeforeStart(): string {
    return ownText(this);
  }

  protected async prepare(source: string, own: Partial<View>): Promise<Opening> {
    const [{ session, left, right, process, files }, relation] = [this, relationIn(this.relation) ?? "eds"];
    if (!left !== !right) throw new Error("the attributes `left` and `right` go together");
    if (process && (left || this.quiz))
      throw new Error("`process` shows one model, so it does not go with `left`, `right` or `quiz`");
    const outlook = outlookIn(this.view);
    if (typeof this.measure === "string") outlook.measure = { goal: this.measure.trim() || undefined };
    if (this.quiz && (outlook.measure || this.view))
      throw new Error(
        `\`${this.view ? "view" : "measure"}\` would give the answer away, so it does not go with \`quiz\``,
      );
    const pinned: Pair | undefined = process ? [process, process] : left && right ? [left, right] : undefined;
    const asked = this.quiz ? await questionsOf(session.engine, source, relation, pinned) : undefined;
    const isEdited = own.text !== undefined && own.text !== source;
    const edited = asked && isEdited ? await questionsOf(session.engine, own.text ?? "", relation, pinned) : asked;
    const [text, places] = [asked?.text ?? source, placesIn(this.places)];
    const start = { text, pair: pinned, relation, alone: Boolean(process), symbols: this.symbols, places, ...outlook };
    const open = (): void => {
      const { pair, relation } = edited?.questions[0] ?? start;
      // A quiz starts again.
      const chosen = edited ? { text: edited.text, pair, relation, places: own.places ?? places } : own;
      this.#quiz = edited && new Quiz(session, edited.questions);
      session.open(
        { ...start, ...chosen, files },
        { pinned, source: text, mustCompare: this.quiz || Boolean(this.relation) },
      );
    };
    return { start, open };
  }

  protected content(): TemplateResult {
    const { session } = this;
    const onQuiz = (): void => {
      this.requestUpdate();
      this.renderRoot.querySelector<HTMLElement>(".quiz")?.focus({ preventScroll: true });
    };
    const unshown: Region[] = this.#hasSliders ? [] : ["sliders"];
    if (this.#isQuizzing) unshown.push("verdicts", "tools");
    if (this.#isQuizzing && this.#quiz?.asksAgain) unshown.push("explanation");
    const regions = without(this.shown, ...unshown);
    // One model without its steps is a figure, in which nothing is selected.
    const isFigure =
      session.isAlone && !["verdicts", "explanation", "tools"].some((region) => regions.has(region as Region));
    return html`<div class="body">
      <sojourn-source class="text-side" .session=${session} .editable=${this.editable && this.isSeen} .regions=${regions}
        .veiled=${this.#isQuizzing}></sojourn-source>
      <div class="result-side">
        ${this.quiz && this.#quiz ? quizBar(this.#quiz, onQuiz) : nothing}
        <sojourn-results .session=${session} .editable=${this.editable} .veiled=${this.#isVeiled || isFigure} .regions=${regions}
          .home=${this.#home}></sojourn-results>
      </div>
    </div>`;
  }

  get #home(): string | undefined {
    return (this.playground ?? HOME) || undefined;
  }

  protected footer(): unknown {
    if (!this.#home || !this.shown.has("link") || this.#isQuizzing) return undefined;
    // The line keeps its room while the link is still to come.
    if (!this.#link) return " ";
    return html`<a href=${this.#home + this.#link.fragment} target="_blank" rel="noopener">Open in Sojourn</a>`;
  }

  protected override updated(): void {
    if (!this.isOpen) return;
    this.#tellResult();
    if (this.session.menu) void this.#relink();
  }

  #tellResult(): void {
    const { text, currentResult: result, isPlaying } = this.session;
    if (!result || this.#isVeiled || isPlaying) return;
    const { left, right, relation, verdict } = result;
    const attempt = this.quiz ? this.#quiz?.attempt : undefined;
    const guess = attempt &&
      this.#quiz?.isAboutWhatShows(attempt) && {
        verdict: attempt.result.verdict,
        guess: attempt.guess,
        correct: attempt.isRight ?? null,
      };
    const detail = { text, left, right, relation, verdict, ...guess };
    if (JSON.stringify(detail) === this.#told) return;
    this.#told = JSON.stringify(detail);
    this.tell("sojourn-result", detail);
  }

  async #relink(): Promise<void> {
    const view = { ...this.session.view, files: this.files };
    const key = JSON.stringify(view);
    if (key === this.#link?.key) return;
    this.#link = { key, fragment: await encodeLink(view).catch(() => "") };
    this.requestUpdate();
  }
}

define("sojourn-check", SojournCheck);
