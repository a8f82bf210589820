// What a reader's choices do to the selection.

import { opposite, replaced, type Side, type Two } from "../common/sides";
import type { ChallengeView, StateView } from "../generated/sojourn";
import type { DiagramNode } from "../graph/diagram";
import type { Session } from "./session";

/** Selects a state, and a partner for it if it has one. In the components view, just that component moves. */
export async function pickState(session: Session, side: Side, { state, component }: DiagramNode): Promise<void> {
  const { scene } = session;
  if (!scene || !state || scene.focus.mode === "minimise") return;
  const grow = state.more && component === undefined ? { side, state: state.id } : undefined;
  if (!scene.selection) return session.look({ grow });
  const locals = scene.selection.states[side].split(".");
  const id =
    component === undefined || component >= locals.length ? state.id : locals.with(component, state.id).join(".");
  const near = scene.selection.states[opposite(side)];
  const partner = await session.engine.ask("partner", scene.subject, side, id, near).catch(() => undefined);
  if (session.scene?.subject !== scene.subject) return;
  const states = replaced([partner ?? near, partner ?? near], side, id);
  session.look({ selection: { states }, trail: [], grow });
}

export function pickChallenge(session: Session, { side, number }: ChallengeView): void {
  const states = session.scene?.selection?.states;
  if (states) session.look({ selection: { states, challenge: [side, number] } });
}

/** Goes on to a further pair, and remembers the way back. */
export function goOn(session: Session, [left, right]: Two<StateView>): void {
  const { selection, inspection, focus } = session.scene ?? {};
  if (!selection || !focus) return;
  const [side, number] = selection.challenge ?? [];
  const move = inspection?.challenges.find((each) => each.side === side && each.number === number)?.title ?? "";
  session.look({ selection: { states: [left.id, right.id] }, trail: [...focus.trail, { selection, move }] });
}

export function goBack(session: Session): void {
  const { selection, trail, mode } = session.focus;
  if (mode === "play" && selection?.challenge) session.look({ selection: { states: selection.states } });
  else session.look({ selection: trail.at(-1)?.selection, trail: trail.slice(0, -1) });
}
