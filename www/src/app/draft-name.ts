// What a draft is called: after what it holds now, and not after the way in which it began.

import { shortened } from "../common/text";
import type { Draft } from "../share/drafts";

const LONGEST = 60;
const OPENING_COMMENT = /^\s*(?:#+|\/\/+)[ \t]*(\S.*?)(?:[.;] .*|\.)?$/m;
const DEFINITION = /^[ \t]*(\p{Lu}[\p{L}\p{N}_']*)[ \t]*(?:\(.*?\))?[ \t]*=/gmu;
/** A definition that only says where another one starts, as `Start = Queue(0)` does. */
const START = /^[ \t]*([\p{L}\p{N}_']+)[ \t]*=[ \t]*([\p{L}\p{N}_']+\([^()\n]*\))[ \t]*(?:#.*)?$/gmu;

/** Its title or opening comment, or else its example, the models on show, or its first definitions. */
export function draftName({ title, view, edited }: Draft, isExample: boolean): string {
  const { text, pair, alone, title: own, exercise, files } = view;
  if (own || exercise) return shortened(own || "Exercise", LONGEST);
  const start = text.slice(0, 2000);
  const comment = /^\s*(#|\/\/+[^|/])/.test(start) ? OPENING_COMMENT.exec(start)?.[1] : undefined;
  const example = isExample && `${title}${edited ? ", edited" : ""}`;
  const starts = new Map([...start.matchAll(START)].map(([, name, call]) => [name, call]));
  const isKnown = (model: string): boolean =>
    text.includes(model) || Boolean(files?.some(({ name }) => name === model));
  const models = pair?.every(isKnown) ? pair.slice(0, alone ? 1 : 2) : [];
  const shown = models.map((model) => starts.get(model) ?? model).join(" and ");
  const defined = [...start.matchAll(DEFINITION)]
    .map(([, name]) => name)
    .slice(0, 3)
    .join(", ");
  return shortened(comment || example || shown || defined || start.trim() || "Empty", LONGEST);
}
