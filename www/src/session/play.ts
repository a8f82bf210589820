// The reader's part in a game: which options a click in a graph stands for, and taking one.

import { item } from "../common/lists";
import type { GameView, OptionView, PictureEdge, PictureNode } from "../generated/sojourn";
import { localState, type Pane, type Scene } from "./scene";
import type { Session } from "./session";

export function gameOf({ sheet }: Scene): GameView | undefined {
  return sheet.kind === "play" ? sheet.game : undefined;
}

function numbers({ options }: GameView, fits: (option: OptionView) => boolean): number[] {
  return options.flatMap((option, at) => (fits(option) ? at : []));
}

/** The options that lead to a state. One that surely ends there goes before those that only may. */
export function optionsTo(game: GameView, pane: Pane, { state, component }: PictureNode): number[] {
  const isThere = (id: string): boolean => state !== undefined && localState(pane, id, component) === state.id;
  // Nearly every move leaves a component where it is.
  if (component !== undefined && isThere(game.states[pane.side].id)) return [];
  const sure = numbers(game, ({ ends }) => ends[pane.side].length > 0 && ends[pane.side].every(isThere));
  return sure.length > 0 ? sure : numbers(game, ({ ends }) => ends[pane.side].some(isThere));
}

/** The options that take an arrow of a whole model. */
export function optionsAlong(game: GameView, pane: Pane, { transition, component }: PictureEdge): number[] {
  if (!transition || component !== undefined) return [];
  return numbers(game, ({ side, transitions }) => side === pane.side && transitions.includes(transition.key));
}

/** A choice counts only in the position that was on show, so a second click before the reply does nothing. */
export function takeOption(session: Session, scene: Scene, option: number): void {
  if (scene.focus.game.choices !== session.focus.game.choices) return;
  const [{ role, choices }, { taken = 0, names = [] } = {}] = [scene.focus.game, gameOf(scene)];
  session.look({ game: { role, choices: [...choices.slice(0, taken), item(names, option)] } });
}

/** Takes the one option that is meant, or else lists only those that may be. */
export function pickAmong(session: Session, scene: Scene, meant: number[]): void {
  const both = meant.filter((option) => scene.focus.game.narrowed?.includes(option));
  const [only, ...more] = both.length > 0 ? both : meant;
  if (only === undefined) return;
  if (more.length === 0) takeOption(session, scene, only);
  else session.look({ game: { ...session.focus.game, narrowed: [only, ...more] } });
}
