// Makes a condition on the variables a label of the models on show, and measures it.

import { messageOf, shortened } from "../common/text";
import type { Outline, SectionView } from "../generated/sojourn";
import { chooseMeasuring } from "../session/measures";
import type { Session } from "../session/session";
import { withLines } from "./option-lines";

/** The first mistake in one of these models, as a sentence. */
function mistakeIn({ diagnostics, processes, sections = [] }: Outline, names: string[]): string | undefined {
  const broken = sections.find(({ name }) => names.includes(name) && !processes.some((built) => built.name === name));
  if (!broken) return undefined;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const { message, hint } = errors.find((error) => "start" in error && error.start >= broken.start) ?? errors[0] ?? {};
  const model = names.length > 1 ? `in \`${shortened(broken.name, 24)}\`, ` : "";
  return `${model}${message}${hint ? `; ${hint}` : ""}`;
}

export function sectionsOnShow({ menu, pair }: Session): SectionView[] {
  return menu?.outline.sections?.filter(({ name }) => pair?.includes(name)) ?? [];
}

/** Gives the reason if it fails. The new text is tried first, so that a mistake never gets into the reader's own. */
export async function addAsGoal(session: Session, condition: string): Promise<string | undefined> {
  const [before, sections] = [session.text, sectionsOnShow(session)];
  if (session.menu?.text !== before) return undefined;
  const text = withLines(before, sections, ({ unlisted }) => `labels: ${[...unlisted, condition].join(", ")}`);
  const names = sections.map(({ name }) => name);
  const trial = session.engine.ask("outline", text, "quick");
  const refusal = await session.during(trial).then((outline) => mistakeIn(outline, names), messageOf);
  if (refusal || session.text !== before) return refusal;
  chooseMeasuring(session, { goal: `@${condition}`, properties: undefined });
  session.edit(text);
  return undefined;
}
