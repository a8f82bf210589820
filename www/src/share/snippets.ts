// The HTML that puts a model into another page.

import { encodeLink } from "./link";
import type { View } from "./view";

export interface EmbedOptions {
  editable: boolean;
  quiz: boolean;
}

function flags(options: EmbedOptions): string[] {
  return Object.entries(options).flatMap(([name, isOn]) => (isOn ? [name] : []));
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function attribute(name: string, value: string | URL): string {
  return `${name}="${escaped(String(value)).replaceAll('"', "&quot;")}"`;
}

/** `home` is the address of the playground. */
export function elementSnippet(home: URL, view: View, options: EmbedOptions): string {
  const { text, pair, alone, relation = "eds", places } = view;
  const models = !pair
    ? []
    : alone
      ? [attribute("process", pair[0])]
      : [attribute("left", pair[0]), attribute("right", pair[1])];
  // JSON is full of double quotes, so it stands in single ones.
  const layout = places ? [`places='${escaped(JSON.stringify(places)).replaceAll("'", "&#39;")}'`] : [];
  return `<script type="module" ${attribute("src", new URL("embed.js", home))}></script>
<sojourn-check ${[attribute("relation", relation), ...models, ...flags(options), ...layout].join(" ")}>
${escaped(text.trimEnd())}
</sojourn-check>`;
}

export async function iframeSnippet(home: URL, view: View, options: EmbedOptions): Promise<string> {
  const address = new URL(`frame.html${await encodeLink({ ...view, selection: undefined })}`, home);
  address.search = flags(options).join("&");
  // A frame cannot grow by itself, so it gets room for the text, the quiz and a long explanation.
  const height = 900 + 22 * Math.min(view.text.split("\n").length, 40) + (options.quiz ? 50 : 0);
  return `<iframe ${attribute("src", address)} title="${view.alone ? "A Markov automaton" : "Two Markov automata compared"}" width="100%" height="${height}" style="border: 0" loading="lazy"></iframe>`;
}
