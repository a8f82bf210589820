// <sojourn-measures>: the Measure tab, and on the Minimise tab its table alone.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { define, fieldValue, LIVE, PlainElement } from "../common/element";
import { prose, shortened } from "../common/text";
import type { RowView, ValuesView } from "../generated/sojourn";
import "../guarded/goal-form";
import { chosenCell, chosenRow, currentMeasures, type Measures } from "../session/measures";
import { isBusy } from "../session/phase";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import type { Measuring } from "../share/outlook";
import { goalName, namingOf } from "./naming";
import "./plot-view";
import { ENDS, type Selecting, valuesInFull, valueTable } from "./values";

function change(session: Session, choices: Measuring): void {
  session.look({ measuring: { ...session.focus.measuring, ...choices } });
}

function goalChooser(session: Session, { goals, goal: chosen }: ValuesView): TemplateResult {
  const option = (goal: string): TemplateResult =>
    html`<option value=${goal} .selected=${live(goal === chosen)}>${shortened(goalName(goal), 40)}</option>`;
  const [actions, labels] = [false, true].map((isLabel) => goals.filter((goal) => goal.startsWith("@") === isLabel));
  const group = (name: string, own: string[] = []): unknown =>
    own.length > 0 ? html`<optgroup label=${name}>${own.map(option)}</optgroup>` : nothing;
  return html`<label class="goal">Goal
    <select @change=${(event: Event) => change(session, { goal: fieldValue(event) })}>${group("Actions", actions)}${group("State labels", labels)}</select>
  </label>`;
}

/** It is there only where it makes a difference. */
function schedulerChooser(
  session: Session,
  { schedulersDiffer, allSchedulers: isAll }: ValuesView,
): TemplateResult | typeof nothing {
  if (!schedulersDiffer) return nothing;
  const button = (name: string, allSchedulers: boolean): TemplateResult =>
    html`<button class="quiet" aria-pressed=${allSchedulers === isAll} @click=${() => change(session, { allSchedulers })}>${name}</button>`;
  return html`<fieldset class="schedulers row" aria-label="Schedulers">Schedulers ${button("fair", false)}${button("all", true)}</fieldset>`;
}

/** What is lit, or how to light something. */
function hint(session: Session, { values, titles }: Measures): string {
  const [place, cell] = [session.focus.chosenValue, chosenCell(session)];
  const row = chosenRow(session);
  if (place && cell && row) {
    const isEndless = row.measure === "throughput" && cell.figure.kind === "infinite";
    const burst = isEndless ? ", by going round the loop ever more often between two waits" : "";
    const what = `${ENDS[place.end]} ${namingOf(row).name} of \`${shortened(titles[place.side] ?? "", 24)}\``;
    return `The lit steps give the ${what}${burst}.`;
  }
  const canChoose = (view: RowView): boolean =>
    view.isSplit && view.cells.flat().some(({ choosers }) => choosers.length > 0);
  return values?.rows.some(canChoose) ? "Select a value to light the choices behind it." : "";
}

/** What a reader may not expect of these values. */
function remarks({ schedulersDiffer, cutsDelays, rows }: ValuesView): string[] {
  const isEndless = (row: RowView): boolean =>
    row.measure === "time" && row.cells.some(([least]) => least.figure.kind === "infinite");
  return [
    schedulersDiffer && "Fair and all schedulers give different values: an unfair one may take `tau` steps for ever.",
    rows.some(({ cells }) => cells.some(([least]) => least.figure.kind === "timeStops")) &&
      "Time stops: in the end, steps go on for ever without a wait.",
    cutsDelays && "A measure takes each action at once, so a delay beside an action never ends.",
    rows.some(isEndless) && "A mean is ∞ where a run may miss the goal.",
  ].filter((remark) => remark !== false);
}

class MeasuresView extends PlainElement {
  static override properties = { session: LIVE, editable: { attribute: false } };
  declare session: Session;
  declare editable: boolean;

