// Edits a text in PRISM's language or in JANI by its option lines, such as `//| const: N=2`; see docs/prism-jani.md.

import type { SectionView } from "../generated/sojourn";

const MODEL_LINE = /^[ \t]*\/\/\|[ \t]*model[ \t]*:[ \t]*(.*)$/gm;

/** A model's name and its text. */
export type Named = [string, string];

/** Puts a line at the start of each model for which `lineFor` has one. */
export function withLines(
  text: string,
  sections: SectionView[],
  lineFor: (section: SectionView) => string | undefined,
): string {
  let edited = text;
  for (const section of sections.toReversed()) {
    const [line, before] = [lineFor(section), edited.slice(0, section.start)];
    if (line) edited = `${before}${/(^|\n)$/.test(before) ? "" : "\n"}//| ${line}\n${edited.slice(section.start)}`;
  }
  return edited;
}

export function withModel(text: string, [name, model]: Named): string {
  return `${text.trimEnd()}\n\n//| model: ${name}\n${model.trimEnd()}\n`.trimStart();
}

function lastModel(text: string): Named {
  const line = [...text.matchAll(MODEL_LINE)].at(-1);
  return line ? [line[1]?.trim() ?? "", text.slice(line.index + line[0].length + 1)] : ["Model", text];
}

/**
 * The texts for files that have just been opened. They share one, but a file that names its own models stays as it is. A
 * lone file comes beside the last model of the `earlier` text, unless it is that model again.
 */
export function textsOfFiles(files: Named[], earlier: string | undefined): Named[] {
  const whole = files.filter(([, text]) => text.search(MODEL_LINE) >= 0);
  const unpacked = (name: string): string => name.replace(/(\.(gz|xz|tar|tgz))+$/i, "").trim() || name;
  const models = files.filter((file) => !whole.includes(file)).map(([name, text]): Named => [unpacked(name), text]);
  const all = new Map(earlier !== undefined && files.length === 1 ? [lastModel(earlier), ...models] : models);
  const [name] = models.at(-1) ?? [];
  return name === undefined ? whole : [...whole, [name, [...all].reduce(withModel, "")]];
}

/** The text as a file, and its extension. JSON has no comments, so JANI with options or with other models is no `.jani`. */
export function asFile(text: string): [string, string] {
  const bare = text.replace(/^[ \t]*\/\/.*\n?/gm, "");
  if (!bare.trimStart().startsWith("{") && !/^\s*\{\s*"/m.test(bare)) return [text, "prism"];
  const [, last] = lastModel(text);
  return last.trim() === bare.trim() ? [last, "jani"] : [text, "txt"];
}
