// What puts a model, a quiz or an exercise into another page.

import { encodeLink } from "./link";
import { isSecret, type Option, splitOptions, withOptions } from "./options";
import { asOutlook } from "./outlook";
import type { View } from "./view";

export interface EmbedOptions {
  editable: boolean;
  quiz: boolean;
  /** Whether only the graphs show. */
  figure: boolean;
}

/** A frame cannot grow by itself, so it gets room for a long explanation, and for each line of text and each row. */
const FRAME_HEIGHT = { base: 900, line: 22, row: 50, mostLines: 40, figure: 420 };

export function flagsOf(view: View, { editable, quiz, figure }: EmbedOptions): string[] {
  if (view.exercise) return [];
  if (figure) return ["show=graphs"];
  return [...(editable ? ["editable"] : []), ...(quiz && !view.alone ? ["quiz"] : [])];
}

export function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

export function attribute(name: string, value: string): string {
  if (!value) return name;
  // JSON is full of double quotes, so it stands in single ones.
  return value.includes('"') ? `${name}='${escaped(value).replaceAll("'", "&#39;")}'` : `${name}="${escaped(value)}"`;
}

/** The element's options, and its text. */
function settingsOf(view: View, chosen: EmbedOptions): { options: Option[]; rest: string } {
  if (view.exercise) return splitOptions(view.text.trimEnd());
  const { text, pair, alone, relation = "eds", measure, symbols, places } = view;
  const options: Option[] = [["relation", relation]];
  if (pair && alone) options.push(["process", pair[0]]);
  else if (pair) options.push(["left", pair[0]], ["right", pair[1]]);
  for (const [flag = "", value = ""] of flagsOf(view, chosen).map((each) => each.split("=")))
    options.push([flag, value]);
  // A goal alone has an option that can be read.
  const outlook = JSON.stringify(asOutlook(view));
  const isGoal = measure && outlook === JSON.stringify(asOutlook({ measure: { goal: measure.goal } }));
  if (isGoal) options.push(["measure", measure.goal ?? ""]);
  else if (outlook !== "{}") options.push(["view", outlook]);
  if (symbols) options.push(["symbols", ""]);
  if (places) options.push(["places", JSON.stringify(places)]);
  return { options, rest: text.trimEnd() };
}

/** `home` is the address of the playground. */
export function scriptTag(home: URL): string {
  return `<script type="module" ${attribute("src", new URL("embed.js", home).href)}></script>`;
}

/** Markdown leaves what stands in `<pre>` alone. */
export function elementSnippet(home: URL, view: View, chosen: EmbedOptions): string {
  const [tag, { options, rest }] = [view.exercise ? "sojourn-exercise" : "sojourn-check", settingsOf(view, chosen)];
  const cover = isSecret(view) ? `<style>${tag}[secret]:not(:defined) { display: none }</style>\n` : "";
  return `${scriptTag(home)}
${cover}<pre><${[tag, ...options.map(([name, value]) => attribute(name, value))].join(" ")}>
${escaped(rest)}
</${tag}></pre>`;
}

export function markdownSnippet(view: View, chosen: EmbedOptions): string {
  const { options, rest } = settingsOf(view, chosen);
  let fence = "```";
  while (rest.includes(fence)) fence += "`";
  return `${fence}sojourn\n${withOptions(options, rest)}\n${fence}`;
}

/** The address of a page that holds the element and nothing else. */
export async function frameAddress(home: URL, view: View, chosen: EmbedOptions): Promise<string> {
  const address = new URL(`frame.html${await encodeLink(view)}`, home);
  // A figure fits itself into its frame.
  address.search = [...flagsOf(view, chosen), ...(chosen.figure ? [`height=${FRAME_HEIGHT.figure}`] : [])].join("&");
  return address.href;
}

export async function iframeSnippet(home: URL, view: View, chosen: EmbedOptions): Promise<string> {
  const { base, line, row, mostLines, figure } = FRAME_HEIGHT;
  const rows = [view.title, view.note, view.exercise, view.exercise, chosen.quiz].filter(Boolean).length;
  const height = chosen.figure ? figure : base + line * Math.min(view.text.split("\n").length, mostLines) + row * rows;
  const kind = view.exercise ? "An exercise" : view.alone ? "A Markov automaton" : "Two Markov automata compared";
  const source = attribute("src", await frameAddress(home, view, chosen));
  return `<iframe ${source} ${attribute("title", view.title || kind)} width="100%" height="${height}" style="border: 0" loading="lazy"></iframe>`;
}
