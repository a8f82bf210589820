// Puts the opened files that are on show into a view, so that a link can carry them.

import { toBinary } from "./bytes";
import { encodeLink } from "./link";
import type { CarriedFile, View } from "./view";

/** A longer link is cut off by too many mail and chat programs. */
export const LONGEST_LINK = 32_000;
/** No larger file packs into that, and a draft of it has to fit the browser's storage. */
const MOST_BYTES = 1_000_000;

/** The names on show that are files and no processes. */
export function filesOnShow({ pair }: View, opened: Map<string, Blob>): string[] {
  return [...new Set(pair)].filter((title) => opened.has(title));
}

export function withoutFiles({ text, relation, title, note }: View): View {
  return { text, relation, title, note };
}

export async function carried(name: string, file: Blob): Promise<CarriedFile> {
  return { name, bytes: toBinary(new Uint8Array(await file.arrayBuffer())) };
}

/** Undefined if the files are too large for it. A page in one file has more room than a link. */
export async function carrying(
  view: View,
  opened: Map<string, Blob>,
  into: "link" | "page",
): Promise<View | undefined> {
  const shown = filesOnShow(view, opened).map((name) => [name, opened.get(name) as Blob] as const);
  if (shown.length === 0) return { ...view, files: undefined };
  if (shown.some(([, { size }]) => size > MOST_BYTES)) return undefined;
  const laden = { ...view, files: await Promise.all(shown.map(([name, file]) => carried(name, file))) };
  return into === "page" || (await encodeLink(laden)).length <= LONGEST_LINK ? laden : undefined;
}
