// What a reader's choices do to the selection.

import { opposite, replaced, type Two } from "../common/sides";
import type { ChallengeView, PictureEdge, PictureNode, PictureState, StateView, WalkView } from "../generated/sojourn";
import { chooseMeasuring } from "./measures";
import { gameOf, optionsAlong, optionsTo, pickAmong } from "./play";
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
  else if (!isThere(view.state?.id)) session.look({ walk: startingIn({ ...state, called: state.name }) });
}

/** Selects a state, and a partner for it if it has one. In the components view, as few others move as can. */
async function select(session: Session, scene: Scene, { side }: Pane, { state, component }: StateNode): Promise<void> {
  const [{ engine }, { subject }, selection] = [session, scene, evidenceOf(scene)?.selection];
  const grow = state.more && component === undefined ? { side, state: state.id } : undefined;
  if (!selection) return session.look({ grow });
  const [own, near] = [selection.states[side], selection.states[opposite(side)]];
  const shown = { ...subject, symbols: scene.quantities !== "numbers" };
  const id = component === undefined ? state.id : await engine.ask("withPart", shown, side, own, component, state.id);
  if (id === undefined) return;
  const partner = (await engine.ask("partner", shown, side, id, near)) ?? near;
  if (session.scene?.subject !== subject) return;
  session.look({ selection: { states: replaced([partner, partner], side, id) }, step: undefined, trail: [], grow });
}

export function pickState(session: Session, pane: Pane, node: PictureNode): void {
  const [{ scene }, { state }] = [session, node];
  if (!scene || !state) return;
  const game = gameOf(scene);
  if (scene.sheet.kind === "step") stepTo(session, scene, scene.sheet, pane, { ...node, state });
  else if (game) pickAmong(session, scene, optionsTo(game, pane, node));
  // A call that fails was cut short by a later change, which shows its own result.
  else if (evidenceOf(scene)) select(session, scene, pane, { ...node, state }).catch(() => {});
  else if (scene.sheet.kind === "measure" && !state.more) chooseMeasuring(session, { goal: `@${state.name}` });
  else if (state.more && node.component === undefined) session.look({ grow: { side: pane.side, state: state.id } });
}

export function pickArrow(session: Session, pane: Pane, edge: PictureEdge): void {
  const { scene } = session;
  const game = scene && gameOf(scene);
  if (game) pickAmong(session, scene, optionsAlong(game, pane, edge));
}

/** A counterexample that is on show can be come back to. */
export function pickChallenge(session: Session, { side, number }: ChallengeView): void {
  const [{ selection, counterexample } = {}, { focus }] = [session.scene && evidenceOf(session.scene), session];
  const trail = counterexample ? [...focus.trail, focus.selection] : focus.trail;
  if (selection)
    session.look({ selection: { states: selection.states, challenge: [side, number] }, step: undefined, trail });
}

/** Goes on to a further pair, and remembers the way back. */
export function goOn(session: Session, [left, right]: Two<StateView>): void {
  const { selection, trail } = session.focus;
  session.look({ selection: { states: [left.id, right.id] }, step: undefined, trail: [...trail, selection] });
}

export function goBack(session: Session): void {
  const { trail } = session.focus;
  session.look({ selection: trail.at(-1), step: undefined, trail: trail.slice(0, -1) });
}
