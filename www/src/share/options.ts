// Lines such as `#| relation: weak`, in which a fenced block or the file of an exercise carries its options.

import type { View } from "./view";

/** The line `#| labels: facts` belongs to the model, and stays in its text. */
const OPTION = /^\s*#\|\s*(?!labels\s*:)(\p{L}[\p{L}_-]*)\s*(?::\s*(.*?))?\s*$/u;

/** A name and its value, which is empty for a flag. */
export type Option = [string, string];

export function splitOptions(text: string): { options: Option[]; rest: string } {
  const [options, rest]: [Option[], string[]] = [[], []];
  for (const line of text.split("\n")) {
    const [, name, value = ""] = OPTION.exec(line) ?? [];
    if (name) options.push([name.toLowerCase(), value]);
    else rest.push(line);
  }
  return { options, rest: rest.join("\n").replace(/^\s*\n/, "") };
}

export function withOptions(options: Option[], text: string): string {
  // A process may run over several lines, with comments.
  const onOneLine = (value: string): string => value.replace(/\s*(?:#[^"\n]*)?\n\s*/g, " ");
  const lines = options.map(([name, value]) => `#| ${name}${value && `: ${onOneLine(value)}`}\n`);
  return lines.join("") + text;
}

/** A flag that is written is on, unless its value says otherwise. */
export function isOn(value: string | undefined): boolean {
  return value !== undefined && value.toLowerCase() !== "false";
}

export function makesExercise(options: Map<string, string>): boolean {
  return ["target", "fill", "against", "max-states", "max-size", "secret"].some((name) => options.has(name));
}

/** What the text of an exercise says of an option. */
export function exerciseOption({ text, exercise }: View, name: "show" | "secret"): string | undefined {
  return exercise ? new Map(splitOptions(text).options).get(name) : undefined;
}

export function isSecret(view: View): boolean {
  return isOn(exerciseOption(view, "secret"));
}
