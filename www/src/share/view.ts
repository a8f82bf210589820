// What a link or a draft keeps, and how it is read from there, which may hold anything.

import { isRelation } from "../common/relations";
import type { Side, Two } from "../common/sides";
import type { Relation, Selection } from "../generated/sojourn";
import { asPlaces, type Places } from "./places";

/** Another tool's model. Each character of `bytes` is one byte. */
export interface CarriedFile {
  name: string;
  bytes: string;
}

/** The reader's choices about measures. */
export interface Measuring {
  /** Absent until the reader picks one. */
  goal?: string;
  /** Absent until the reader chooses. The model's format decides then. */
  allSchedulers?: boolean;
  staircase?: boolean;
}

export const LONGEST_TITLE = 200;
export const LONGEST_NOTE = 2000;

export interface View {
  text: string;
  pair?: Two<string>;
  /** Whether the first of the pair is shown by itself. */
  alone?: boolean;
  relation?: Relation;
  selection?: Selection;
  /** Present if the Measure tab is open. */
  measure?: Measuring;
  /** Whether symbols stand in place of the constants. A selection is then one of the model with symbols. */
  symbols?: boolean;
  places?: Places;
  title?: string;
  note?: string;
  /** Whether the text is an exercise, with its options in it. */
  exercise?: boolean;
  files?: CarriedFile[];
}

function two<T>(value: unknown, isPart: (part: unknown) => part is T): Two<T> | undefined {
  return Array.isArray(value) && value.length === 2 && value.every(isPart) ? (value as Two<T>) : undefined;
}

const isText = (value: unknown): value is string => typeof value === "string";
const isIndex = (value: unknown): value is number => typeof value === "number" && value === value >>> 0;

/** The editor counts a line end as one unit, and so must the offsets of the core. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function asFiles(stored: unknown): CarriedFile[] {
  const files = Array.isArray(stored) ? stored.slice(0, 2).map(Object) : [];
  return files.flatMap(({ name, bytes }) => (isText(name) && isText(bytes) ? { name, bytes } : []));
}

function asMeasuring(stored: unknown): Measuring {
  const { goal, allSchedulers, staircase } = Object(stored);
  return {
    goal: isText(goal) ? goal : undefined,
    allSchedulers: typeof allSchedulers === "boolean" ? allSchedulers : undefined,
    staircase: staircase === true,
  };
}

/** Only the text is needed. Any other part that makes no sense is left out. */
export function asView(stored: unknown): View | undefined {
  const {
    text,
    pair,
    alone,
    relation,
    selection,
    measure,
    symbols,
    places: storedPlaces,
    title,
    note,
    exercise,
    files: storedFiles,
  } = Object(stored);
  if (!isText(text)) return undefined;
  const states = two(selection?.states, isText);
  const [side, number] = two(selection?.challenge, isIndex) ?? [];
  const challenge: [Side, number] | undefined =
    (side === 0 || side === 1) && number !== undefined ? [side, number] : undefined;
  const [sides, places, files] = [two(pair, isText), asPlaces(storedPlaces), asFiles(storedFiles)];
  return {
    text: withPlainLineEnds(text),
    ...(sides && alone === true ? { pair: [sides[0], sides[0]], alone } : { pair: sides }),
    relation: isRelation(relation) ? relation : undefined,
    selection: states && { states, challenge },
    ...(measure && { measure: asMeasuring(measure) }),
    ...(symbols === true && { symbols }),
    ...(places && { places }),
    ...(isText(title) && { title: title.slice(0, LONGEST_TITLE) }),
    ...(isText(note) && { note: note.slice(0, LONGEST_NOTE) }),
    ...(exercise === true && { exercise }),
    ...(files.length > 0 && { files }),
  };
}
