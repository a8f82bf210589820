// Takes the walk of a view again, by the names of its moves and states.

import type { Engine } from "../engine/engine";
import type { Subject } from "../generated/sojourn";
import { withoutIdle } from "../share/outlook";
import type { Focus } from "./focus";
import { tabOf } from "./scene";
import { choicesIn, moveName, type WalkStep } from "./walk";

/** The stored walk of the focus, as far as the model has its steps. */
export async function retraced(
  focus: Focus,
  subject: Subject,
  engine: Engine,
  signal: AbortSignal,
): Promise<WalkStep[]> {
  const walk: WalkStep[] = [];
  for (const { move, to: name, ...time } of focus.storedWalk ?? []) {
    signal.throwIfAborted();
    const tab = tabOf({ ...focus, tab: "step", walk }, subject, [undefined, undefined], [], undefined);
    const { sheet } = await engine.scene(subject, tab);
    const ways = sheet.kind === "step" ? choicesIn(sheet).flatMap(({ outcomes }) => outcomes) : [];
    const alike = ways.filter(({ arrow }) => moveName(arrow) === move);
    const way =
      alike.find(({ to }) => to.state.name === name) ??
      alike.find(({ to }) => withoutIdle(to.state.name) === withoutIdle(name));
    // A walk may start in any state.
    const id = way || move !== undefined ? undefined : await engine.ask("stateCalled", subject, name);
    if (way) walk.push({ arrow: way.arrow, to: way.to, ...time });
    else if (id !== undefined) walk.push({ to: { state: { id, name, called: name }, changes: [] }, ...time });
    else break;
  }
  return walk;
}
