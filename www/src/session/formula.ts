// What a reader does with a formula: sees a part's value on each state, or takes it into the text.

import { both } from "../common/sides";
import type { StateFigure } from "../generated/sojourn";
import { statesOf } from "../graph/picture";
import { choiceOf, queryOn } from "./pairs";
import type { Scene } from "./scene";
import type { Session } from "./session";

/** A part of a formula. Its values on the states of the scene's pictures come a moment later. */
export interface PointedPart {
  scene: Scene;
  formula: string;
  part: number;
  figures?: StateFigure[][];
}

/** Parts are numbered in the order in which they start, so 0 is all of the formula. Without one, the shades go. */
export async function pointAt(session: Session, formula: string, part: number | undefined): Promise<void> {
  const { currentScene: scene, pointedPart: before } = session;
  if (!scene || part === undefined) return session.update({ pointedPart: undefined });
  if (before?.scene === scene && before.formula === formula && before.part === part) return;
  // The last shades stay until the new ones are there, so that nothing flickers.
  const pointedPart = { scene, formula, part, figures: before?.scene === scene ? before.figures : undefined };
  session.update({ pointedPart });
  const ids = both((side) => scene.panes.flatMap((pane) => (pane.side === side ? statesOf(pane.picture) : [])));
  const [left, right] = [ids[0].map(({ id }) => id), ids[1].map(({ id }) => id)];
  const subject = { ...scene.subject, symbols: scene.quantities !== "numbers" };
  const figures = await session.engine.ask("partValues", subject, formula, part, left, right).catch(() => undefined);
  if (session.pointedPart === pointedPart) session.update({ pointedPart: { ...pointedPart, figures } });
}

/** While the caret is on a line `check P |= φ`, the walk through `P` has the value of φ on each state. */
export function followCaret(session: Session): void {
  const { currentScene: scene, menu, caretLine, pointedPart } = session;
  if (scene?.sheet.kind !== "step" || menu?.text !== session.text) return;
  const query = queryOn(menu.outline, caretLine);
  const formula = query && choiceOf(query).pair[0] === scene.subject.pair[0] ? query.value?.formula : undefined;
  if (formula || pointedPart) void pointAt(session, formula ?? "", formula ? 0 : undefined);
}

/** Whether the text can name both sides. */
export function canPutIntoText({ menu, engine }: Session, { subject }: Scene): boolean {
  return !menu?.outline.sections && !subject.pair.some((title) => engine.files.has(title));
}

/** The text with a name for the formula at its end, and lines that ask for its value on both sides. */
function withFormula(text: string, pair: readonly string[], formula: string): string {
  let name = "Test";
  for (let number = 2; new RegExp(`\\b${name}\\b`).test(text); number++) name = `Test${number}`;
  const checks = pair.map((title) => `check ${title} |= ${name}\n`).join("");
  return `${text.trimEnd()}\n\nformula ${name} = ${formula}\n${checks}`;
}

/** Selects the formula in the text, after adding it if it is not there. */
export function putIntoText(session: Session, { subject }: Scene, formula: string): void {
  const line = `= ${formula}\n`;
  if (!session.text.includes(line)) session.edit(withFormula(session.text, subject.pair, formula));
  const end = session.text.indexOf(line) + line.length - 1;
  session.update({ wantedRange: [end - formula.length, end] });
}
