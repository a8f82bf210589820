// Reads the files that the reader has picked or dropped.

import { messageOf } from "../common/text";
import type { Diagnostic } from "../generated/sojourn";
import { type Named, textsOfFiles } from "../guarded/option-lines";
import type { Session } from "../session/session";
import { makesExercise, splitOptions } from "../share/options";
import { type View, withPlainLineEnds } from "../share/view";

export interface OpenedFiles {
  /** What goes into the editor, each with a name. */
  texts: [string, View][];
  /** The names of other tools' models, which the engine now has. */
  models: string[];
  /** The text of the last property file. */
  properties?: string;
  diagnostics: Diagnostic[];
}

/** The engine's memory cannot hold more, let alone work on it. */
const MOST_FILE_BYTES = 500_000_000;

/** A second `m.aut` is `m (2).aut`. */
function unusedName(name: string, taken: string[]): string {
  let unused = name;
  for (let count = 2; taken.includes(unused); count++) unused = name.replace(/(?<=.)(?=\.)|$/, ` (${count})`);
  return unused;
}

function viewOf(text: string): View {
  return makesExercise(new Map(splitOptions(text).options)) ? { text, exercise: true } : { text };
}

/** Models in PRISM's language or in JANI share one text, in which they are compared, perhaps with an `earlier` one. */
export async function readFiles(session: Session, files: File[], earlier: string | undefined): Promise<OpenedFiles> {
  const [{ engine }, guarded]: [Session, Named[]] = [session, []];
  const all: OpenedFiles = { texts: [], models: [], diagnostics: [] };
  for (const file of files) {
    const name = unusedName(file.name, [...engine.files.keys(), ...[...all.texts, ...guarded].map(([name]) => name)]);
    try {
      if (file.size > MOST_FILE_BYTES) throw new Error("the file is larger than 500 MB, the limit in the browser");
      const opened = await session.during(engine.open(name, file));
      all.diagnostics.push(...opened.diagnostics);
      if (engine.files.has(name)) all.models.push(name);
      else if (opened.properties) all.properties = opened.text && withPlainLineEnds(opened.text);
      else if (opened.guarded) guarded.push([name, withPlainLineEnds(opened.text ?? "")]);
      else if (opened.text !== undefined) all.texts.push([name, viewOf(withPlainLineEnds(opened.text))]);
    } catch (error) {
      all.diagnostics.push({ severity: "error", file: name, message: messageOf(error) });
    }
  }
  for (const [name, text] of textsOfFiles(guarded, earlier)) all.texts.push([name, { text }]);
  return all;
}
