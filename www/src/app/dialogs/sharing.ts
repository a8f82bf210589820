// <sojourn-sharing>: the link to a view, or the snippets that embed it, as it is or as a quiz or an exercise.

import { html, nothing, type TemplateResult } from "lit";
import { until } from "lit/directives/until.js";
import { copyable } from "../../common/copyable";
import { download } from "../../common/download";
import { define, fieldValue, PlainElement } from "../../common/element";
import { same } from "../../common/sides";
import { capitalised, counted, messageOf, prose } from "../../common/text";
import { pageInOneFile } from "../../export/page";
import { choiceOf } from "../../session/pairs";
import { carrying, filesOnShow, LONGEST_LINK, withoutFiles } from "../../share/carrying";
import { asRecipe, type Recipe } from "../../share/drafts";
import { encodeLink } from "../../share/link";
import { isSecret } from "../../share/options";
import {
  type EmbedOptions,
  elementSnippet,
  flagsOf,
  frameAddress,
  iframeSnippet,
  markdownSnippet,
  scriptTag,
} from "../../share/snippets";
import { LONGEST_NOTE, LONGEST_TITLE, type View, withoutOutlook } from "../../share/view";
import type { Desk } from "../desk";
import { playgroundAddress } from "../history";
import { checkbox } from "./checkbox";
import { castOf, exerciseForm, type Material, makeExercise } from "./exercise-form";

function alert(error: unknown): TemplateResult {
  return html`<p role="alert">${prose(capitalised(messageOf(error)).replace(/\.?$/, "."))}</p>`;
}

export class Sharing extends PlainElement {
  static override properties = { desk: { attribute: false } };
  declare desk: Desk;

  readonly #options: EmbedOptions = { editable: false, quiz: false, figure: false };
  #embeds = false;
  #failure: unknown;
  #awaited: Promise<TemplateResult> | undefined;
  #lastProducts: TemplateResult | undefined;
  #fillable = { question: "", heads: [] as string[] };

