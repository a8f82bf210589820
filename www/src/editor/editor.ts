// CodeMirror, kept in step with a session. This file and all that it imports load on demand.

import {
  acceptCompletion,
  closeBrackets,
  closeBracketsKeymap,
  moveCompletionSelection,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic as Lint, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, type ChangeSpec, Compartment, EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import type { Diagnostic, Fix, Outline } from "../generated/sojourn";
import type { Session } from "../session/session";
import { support } from "./language";
import { decorationLayer } from "./layer";
import { type Language, languageOf } from "./tokens";
import { chipsOf, chipsStayOutOfText } from "./verdict-chips";

const [chips, marks] = [decorationLayer(), decorationLayer()];
const languageSupport = new Compartment();
/** As in editor.css, where errors then lie over the bottom of the screen. The caret keeps so many pixels clear of that. */
const NARROW = matchMedia("(width < 56em)");
const ERROR_HEIGHT = 100;
/** Later than this, the reader may have scrolled away on purpose. */
const AFTER_TYPING_MILLISECONDS = 2000;
const fromSession = Annotation.define<true>();

/** The one change that turns one text into the other, so that the caret and the undo history survive. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: start, to: before.length - tail, insert: after.slice(start, after.length - tail) };
}

/** The caret goes behind the cure. */
function applyFix(view: EditorView, { start, end, replacement }: Fix, shift = 0): void {
  const changes = { from: start + shift, to: end + shift, insert: replacement };
  view.dispatch({ changes, selection: { anchor: changes.from + replacement.length }, scrollIntoView: true });
  view.focus();
}

function lintOf(diagnostic: Diagnostic): Lint[] {
  if (!("start" in diagnostic)) return [];
  const { start, end, severity, message, hint, fix } = diagnostic;
  // The error may have moved by the time that the cure is applied, and the cure moves with it.
  const apply = (view: EditorView, from: number): void => fix && applyFix(view, fix, from - start);
  const text = (hint ? `${message}; ${hint}` : message).replace(/`([^`]*)`/g, "‘$1’");
  return [{ from: start, to: end, severity, message: text, actions: fix ? [{ name: "Fix", apply }] : [] }];
}

export class Editor {
  readonly #session: Session;
  readonly #view: EditorView;
  #text: string;
  #typedAt = -Infinity;
  /** When the session last changed the text. */
  #changedAt = 0;
  #language: Language = "sojourn";
  #shown: { outline?: Outline; places?: unknown; veiled?: boolean } = {};

  constructor(parent: HTMLElement, session: Session) {
    [this.#session, this.#text] = [session, session.text];
    this.#view = new EditorView({
      parent,
      root: parent.getRootNode() as Document | ShadowRoot,
      state: this.#newState(),
    });
    new ResizeObserver(() => this.#keepCaretInSight()).observe(document.body);
  }

  /** On a phone, what the reader types makes the graphs above the editor and the errors below it come and go. */
  #keepCaretInSight(): void {
    const view = this.#view;
    if (!NARROW.matches || !view.hasFocus || performance.now() > this.#typedAt + AFTER_TYPING_MILLISECONDS) return;
    view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head, { yMargin: ERROR_HEIGHT }) });
  }

  /** Follows the session. A session without a menu has just opened another text, which has a history of its own. */
  sync(veiled: boolean): void {
    const [view, { text, menu, pointedPlaces }] = [this.#view, this.#session];
    if (text !== this.#text) {
      const changes = difference(this.#text, text);
      this.#text = text;
      // A slider's changes are undone together, but never along with what was typed just before.
      const isolation = this.#typedAt > this.#changedAt ? [isolateHistory.of("before")] : [];
      this.#changedAt = performance.now();
      if (menu) view.dispatch({ changes, annotations: [fromSession.of(true), ...isolation] });
      else view.setState(this.#newState());
    }
    if (menu?.text !== text) return;
    const { outline } = menu;
    if (languageOf(this.#session) !== this.#language) {
      this.#language = languageOf(this.#session);
      view.dispatch({ effects: languageSupport.reconfigure(this.#support()) });
    }
    if (outline !== this.#shown.outline || veiled !== this.#shown.veiled) {
      const effects = chips.set(chipsOf(veiled ? [] : outline.queries, view.state.doc));
      view.dispatch(setDiagnostics(view.state, outline.diagnostics.flatMap(lintOf)), { effects });
    }
    if (pointedPlaces !== this.#shown.places) {
      const places = pointedPlaces.filter(([start, end]) => start < end && end <= text.length);
      const ranges = places.map((place) => Decoration.mark({ class: "marked" }).range(...place));
      view.dispatch({ effects: marks.set(Decoration.set(ranges, true)) });
    }
    this.#shown = { outline, places: pointedPlaces, veiled };
  }

  apply(fix: Fix): void {
    if (this.#session.menu?.text === this.#text) applyFix(this.#view, fix);
  }

  /** Puts the caret on a piece of the text. */
  reveal(start: number, end: number): void {
    const { length } = this.#view.state.doc;
    this.#view.dispatch({
      selection: { anchor: Math.min(start, length), head: Math.min(end, length) },
      scrollIntoView: true,
    });
    this.#view.focus();
  }

  #support(): Extension {
    return support(this.#language, () => this.#session.menu?.outline);
  }

  #newState(): EditorState {
    const point = (pointedOffset: number | undefined): void => {
      if (pointedOffset !== this.#session.pointedOffset) this.#session.update({ pointedOffset });
    };
    const extensions = [
      [lineNumbers(), history(), bracketMatching(), closeBrackets(), EditorView.lineWrapping],
      [languageSupport.of(this.#support()), chips.field, chipsStayOutOfText, marks.field],
      placeholder("P = a . rate(2) . b . 0\nQ = a . rate(4) . rate(4) . b . 0\ncheck P, Q"),
      keymap.of([
        {
          key: "Tab",
          run: (view) => acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view)),
        },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Model text", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.#onUpdate(update, point)),
      EditorView.domEventHandlers({
        mousemove: ({ clientX: x, clientY: y }, view) => point(view.posAtCoords({ x, y }) ?? undefined),
        mouseleave: () => point(undefined),
        blur: () => point(undefined),
      }),
    ];
    return EditorState.create({ doc: this.#text, extensions });
  }

  #onUpdate({ state, transactions, docChanged, selectionSet }: ViewUpdate, point: (offset: number) => void): void {
    if (transactions.some((transaction) => transaction.annotation(fromSession))) return;
    const { head } = state.selection.main;
    const line = state.doc.lineAt(head).number;
    if (docChanged) {
      [this.#text, this.#typedAt] = [state.doc.toString(), performance.now()];
      this.#session.edit(this.#text, line);
    } else if (selectionSet) {
      this.#session.visit(line);
      point(head);
    }
  }
}
