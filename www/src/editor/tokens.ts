// Just enough of the language to colour it. What a text means is for the core to say.

import type { Session } from "../session/session";

export type TokenKind = "comment" | "keyword" | "timing" | "number" | "action" | "name";

export const NAME = /[\p{L}_][\p{L}\p{N}\p{M}_]*['′’]*/u;

const whole = (words: string): string => `(?:${words})(?![\\p{L}\\p{N}\\p{M}_'])`;

/** Numbers in brackets, which may have brackets of their own, as in `c(mod(i + 1, n))`. */
const DATA = [1, 2, 3].reduce((inner) => `\\((?:[^().]|\\.\\d|${inner})*\\)`, "(?!)");

/** The first that matches wins. No word but `tau` is reserved before a dot. */
const RULES: [TokenKind, RegExp][] = [
  ["comment", /^#.*/],
  ["timing", new RegExp(`^${whole("tau|τ")}`, "u")],
  [
    "timing",
    /^(?:rate|delay)(?=\s*\()|^(?:wait|after)(?=\s*\([^.]*?\)\s*(?:>>|]]|from))|^wait(?=>>|]]| from)|^single(?= +(?:rate|delay))/,
  ],
  [
    "action",
    new RegExp(`^${NAME.source}(?=(?:${DATA})?(?:>>|\\]\\]|[>\\]] *(?:[<[]|${whole("true|false|tt|ff")})))`, "u"),
  ],
  ["action", new RegExp(`^(?:"(?:[^"\\\\\\n]|\\\\.)*"?|${NAME.source}(?=\\s*(?:${DATA}\\s*)?\\.(?!\\.)))`, "u")],
  ["keyword", new RegExp(`^(?:sum|par|interleave)(?=\\s+${NAME.source}\\s+${whole("in")})`, "u")],
  ["keyword", /^(?:(?:hide|block)\s+all\s+but|block|rename)(?=\s*\{)|^(?:min|max|abs|floor|ceil|mod)(?=\()/],
  ["keyword", new RegExp(`^(?:!?~\\s*)?${whole("const|check|assert|hide|in|when|flat|not|and|or")}|^!?~\\s*\\w*`, "u")],
  ["keyword", /^(?:label|reward|formula)(?=[ \t]+[\p{L}_"])|^\|=/u],
  ["keyword", /^for\s+all(?=[ \t]+[\p{L}_])/u],
  ["number", /^\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/],
  ["name", new RegExp(`^${NAME.source}`, "u")],
];

/** The same for PRISM's language and JANI. */
const GUARDED_RULES: [TokenKind, RegExp][] = [
  ["keyword", /^\/\/\| *(?:model|const|labels) *:/],
  ["comment", /^\/\/.*/],
  ["timing", /^<\w*>(?=\s)/],
  ["action", /^\[ *[a-z_]\w* *\]/i],
  ["name", /^"(?:[^"\\\n]|\\.)*"(?= *:)/],
  ["action", /^"(?:[^"\\\n]|\\.)*"?/],
  ["keyword", /^(?:(?:end)?(?:module|init|rewards)|const|formula|global|label|int|double|bool|[cd]tmc|mdp|ma)\b/],
  ["number", /^(?:\d+(?:\.\d+)?(?:e[-+]?\d+)?|true\b|false\b)/i],
  ["name", new RegExp(`^${NAME.source}`, "u")],
];

export type Language = "sojourn" | "guarded";

export function languageOf({ menu }: Session): Language {
  return menu?.outline.sections ? "guarded" : "sojourn";
}

/** The kind and length of the token at the start of a text. */
export function tokenAt(text: string, language: Language): [TokenKind | undefined, number] {
  for (const [kind, rule] of language === "guarded" ? GUARDED_RULES : RULES) {
    const length = rule.exec(text)?.[0].length;
    if (length) return [kind, length];
  }
  return [undefined, 1];
}
