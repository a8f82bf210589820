// What a link or a draft keeps, and how it is read from there, which may hold anything.

import { isRelation } from "../common/relations";
import type { Side, Two } from "../common/sides";
import type { Relation, Selection } from "../generated/sojourn";
import { asPlaces, type Places } from "./places";

export interface View {
  text: string;
  pair?: Two<string>;
  /** Whether the first of the pair is shown by itself. */
  alone?: boolean;
  relation?: Relation;
  selection?: Selection;
  places?: Places;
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

/** Only the text is needed. Any other part that makes no sense is left out. */
export function asView(stored: unknown): View | undefined {
  const { text, pair, alone, relation, selection, places: storedPlaces } = Object(stored);
  if (!isText(text)) return undefined;
  const states = two(selection?.states, isText);
  const [side, number] = two(selection?.challenge, isIndex) ?? [];
  const challenge: [Side, number] | undefined =
    (side === 0 || side === 1) && number !== undefined ? [side, number] : undefined;
  const [sides, places] = [two(pair, isText), asPlaces(storedPlaces)];
  return {
    text: withPlainLineEnds(text),
    ...(sides && alone === true ? { pair: [sides[0], sides[0]], alone } : { pair: sides }),
    relation: isRelation(relation) ? relation : undefined,
    selection: states && { states, challenge },
    ...(places && { places }),
  };
}