  get #recipe(): Recipe {
    return this.desk.draft.recipe ?? asRecipe({});
  }

  /** Undefined if there is nothing to make an exercise of. */
  get #material(): Material | undefined {
    const { text, pair, relation = "eds", exercise } = this.desk.view;
    return pair && !exercise && !this.desk.session.menu?.outline.sections ? { text, pair, relation } : undefined;
  }

  protected override render(): TemplateResult {
    const [{ alone, exercise }, material, recipe, options] = [
      this.desk.view,
      this.#material,
      this.#recipe,
      this.#options,
    ];
    const making = recipe.isOn ? material : undefined;
    const revise = (part: Partial<Recipe>): void => {
      this.desk.keepRecipe({ ...recipe, ...part });
      this.requestUpdate();
    };
    const box = (text: string, isOn: boolean, flip: () => void): TemplateResult =>
      checkbox(text, isOn, () => {
        flip();
        this.requestUpdate();
      });
    const flipQuiz = (): void => {
      [options.quiz, options.figure] = [!options.quiz, false];
      if (recipe.isOn) revise({ isOn: false });
    };
    const flipExercise = (): void => {
      [options.quiz, options.figure] = [false, false];
      revise({ isOn: !recipe.isOn });
    };
    const flipEditable = (): unknown => Object.assign(options, { editable: !options.editable, figure: false });
    const flipFigure = (): unknown => Object.assign(options, { editable: false, quiz: false, figure: !options.figure });
    const choices = html`<div class="row fields">
      ${this.#embeds && !making ? box("Readers can edit", options.editable, flipEditable) : nothing}
      ${this.#embeds && !making ? box("Figure: only the graphs", options.figure, flipFigure) : nothing}
      ${alone ? nothing : box("Quiz: readers guess first", options.quiz, flipQuiz)}
      ${material ? box("Exercise: readers write the answer", recipe.isOn, flipExercise) : nothing}
    </div>`;
    const way = (name: string, embeds: boolean): TemplateResult => {
      const choose = (): void => {
        // A link cannot be a figure, or be kept from editing.
        if (!embeds) Object.assign(options, { editable: false, figure: false });
        [this.#embeds, this.#lastProducts] = [embeds, undefined];
        this.requestUpdate();
      };
      return html`<button aria-pressed=${this.#embeds === embeds} @click=${choose}>${name}</button>`;
    };
    return html`<fieldset class="roles row" aria-label="How to share">${way("As a link", false)}${way("In a course page", true)}</fieldset>
      ${exercise ? nothing : choices}
      ${making ? exerciseForm(making, recipe, this.#fillableIn(making), revise) : nothing}
      ${exercise || options.quiz || options.figure ? nothing : this.#description()}
      ${this.#whenMade(this.#products(making).catch(alert))}
      ${this.#failure ? alert(this.#failure) : nothing}`;
  }

  /** Empty until the engine has answered. */
  #fillableIn(material: Material): string[] {
    const [target, solution] = castOf(material, this.#recipe);
    const question = JSON.stringify([material.text, target, solution]);
    if (question !== this.#fillable.question) {
      const known = { question, heads: [] as string[] };
      this.#fillable = known;
      const show = (heads: string[]): void => {
        known.heads = heads;
        if (heads.length > 0) this.requestUpdate();
      };
      this.desk.session.engine.ask("fillable", material.text, target, solution).then(show, () => {});
    }
    return this.#fillable.heads;
  }

  /** Meanwhile the last ones keep their place, but cannot be copied: they might lack a bound that has just been set. */
  #whenMade(products: Promise<TemplateResult>): unknown {
    const box = (content: unknown, isBusy: boolean): TemplateResult =>
      html`<div class="products" aria-busy=${isBusy} ?inert=${isBusy}>${content}</div>`;
    const show = (made: TemplateResult): TemplateResult => {
      if (this.#awaited === products) this.#lastProducts = made;
      return box(made, false);
    };
    this.#awaited = products;
    return until(products.then(show), box(this.#lastProducts, true));
  }

  #description(): TemplateResult {
    const { title = "", note = "" } = this.#recipe.isOn ? this.desk.view : this.desk.description;
    const set = (part: "title" | "note") => (event: Event) => {
      this.desk.describe({ [part]: fieldValue(event) });
      this.requestUpdate();
    };
    return html`<details>
      <summary>Title and note${title || note ? "" : ": none"}</summary>
      <label class="field">Title <input maxlength=${LONGEST_TITLE} .value=${title} @input=${set("title")} /></label>
      <label class="field">Note
        <textarea class="words" rows="2" maxlength=${LONGEST_NOTE} placeholder="What to look at, or to do" .value=${note} @input=${set("note")}></textarea>
      </label>
    </details>`;
  }

  /** A pair that the text asks about first goes without saying, and a quiz then keeps the order of its questions. */
  #plain(view: View): View {
    const queries = this.desk.session.menu?.outline.queries.slice(0, this.#options.quiz ? undefined : 1) ?? [];
    const isAsked = !view.alone && queries.some((query) => same(choiceOf(query).pair, view.pair));
    return isAsked ? { ...view, pair: undefined } : view;
  }

  async #products(material: Material | undefined): Promise<TemplateResult> {
    const { view: own, session } = this.desk;
    const made = material && (await makeExercise(material, this.#recipe));
    let view: View = {
      ...own,
      ...(this.#options.figure ? { title: undefined, note: undefined } : this.desk.description),
    };
    if (made) view = { text: made.text, exercise: true, title: own.title, note: own.note };
    else if (this.#options.quiz) view = { ...withoutOutlook(this.#plain(own)), title: undefined, note: undefined };
    const carried = await carrying(view, session.engine.files, "link");
    const files = filesOnShow(view, session.engine.files).join(" and ");
    const warning = html`<p role="alert">
      ${carried ? "Only the iframe and the HTML file carry" : "Only the text is shared, since a link is too short for"}
      <code>${files}</code>. Minimise can put such a model into the editor.
    </p>`;
    const linked = carried ?? withoutFiles(view);
    return html`${made?.advice}${files && (this.#embeds || !carried) ? warning : nothing}
      ${this.#embeds ? await this.#snippets(files ? withoutFiles(view) : view, linked) : await this.#link(linked)}
      ${this.#embeds || made ? this.#files(view) : nothing}`;
  }

  async #link(view: View): Promise<TemplateResult> {
    const [home, { quiz }] = [playgroundAddress(), this.#options];
    const models = view.files ? "the text, the files on show," : "the text";
    let holds = `${models} and all that you have chosen and arranged`;
    if (view.exercise || quiz) holds = quiz ? "the quiz" : "the exercise, and no answer";
    const link = quiz ? await frameAddress(home, view, this.#options) : home.href + (await encodeLink(view));
    const length = html`<p role="alert">This link has ${counted(link.length, "character")}, and mail and chat programs may cut it off. Export saves the same as one HTML file.</p>`;
    return html`${link.length > LONGEST_LINK ? length : nothing}${copyable("Link", `It holds ${holds}. No server sees it.`, link)}`;
  }

  /** Only a link can hold files. */
  async #snippets(written: View, linked: View): Promise<TemplateResult> {
    const [home, options] = [playgroundAddress(), this.#options];
    const cors =
      "On another site it needs this one to allow CORS, as GitHub Pages does. If only text shows, use the iframe.";
    const inPlainText = html`
      ${copyable("Markdown", html`The page must load <code>${scriptTag(home)}</code>`, markdownSnippet(this.#plain(written), options))}
      ${copyable("Element", cors, elementSnippet(home, written, options))}`;
    return html`${this.#isReadersSecret ? nothing : inPlainText}
      ${copyable("Iframe", "For a course system that strips scripts.", await iframeSnippet(home, linked, options))}
      <p><a href="manual/embedding.html" target="_blank" rel="noopener">Recipes and options</a> ·
        <a href="course.html" target="_blank" rel="noopener">See a sample course page</a></p>`;
  }

  /** Whoever has opened a secret exercise may be a student, and is not handed its text. */
  get #isReadersSecret(): boolean {
    return isSecret(this.desk.view);
  }

  #files(view: View): TemplateResult {
    const { draft, session } = this.desk;
    const name = view.title || (this.#options.quiz ? "Quiz" : view.exercise ? "Exercise" : this.desk.nameOf(draft));
    const savePage = async (): Promise<void> => {
      try {
        const [home, flags] = [playgroundAddress(), flagsOf(view, this.#options)];
        download(name, "html", await pageInOneFile(home, view, session.engine.files, flags, name));
      } catch (error) {
        this.#failure = error;
        this.requestUpdate();
      }
    };
    return html`<div class="row">
      <button @click=${savePage}>Save as one HTML file</button>
      ${view.exercise && !this.#isReadersSecret ? html`<button @click=${() => download(name, "soj", view.text)}>Save for <code>sojourn grade</code></button>` : nothing}
    </div>`;
  }
}

define("sojourn-sharing", Sharing);
