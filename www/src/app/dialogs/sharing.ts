// <sojourn-sharing>: the link to a view, or the snippets that embed it, as it is or as a quiz or an exercise.

import { html, nothing, type TemplateResult } from "lit";
import { until } from "lit/directives/until.js";
import { download } from "../../common/download";
import { define, fieldValue, PlainElement } from "../../common/element";
import { same } from "../../common/sides";
import { capitalised, messageOf, prose } from "../../common/text";
import { pageInOneFile } from "../../export/page";
import { choiceOf } from "../../session/pairs";
import { carrying, filesOnShow, withoutFiles } from "../../share/carrying";
import { encodeLink } from "../../share/link";
import { elementSnippet, flagsOf, frameAddress, iframeSnippet, markdownSnippet, scriptTag } from "../../share/snippets";
import { LONGEST_NOTE, LONGEST_TITLE, type View } from "../../share/view";
import type { Desk } from "../desk";
import { draftName } from "../draft-name";
import { playgroundAddress } from "../history";
import { copyable } from "./copyable";
import { ExerciseForm } from "./exercise-form";

type Choice = "editable" | "quiz" | "exercise";

/** What has been chosen outlasts the dialog, so that Share and Embed give the same exercise. */
let chosen: Record<Choice, boolean> & { draft?: string; form?: ExerciseForm } = {
  editable: false,
  quiz: false,
  exercise: false,
};

function alert(error: unknown): TemplateResult {
  return html`<p role="alert">${prose(capitalised(messageOf(error)).replace(/\.?$/, "."))}</p>`;
}

export class Sharing extends PlainElement {
  static override properties = { desk: { attribute: false }, embeds: { type: Boolean } };
  declare desk: Desk;
  declare embeds: boolean;

  #failure: unknown;

  protected override willUpdate(): void {
    const [{ id }, { text, pair, relation = "eds", exercise, alone }] = [this.desk.draft, this.desk.view];
    if (chosen.draft !== id) chosen = { editable: chosen.editable, quiz: false, exercise: false, draft: id };
    if (!pair || exercise) chosen.form = undefined;
    else if (!chosen.form?.isOf(text, pair)) chosen.form = new ExerciseForm(text, pair, relation);
    chosen.quiz &&= !alone;
    chosen.exercise &&= chosen.form !== undefined;
  }

  protected override render(): TemplateResult {
    const { alone, exercise } = this.desk.view;
    const choices = html`<div class="row fields">
      ${this.embeds && !chosen.exercise ? this.#choice("editable", "Readers can edit") : nothing}
      ${alone ? nothing : this.#choice("quiz", "Quiz: readers guess first")}
      ${chosen.form ? this.#choice("exercise", "Exercise: readers write a model") : nothing}
    </div>`;
    return html`${exercise ? nothing : choices}
      ${chosen.exercise ? chosen.form?.render(() => this.requestUpdate()) : nothing}
      ${exercise || chosen.quiz ? nothing : this.#description()}
      ${until(this.#products().catch(alert))}
      ${this.#failure ? alert(this.#failure) : nothing}`;
  }

  #choice(name: Choice, text: string): TemplateResult {
    const toggle = (): void => {
      chosen[name] = !chosen[name];
      if (name !== "editable") chosen[name === "quiz" ? "exercise" : "quiz"] = false;
      this.requestUpdate();
    };
    return html`<label><input type="checkbox" .checked=${chosen[name]} @change=${toggle} /> ${text}</label>`;
  }

  #description(): TemplateResult {
    const { title = "", note = "" } = this.desk.view;
    const set = (part: "title" | "note") => (event: Event) => {
      this.desk.describe({ [part]: fieldValue(event) || undefined });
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
    const queries = this.desk.session.menu?.outline.queries.slice(0, chosen.quiz ? undefined : 1) ?? [];
    const isAsked = !view.alone && queries.some((query) => same(choiceOf(query).pair, view.pair));
    return isAsked ? { ...view, pair: undefined } : view;
  }

  async #products(): Promise<TemplateResult> {
    const { view: own, session } = this.desk;
    const made = chosen.exercise ? await chosen.form?.make() : undefined;
    let view = own;
    if (made) view = { text: made.text, exercise: true, title: own.title, note: own.note };
    else if (chosen.quiz) view = { ...this.#plain(own), selection: undefined, title: undefined, note: undefined };
    const [home, files] = [playgroundAddress(), filesOnShow(view, session.engine.files)];
    const carried = await carrying(view, session.engine.files, "link");
    const linked = carried ?? withoutFiles(view);
    const warning = html`<p role="alert">
      ${carried ? "Only the iframe and the HTML file carry" : "Only the text is shared, since a link is too short for"}
      <code>${files.join(" and ")}</code>. Minimise can put such a model into the editor.
    </p>`;
    const ends = html`${made?.trial}${files.length > 0 && (this.embeds || !carried) ? warning : nothing}`;
    if (!this.embeds) {
      const link = chosen.quiz ? await frameAddress(home, linked, chosen) : home.href + (await encodeLink(linked));
      const holds = view.exercise
        ? "the exercise, and no answer"
        : chosen.quiz
          ? "the quiz"
          : `the text${files.length > 0 && carried ? ` and ${files.join(" and ")}` : ""}, the pair, the relation, the selection and your layout`;
      return html`${ends}${copyable("Link", `It holds ${holds}. No server sees it.`, link)}${made ? this.#files(view) : nothing}`;
    }
    const written = files.length > 0 ? withoutFiles(view) : view;
    return html`${ends}
      ${copyable("Markdown", html`The page must load <code>${scriptTag(home)}</code>`, markdownSnippet(this.#plain(written), chosen))}
      ${copyable("Element", "On another site it needs this one to allow CORS, as GitHub Pages does. If only text shows, use the iframe.", elementSnippet(home, written, chosen))}
      ${copyable("Iframe", "For a course system that strips scripts.", await iframeSnippet(home, linked, chosen))}
      ${this.#files(view)}
      <p><a href="manual/embedding.html" target="_blank" rel="noopener">Recipes and options</a> ·
        <a href="course.html" target="_blank" rel="noopener">See a sample course page</a></p>`;
  }

  #files(view: View): TemplateResult {
    const { draft, session } = this.desk;
    const name = view.title || (chosen.quiz ? "Quiz" : view.exercise ? "Exercise" : draftName(draft));
    const savePage = async (): Promise<void> => {
      try {
        const carried = await carrying(view, session.engine.files, "page");
        download(
          name,
          "html",
          await pageInOneFile(playgroundAddress(), carried ?? withoutFiles(view), flagsOf(view, chosen), name),
        );
      } catch (error) {
        this.#failure = error;
        this.requestUpdate();
      }
    };
    return html`<div class="row">
      <button @click=${savePage}>Save as one HTML file</button>
      ${view.exercise ? html`<button @click=${() => download(name, "soj", view.text)}>Save for <code>sojourn grade</code></button>` : nothing}
    </div>`;
  }
}

define("sojourn-sharing", Sharing);
