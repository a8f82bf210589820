// What a link or a draft keeps, and how it is read from there, which may hold anything.

import { isRelation } from "../common/relations";
import type { Two } from "../common/sides";
import type { Relation } from "../generated/sojourn";
import { asOutlook, asTwoTexts, isText, type Outlook } from "./outlook";
import { asPlaces, type Places } from "./places";

/** Another tool's model. Each character of `bytes` is one byte. */
export interface CarriedFile {
  name: string;
  bytes: string;
}

export const LONGEST_TITLE = 200;
export const LONGEST_NOTE = 2000;
export const MOST_FILES = 4;

export interface View extends Outlook {
  text: string;
  pair?: Two<string>;
  /** Whether the first of the pair is shown by itself. */
  alone?: boolean;
  relation?: Relation;
  /** Whether symbols stand in place of the constants. States are then those of the model with symbols. */
  symbols?: boolean;
  places?: Places;
  title?: string;
  note?: string;
  /** Whether the text is an exercise, with its options in it. */
  exercise?: boolean;
  files?: CarriedFile[];
}

/** The editor counts a line end as one unit, and so must the offsets of the core. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** The view with nothing selected, on its first tab. */
export function withoutOutlook(view: View): View {
  return { ...view, ...asOutlook({}) };
}

function asFiles(stored: unknown): CarriedFile[] {
  const files = Array.isArray(stored) ? stored.slice(0, MOST_FILES).map(Object) : [];
  return files.flatMap(({ name, bytes }) => (isText(name) && isText(bytes) ? { name, bytes } : []));
}

/** Only the text is needed. Any other part that makes no sense is left out. */
export function asView(stored: unknown): View | undefined {
  const { text, pair, alone, relation, symbols, places, title, note, exercise, files } = Object(stored);
  if (!isText(text)) return undefined;
  const [sides, carried] = [asTwoTexts(pair), asFiles(files)];
  return {
    text: withPlainLineEnds(text),
    ...(sides && alone === true ? { pair: [sides[0], sides[0]], alone } : { pair: sides }),
    relation: isRelation(relation) ? relation : undefined,
    ...asOutlook(stored),
    symbols: symbols === true || undefined,
    places: asPlaces(places),
    title: isText(title) ? title.slice(0, LONGEST_TITLE) : undefined,
    note: isText(note) ? note.slice(0, LONGEST_NOTE) : undefined,
    exercise: exercise === true || undefined,
    files: carried.length > 0 ? carried : undefined,
  };
}