  #asText = false;

  protected override render(): unknown {
    const { session } = this;
    const { scene, measures } = session;
    // While a slider moves, the last values stay until the next ones come.
    if (!scene || !measures || String(measures.titles) !== String(scene.panes.map(({ title }) => title)))
      return nothing;
    const isSlow = session.steps !== undefined || !isBusy(session.phase);
    const isOutdated = !currentMeasures(session) && isSlow;
    const [{ values, lack }, isTab] = [measures, scene.sheet.kind === "measure"];
    if (isOutdated && !values) return nothing;
    if (!values) return html`<p class="nothing muted">${prose(`This cannot be measured: ${lack}.`)}</p>`;
    const condition =
      isTab && this.editable ? html`<sojourn-goal-form .session=${session}></sojourn-goal-form>` : nothing;
    if (!values.goal)
      return isTab
        ? html`<div class="nothing"><p class="muted">There is nothing to measure: no run gets to a visible action or a label.</p>${condition}</div>`
        : nothing;
    const selecting: Selecting = {
      chosen: session.focus.chosenValue,
      choose: (chosenValue) => session.look({ chosenValue }),
    };
    const missing = `No run gets to \`${shortened(goalName(values.missing ?? ""), 40)}\`, so this is about another goal.`;
    return html`<div class="figures ${isOutdated ? "outdated" : ""}" ?inert=${isOutdated} role="group" aria-label="Values" tabindex=${isTab ? 0 : nothing}>
        ${values.missing ? html`<p class="muted">${prose(missing)}</p>` : nothing}
        <div class="choosers row">${goalChooser(session, values)}${schedulerChooser(session, values)}</div>
        ${valueTable(measures.titles, values.rows, isTab ? selecting : undefined)}
        ${values.promise ? html`<p class="promise ${isTab ? "sentence" : ""}">${prose(scene.numerals.within(values.promise))}</p>` : nothing}
        ${valuesInFull(measures.titles, values.rows)}
        <p class="muted" role="status">${isTab ? prose(hint(session, measures)) : nothing}</p>
        ${remarks(values).map((remark) => html`<p class="muted">${prose(remark)}</p>`)}
        ${condition}
      </div>
      ${isTab ? this.#plot(scene, measures, isOutdated || (isSlow && !measures.isDone)) : nothing}`;
  }

  #plot({ numerals, focus }: Scene, measures: Measures, isOutdated: boolean): TemplateResult | typeof nothing {
    const { plot, lack } = measures;
    if (!plot) return lack ? html`<p class="nothing muted">There is no plot: ${lack}.</p>` : nothing;
    const toggle = (name: string, isOn: boolean, flip: () => void, title: string): TemplateResult =>
      html`<button class="quiet" aria-pressed=${isOn} title=${title} @click=${flip}>${name}</button>`;
    const flipText = (): void => {
      this.#asText = !this.#asText;
      this.requestUpdate();
    };
    const isStaircase = Boolean(focus.measuring.staircase);
    const isCutShort = [...plot.curves, ...plot.staircases].flat().some((line) => line && !line.isWhole);
    return html`<figure class="plotted ${isOutdated ? "outdated" : ""}">
      <sojourn-plot .measures=${measures} .numerals=${numerals} .asText=${this.#asText}></sojourn-plot>
      <figcaption class="row">
        <span class="muted">${isCutShort ? "A line ends where it would take too long to go on." : isStaircase ? "Thin lines: if each delay took exactly its mean." : ""}</span>
        <span class="plot-tools">
          ${plot.hasRates ? toggle("Fixed delays", isStaircase, () => change(this.session, { staircase: !isStaircase }), "The curve if each delay took exactly its mean") : nothing}
          ${toggle("Table", this.#asText, flipText, "The plot as text")}
        </span>
      </figcaption>
    </figure>`;
  }
}

define("sojourn-measures", MeasuresView);
