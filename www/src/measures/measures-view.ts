// <sojourn-measures>: the Measure tab, and on the Minimise tab its table alone.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { define, fieldValue, LIVE, PlainElement } from "../common/element";
import { prose, shortened } from "../common/text";
import type { GoalView, RowView, ValuesView } from "../generated/sojourn";
import {
  allRows,
  chooseMeasuring,
  chosenCell,
  chosenRow,
  currentMeasures,
  goalName,
  keyOf,
  type Measures,
} from "../session/measures";
import { isBusy } from "../session/phase";
import type { Scene } from "../session/scene";
import type { Session } from "../session/session";
import { GOAL_KINDS, namingOf } from "./naming";
import "./plot-view";
import "./property-field";
import { ENDS, type Selecting, stateList, valuesInFull, valueTable } from "./values";

/** The choice for each state that is no row. */
const SHARES = "shares";

function option(value: string, name: string, chosen: string | undefined): TemplateResult {
  return html`<option value=${value} .selected=${live(value === chosen)}>${shortened(name, 40)}</option>`;
}

function rowOptions(measures: Measures, rows: RowView[], chosen: string | undefined): TemplateResult[] {
  return rows.map((row) => option(keyOf(row.topic), namingOf(row, measures.values).name, chosen));
}

function chooser(name: string, options: unknown, choose: (value: string) => void): TemplateResult {
  return html`<label class="chooser">${name} <select @change=${(event: Event) => choose(fieldValue(event))}>${options}</select></label>`;
}

function goalChooser(session: Session, { goals, goal: chosen }: ValuesView): TemplateResult {
  const group = (name: string, own: GoalView[]): unknown =>
    own.length > 0
      ? html`<optgroup label=${name}>${own.map(({ key, name }) => option(key, name, chosen?.key))}</optgroup>`
      : nothing;
  const groups = Object.entries(GOAL_KINDS).map(([kind, name]) =>
    group(
      name,
      goals.filter((goal) => goal.kind === kind),
    ),
  );
  return chooser("Goal", groups, (goal) => chooseMeasuring(session, { goal }));
}

/** A picture of components has no numbers, so a choice shows the products. */
function stateChooser(session: Session, measures: Measures): TemplateResult {
  const [{ measuring, asComponents }, rows] = [session.focus, allRows(measures)];
  const isRow = rows.some(({ topic }) => keyOf(topic) === measuring.eachState);
  const chosen = isRow ? measuring.eachState : measuring.eachState ? SHARES : "";
  const options = html`${option("", "no number", chosen)}${option(SHARES, "long-run share", chosen)}
    <optgroup label="From that state">${rowOptions(measures, rows, chosen)}</optgroup>`;
  const hasParts = session.scene?.panes.some(({ parts }) => parts);
  return chooser("Each state", options, (key) =>
    session.look({
      measuring: { ...measuring, eachState: key || undefined },
      asComponents: key && hasParts ? [false, false] : asComponents,
    }),
  );
}

/** What to plot against, and against a constant also what to plot. */
function plotChoosers(session: Session, measures: Measures): TemplateResult | typeof nothing {
  const names = session.menu?.outline.constants.filter(({ literal }) => literal).map(({ name }) => name) ?? [];
  if (names.length === 0) return nothing;
  const [{ sweep, values }, against] = [measures, measures.sweep?.constant ?? ""];
  const none = values?.goal?.kind !== "reward" ? option("", "time", against) : !sweep && option("", "nothing", against);
  const constants = [none || nothing, names.map((name) => option(name, name, against))];
  const rows = sweep && rowOptions(measures, allRows(measures), keyOf(sweep.topic));
  return html`${rows ? chooser("Plot", rows, (plotted) => chooseMeasuring(session, { plotted })) : nothing}
    ${chooser(rows ? "against" : "Plot against", constants, (name) => chooseMeasuring(session, { against: name || undefined }))}`;
}

/** It is there only where it makes a difference. */
function schedulerChooser(
  session: Session,
  { schedulersDiffer, allSchedulers: isAll }: ValuesView,
): TemplateResult | typeof nothing {
  if (!schedulersDiffer) return nothing;
  const button = (name: string, allSchedulers: boolean): TemplateResult =>
    html`<button class="quiet" aria-pressed=${allSchedulers === isAll} @click=${() => chooseMeasuring(session, { allSchedulers })}>${name}</button>`;
  return html`<fieldset class="schedulers row" aria-label="Schedulers">Schedulers ${button("fair", false)}${button("all", true)}</fieldset>`;
}

/** What is lit, or how to light something. */
function hint(session: Session, { values, titles, states }: Measures): string {
  const [place, cell] = [session.focus.chosenValue, chosenCell(session)];
  const row = chosenRow(session);
  if (place && cell && row) {
    const isEndless = place.measure === "throughput" && cell.figure.kind === "infinite";
    const burst = isEndless ? ", by going round the loop ever more often between two waits" : "";
    const what = `${ENDS[place.end]} ${namingOf(row).name} of \`${shortened(titles[place.side] ?? "", 24)}\``;
    return `The lit steps give the ${what}${burst}.`;
  }
  if (states?.lack) return `The states get no numbers: ${states.lack}.`;
  if (states && session.scene?.panes.some(({ parts }) => parts))
    return "Components get no numbers, only the states of their product.";
  const canChoose = (view: RowView): boolean =>
    view.isSplit && view.cells.flat().some(({ choosers }) => choosers.length > 0);
  return values?.rows.some(canChoose) ? "Select a value to light the choices behind it." : "";
}

