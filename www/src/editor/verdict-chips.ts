// The verdicts and values that stand beside a query's line.

import type { Extension, Range, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { isExact, VERDICT_WORDS, valuationOf } from "../common/relations";
import { shortened } from "../common/text";
import type { Comparison, LineValue, QueryView } from "../generated/sojourn";

/** A CSS class, a text, and perhaps a hint. */
type Chip = [string, string, string?];

/** Where a claim for all values fails. */
function place(result: Comparison): string {
  const valuation = valuationOf(result);
  return valuation === undefined ? "" : ` at ${shortened(valuation, 40)}`;
}

function verdictChip(result: Comparison): Chip {
  const { relation, verdict } = result;
  return [verdict, `${relation} ${VERDICT_WORDS[verdict]}`, result.reason?.replaceAll("`", "") ?? place(result).trim()];
}

function assertChip(result: Comparison): Chip {
  if (!isExact(result)) return verdictChip(result);
  return result.verdict === result.expected ? ["equivalent", "✓ holds"] : ["different", `✗ fails${place(result)}`];
}

function propertyChip({ text, compared, keptBy }: LineValue, isAssert: boolean): Chip {
  const hint = keptBy && (keptBy.length > 0 ? `kept by ${keptBy.join(", ")}` : "kept by no relation");
  if (text.startsWith("undecided")) return ["undecided", "undecided", text.replaceAll("`", "")];
  if (text === "true") return ["equivalent", isAssert ? "✓ holds" : text, hint];
  if (text !== "false") return ["number", text, hint];
  return ["different", `${isAssert ? "✗ fails" : text}${compared ? `: it is ${compared}` : ""}`, hint];
}

function chipsFor({ question, results, value }: QueryView): Chip[] {
  if (!results) return [["", "…"]];
  switch (question.kind) {
    case "check":
      return results.filter(({ verdict }) => verdict !== "not-applicable").map(verdictChip);
    case "assert":
      return results.map(assertChip);
    case "property":
      return value === undefined ? [] : [propertyChip(value, question.isAssert)];
  }
}

class Chips extends WidgetType {
  readonly #chips: Chip[];

  constructor(chips: Chip[]) {
    super();
    this.#chips = chips;
  }

  override eq(other: Chips): boolean {
    return String(other.#chips) === String(this.#chips);
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    const span = (className: string, textContent = "", title = ""): HTMLElement =>
      Object.assign(document.createElement("span"), { className, textContent }, title && { title });
    const row = span("line-verdicts");
    row.append(...this.#chips.map(([kind, text, hint]) => span(`verdict ${kind}`, text, hint)));
    return row;
  }
}

export function chipsOf(queries: QueryView[], text: Text): DecorationSet {
  const widgets = queries.flatMap((query): Range<Decoration>[] => {
    const { place } = query;
    if (!place) return [];
    const widget = new Chips(chipsFor(query));
    return [Decoration.widget({ widget, side: 1 }).range(text.lineAt(Math.min(place.end, text.length)).to)];
  });
  return Decoration.set(widgets, true);
}

/** A browser that joins lines by itself copies the chips behind them, and the copies would be read as typed text. */
export const chipsStayOutOfText: Extension = EditorView.domEventHandlers({
  beforeinput({ inputType, data, isComposing }, view) {
    const { doc, selection } = view.state;
    const joinsLines = doc.lineAt(selection.main.from).to < selection.main.to;
    if (!joinsLines || isComposing || inputType !== "insertText" || data === null) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});
