// A layer of decorations that moves with edits until it is replaced.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export interface Layer {
  field: StateField<DecorationSet>;
  set: (value: DecorationSet) => StateEffect<DecorationSet>;
}

export function decorationLayer(): Layer {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (layer, { effects, changes }) => effects.find((each) => each.is(effect))?.value ?? layer.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { field, set: (value) => effect.of(value) };
}
