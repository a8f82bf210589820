// What a reader's choices do to the selection.

import { opposite, replaced, type Side, type Two } from "../common/sides";
import type { ChallengeView, PictureNode, StateView } from "../generated/sojourn";
import { evidenceOf } from "./scene";
import type { Session } from "./session";

/** Selects a state, and a partner for it if it has one. In the components view, just that component moves. */
export async function pickState(session: Session, side: Side, { state, component }: PictureNode): Promise<void> {
  const { scene } = session;
  const evidence = scene && evidenceOf(scene);
  if (!scene || !evidence || !state) return;
  const grow = state.more && component === undefined ? { side, state: state.id } : undefined;
  if (!evidence.selection) return session.look({ grow });
  const locals = evidence.selection.states[side].split(".");
  const id =
    component === undefined || component >= locals.length ? state.id : locals.with(component, state.id).join(".");
  const near = evidence.selection.states[opposite(side)];
  const partner = await session.engine.ask("partner", scene.subject, side, id, near).catch(() => undefined);
  if (session.scene?.subject !== scene.subject) return;
  const states = replaced([partner ?? near, partner ?? near], side, id);
  session.look({ selection: { states }, trail: [], grow });
}

export function pickChallenge(session: Session, { side, number }: ChallengeView): void {
  const states = session.scene && evidenceOf(session.scene)?.selection?.states;
  if (states) session.look({ selection: { states, challenge: [side, number] } });
}

/** Goes on to a further pair, and remembers the way back. */
export function goOn(session: Session, [left, right]: Two<StateView>): void {
  const { scene } = session;
  const { selection, inspection } = (scene && evidenceOf(scene)) ?? {};
  if (!scene || !selection) return;
  const [side, number] = selection.challenge ?? [];
  const move = inspection?.challenges.find((each) => each.side === side && each.number === number)?.title ?? "";
  session.look({ selection: { states: [left.id, right.id] }, trail: [...scene.focus.trail, { selection, move }] });
}

export function goBack(session: Session): void {
  const { selection, trail, tab } = session.focus;
  if (tab === "play" && selection?.challenge) session.look({ selection: { states: selection.states } });
  else session.look({ selection: trail.at(-1)?.selection, trail: trail.slice(0, -1) });
}
