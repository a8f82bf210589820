// Reads a view from a link or from storage, which may hold anything.

import { isRelation } from "../common/relations";
import type { Side, Two } from "../common/sides";
import type { View } from "../session/session";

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
  const { text, pair, relation, selection } = Object(stored);
  if (!isText(text)) return undefined;
  const states = two(selection?.states, isText);
  const [side, number] = two(selection?.challenge, isIndex) ?? [];
  const challenge: [Side, number] | undefined =
    (side === 0 || side === 1) && number !== undefined ? [side, number] : undefined;
  return {
    text: withPlainLineEnds(text),
    pair: two(pair, isText),
    relation: isRelation(relation) ? relation : undefined,
    selection: states && { states, challenge },
  };
}
