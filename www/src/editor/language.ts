// Colours and completion for CodeMirror.

import { autocompletion, type Completion, type CompletionSource, snippetCompletion } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Tag } from "@lezer/highlight";
import { RELATIONS } from "../common/relations";
import type { Outline } from "../generated/sojourn";
import { type Language, NAME, type TokenKind, tokenAt } from "./tokens";

const KINDS: TokenKind[] = ["comment", "keyword", "timing", "number", "action", "name"];
const TAGS = KINDS.map((kind) => ({ kind: `soj-${kind}`, tag: Tag.define(), class: `token-${kind}` }));

function colours(language: Language, comment: string, brackets: string[]): Extension {
  const tokens = StreamLanguage.define({
    token(stream) {
      const [kind, length] = tokenAt(stream.string.slice(stream.pos, stream.pos + 2000), language);
      stream.pos += length;
      return kind ? `soj-${kind}` : null;
    },
    tokenTable: Object.fromEntries(TAGS.map(({ kind, tag }) => [kind, tag])),
    languageData: { commentTokens: { line: comment }, closeBrackets: { brackets } },
  });
  return [tokens, syntaxHighlighting(HighlightStyle.define(TAGS))];
}

const SOJOURN = colours("sojourn", "#", ["(", "{", '"']);
const GUARDED = colours("guarded", "//", ["(", "[", "{", '"']);

const KEYWORDS: Completion[] = [
  ["rate", "rate(#{1}) . #{}", "exponential delay"],
  ["delay", "delay(#{1}) . #{}", "fixed delay"],
  ["tau", "tau", "hidden step"],
  ["check", "check #{}", "all four relations"],
  ["assert", "assert #{}", "one relation, as you expect it"],
  ["for all", "for all #{}", "ends a query: any values of these constants"],
  ["const", "const #{}", "number with a slider"],
  ["label", "label #{name} = #{State}", "a name for some states"],
  ["reward", "reward #{name} = #{State}: #{1}", "what states and actions earn"],
  ["formula", "formula #{Name} = <<#{a}>> #{true}", "a name for a formula of the logic"],
  ["hide", "hide {#{a}} in #{}", "turn actions into tau"],
  ["hide all but", "hide all but {#{a}} in #{}", "turn all other actions into tau"],
  ["rename", "rename {#{old} -> #{new}} in #{}", "give actions other names"],
  ["block", "block {#{a}} in #{}", "forbid actions"],
  ["sum", "sum #{i} in #{1}..#{n}: #{}", "a choice over a range"],
  ["par", "par #{i} in #{1}..#{n}: #{}", "a family, joined by ||"],
  ["interleave", "interleave #{i} in #{1}..#{n}: #{}", "a family, joined by |||"],
  ["when", "when(#{n > 0}) #{}", "only if"],
  ["flat", "flat(#{})", "a network as one component"],
  ...["min", "max", "mod"].map((name) => [name, `${name}(#{1}, #{2})#{}`, "function"]),
  ...["abs", "floor", "ceil"].map((name) => [name, `${name}(#{})`, "function"]),
].map(([label = "", template = "", detail]) => snippetCompletion(template, { label, detail }));

const WORD_BEFORE = new RegExp(`${NAME.source}$`, "u");

function names({ processes, constants, actions }: Outline): Completion[] {
  return [
    ...processes.map(({ name, parameters }) => ({
      label: name,
      detail: parameters.length > 0 ? `process (${parameters.join(", ")})` : "process",
    })),
    ...constants.map(({ name, value }) => ({ label: name, detail: `= ${value}` })),
    ...actions.filter((name) => WORD_BEFORE.exec(name)?.[0] === name).map((label) => ({ label, detail: "action" })),
  ];
}

function completions(latest: () => Outline | undefined): CompletionSource {
  return (context) => {
    const [word, outline] = [context.matchBefore(WORD_BEFORE), latest()];
    const from = word?.from ?? context.pos;
    if (context.matchBefore(/#.*/)) return null;
    if (context.matchBefore(/~\s*\w*/)) return { from, options: Object.keys(RELATIONS).map((label) => ({ label })) };
    if (!word && !context.explicit) return null;
    const options = [...KEYWORDS, ...(outline ? names(outline) : [])];
    if (!context.explicit && options.some(({ label }) => label === word?.text)) return null;
    return {
      from,
      options: options.filter(({ label }) => label.startsWith(word?.text ?? "")),
    };
  };
}

/** Completion stays on for PRISM too, without anything to offer, since a timer of it may still be running. */
export function support(language: Language, latest: () => Outline | undefined): Extension {
  const [syntax, override] = language === "guarded" ? [GUARDED, []] : [SOJOURN, [completions(latest)]];
  // Nothing is selected at first, so that Enter makes a new line, and leaves the name that was typed.
  return [syntax, autocompletion({ override, icons: false, selectOnOpen: false })];
}