/** What a reader may not expect of these values. */
function remarks({ schedulersDiffer, cutsDelays, rows }: ValuesView): string[] {
  const isEndless = (row: RowView): boolean =>
    keyOf(row.topic) === "time" && row.cells.some(([least]) => least.figure.kind === "infinite");
  return [
    schedulersDiffer && "Fair and all schedulers give different values: an unfair one may take `tau` steps for ever.",
    rows.some(({ cells }) => cells.some(([least]) => least.figure.kind === "timeStops")) &&
      "Time stops: in the end, steps go on for ever without a wait.",
    cutsDelays && "A measure takes each action at once, so a delay beside an action never ends.",
    rows.some(isEndless) && "A mean is ∞ where a run may miss the goal.",
  ].filter((remark) => remark !== false);
}

function plotNote({ plot, sweep, titles }: Measures, isStaircase: boolean): string {
  if (sweep?.points.some(({ ends }) => titles.some((_, side) => !ends[side]))) return "A gap has no finite value.";
  if (sweep) return titles.length > 1 ? "The verdict is for the marked value." : "";
  if (!plot) return "";
  const isCutShort = [...plot.curves, ...plot.staircases].flat().some((line) => line && !line.isWhole);
  return isCutShort
    ? "A line ends where it would take too long to go on."
    : isStaircase
      ? "Thin lines: if each delay took exactly its mean."
      : "";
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
    if (!values.goal) return nothing;
    const selecting: Selecting = {
      chosen: session.focus.chosenValue,
      choose: (chosenValue) => session.look({ chosenValue }),
    };
    const missing = `No run gets to \`${shortened(goalName(values.missing ?? ""), 40)}\`, so this is about another goal.`;
    return html`<div class="inquiry" role="group" aria-label="Values" tabindex=${isTab ? 0 : nothing}>
        <div class="figures ${isOutdated ? "outdated" : ""}" ?inert=${isOutdated}>
          ${values.missing ? html`<p class="muted">${prose(missing)}</p>` : nothing}
          <div class="choosers row">${goalChooser(session, values)}${schedulerChooser(session, values)}${isTab ? stateChooser(session, measures) : nothing}</div>
          ${valueTable(measures.titles, values.rows, values, isTab ? selecting : undefined)}
          ${values.promise ? html`<p class="promise ${isTab ? "sentence" : ""}">${prose(scene.numerals.within(values.promise))}</p>` : nothing}
          ${valuesInFull(measures.titles, values.rows, values)}
          <p class="muted" role="status">${isTab ? prose(hint(session, measures)) : nothing}</p>
          ${remarks(values).map((remark) => html`<p class="muted">${prose(remark)}</p>`)}
        </div>
        ${isTab && measures.states && !(isSlow && measures.states.isStale) && !isOutdated ? stateList(measures.titles, measures.states) : nothing}
        ${isTab ? html`<sojourn-properties .session=${session} .editable=${this.editable}></sojourn-properties>` : nothing}
      </div>
      ${isTab ? this.#plot(scene, measures, isOutdated || (isSlow && !measures.answered)) : nothing}`;
  }

  #plot({ numerals, focus }: Scene, measures: Measures, isOutdated: boolean): TemplateResult | typeof nothing {
    const [{ plot, sweep, lack }, choosers] = [measures, plotChoosers(this.session, measures)];
    if (!plot && !sweep && !lack && choosers === nothing) return nothing;
    const toggle = (name: string, isOn: boolean, flip: () => void, title: string): TemplateResult =>
      html`<button class="quiet" aria-pressed=${isOn} title=${title} @click=${flip}>${name}</button>`;
    const flipText = (): void => {
      this.#asText = !this.#asText;
      this.requestUpdate();
    };
    const isStaircase = Boolean(focus.measuring.staircase);
    const flipStaircase = (): void => chooseMeasuring(this.session, { staircase: !isStaircase });
    return html`<figure class="plotted ${isOutdated ? "outdated" : ""}">
      ${
        plot || sweep
          ? html`<sojourn-plot .measures=${measures} .numerals=${numerals} .asText=${this.#asText}></sojourn-plot>`
          : lack && html`<p class="nothing muted">There is no plot: ${lack}.</p>`
      }
      <figcaption class="row">
        ${choosers}
        <span class="muted">${plotNote(measures, isStaircase)}</span>
        <span class="plot-tools">
          ${plot?.hasRates ? toggle("Fixed delays", isStaircase, flipStaircase, "The curve if each delay took exactly its mean") : nothing}
          ${plot || sweep ? toggle("Table", this.#asText, flipText, "The plot as text") : nothing}
        </span>
      </figcaption>
    </figure>`;
  }
}

define("sojourn-measures", MeasuresView);
