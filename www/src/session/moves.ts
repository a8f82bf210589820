// What a reader's choices do to the selection.

import { opposite, replaced, type Two } from "../common/sides";
import type { ChallengeView, PictureNode, PictureState, StateView, WalkView } from "../generated/sojourn";
import { evidenceOf, localState, type Pane, type Scene } from "./scene";
import type { Session } from "./session";
import { after, choicesIn, startingIn } from "./walk";

type StateNode = PictureNode & { state: PictureState };

/** Takes a step to the state, if one leads there. Otherwise a walk starts anew in it, unless it is one of a component. */
function stepTo(session: Session, { focus }: Scene, view: WalkView, pane: Pane, { state, component }: StateNode): void {
  const isThere = (id: string | undefined): boolean => id !== undefined && localState(pane, id, component) === state.id;
  // Nearly every step leaves a component where it is.
  if (component !== undefined && isThere(view.state?.id)) return;
  const ways = choicesIn(view).flatMap((choice) => choice.outcomes.map((outcome) => ({ choice, outcome })));
  const way = ways.find(({ outcome }) => isThere(outcome.to.state.id));
  if (way) session.look({ walk: after(focus.walk, way.choice, way.outcome) });
  else if (component !== undefined) return;
  else if (state.more) session.look({ grow: { side: pane.side, state: state.id } });
  else if (!isThere(view.state?.id)) session.look({ walk: startingIn(state) });
}

/** Selects a state, and a partner for it if it has one. In the components view, as few others move as can. */
async function select(session: Session, scene: Scene, { side }: Pane, { state, component }: StateNode): Promise<void> {
  const [{ engine }, { subject }, selection] = [session, scene, evidenceOf(scene)?.selection];
  const grow = state.more && component === undefined ? { side, state: state.id } : undefined;
  if (!selection) return session.look({ grow });
  const [own, near] = [selection.states[side], selection.states[opposite(side)]];
  const id = component === undefined ? state.id : await engine.ask("withPart", subject, side, own, component, state.id);
  if (id === undefined) return;
  const partner = (await engine.ask("partner", subject, side, id, near)) ?? near;
  if (session.scene?.subject !== subject) return;
  session.look({ selection: { states: replaced([partner, partner], side, id) }, trail: [], grow });
}

export function pickState(session: Session, pane: Pane, node: PictureNode): void {
  const [{ scene }, { state }] = [session, node];
  if (!scene || !state) return;
  if (scene.sheet.kind === "step") stepTo(session, scene, scene.sheet, pane, { ...node, state });
  // A call that fails was cut short by a later change, which shows its own result.
  else if (evidenceOf(scene)) select(session, scene, pane, { ...node, state }).catch(() => {});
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
