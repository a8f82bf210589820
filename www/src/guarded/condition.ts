// <sojourn-goal-form>: lets the reader measure a condition on the variables, by making it a label of the models on show.

import { html, nothing, type TemplateResult } from "lit";
import { define, LIVE, PlainElement } from "../common/element";
import { capitalised, messageOf, prose, shortened } from "../common/text";
import type { Outline, SectionView } from "../generated/sojourn";
import type { Session } from "../session/session";
import { withLines } from "./option-lines";

/** The first mistake in one of these models, as a sentence. */
function mistakeIn({ diagnostics, processes, sections = [] }: Outline, names: string[]): string | undefined {
  const broken = sections.find(({ name }) => names.includes(name) && !processes.some((built) => built.name === name));
  if (!broken) return undefined;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const { message, hint } = errors.find((error) => "start" in error && error.start >= broken.start) ?? errors[0] ?? {};
  const model = names.length > 1 ? `in \`${shortened(broken.name, 24)}\`, ` : "";
  return `${model}${message}${hint ? `; ${hint}` : ""}`;
}

class GoalForm extends PlainElement {
  static override properties = { session: LIVE };
  declare session: Session;

  /** Why the condition in the field was not added. */
  #refusal: string | undefined;

  get #sections(): SectionView[] {
    const { menu, pair } = this.session;
    return menu?.outline.sections?.filter(({ name }) => pair?.includes(name)) ?? [];
  }

  protected override render(): TemplateResult | typeof nothing {
    if (this.#sections.length === 0) return nothing;
    const note = this.#sections.length > 1 ? "It becomes a label, which the verdicts see too." : nothing;
    return html`<form class="condition row" @submit=${(event: SubmitEvent) => this.#submit(event)} @input=${() => this.#refuse(undefined)}>
      <input name="condition" aria-label="A condition on the variables" placeholder="a condition, as x=1 & y>0" required autocomplete="off" autocapitalize="off" spellcheck="false" />
      <button title="Makes it a label in the text, and measures it">Add as goal</button>
      <p class=${this.#refusal ? "refusal" : "muted"} role="status">${this.#refusal ? prose(`${capitalised(this.#refusal)}.`) : note}</p>
    </form>`;
  }

  #refuse(why: string | undefined): void {
    this.#refusal = why;
    this.requestUpdate();
  }

  /** The new text is tried first, so that a mistake in the condition never gets into the reader's own. */
  async #submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const [{ session }, sections, form] = [this, this.#sections, event.target as HTMLFormElement];
    const [before, condition] = [session.text, String(new FormData(form).get("condition")).trim()];
    if (!condition || session.menu?.text !== before) return;
    const listed = (labels: string[]): string => [...labels.map((label) => `"${label}"`), condition].join(", ");
    const text = withLines(before, sections, ({ unlisted }) => `labels: ${listed(unlisted)}`);
    const names = sections.map(({ name }) => name);
    const trial = session.engine.ask("outline", text, "quick");
    this.#refuse(await session.during(trial).then((outline) => mistakeIn(outline, names), messageOf));
    if (this.#refusal || session.text !== before) return;
    session.look({ measuring: { ...session.focus.measuring, goal: `@${condition}` } });
    session.edit(text);
    form.reset();
  }
}

define("sojourn-goal-form", GoalForm);
