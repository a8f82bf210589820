// What a reader has typed into an embed, in the browser's storage. Every later release must open it; see docs/formats.md.

import { checksum } from "./bytes";
import { attempt } from "./storage";

const PREFIX = "sojourn.v1.edit.";

/** `name` tells apart the elements of a page that have the same `source`. */
export function editKey(source: string, name: string): string {
  return `${PREFIX}${location.pathname} ${checksum(source)} ${name}`;
}

export function storedEdit(key: string): string | undefined {
  return attempt(() => localStorage.getItem(key)) ?? undefined;
}

/** Without a text it removes the edit. Says whether that could be done. */
export function storeEdit(key: string, text: string | undefined): boolean {
  return (
    attempt(() => [text === undefined ? localStorage.removeItem(key) : localStorage.setItem(key, text)]) !== undefined
  );
}
