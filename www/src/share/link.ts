// Share links: `#v2.` and base64url of raw deflate of JSON. Every later release must open them; see docs/formats.md.

import { checksum, deflated, fromBinary, toBinary } from "./bytes";
import { asView, type View } from "./view";

/** Version 1 differs only in what its view may hold. */
const PREFIX = "#v2.";
const MOST_BYTES = 8_000_000;
const DAMAGED = "This link is damaged: it may have been cut off or changed when it was copied.";
const TOO_LARGE = "8 MB, the limit for a link.";

function toBase64Url(bytes: Uint8Array): string {
  return btoa(toBinary(bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return fromBinary(atob(text.replaceAll("-", "+").replaceAll("_", "/")));
}

/** Undefined past the limit. Small bites keep one of them from unpacking to much more than that. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let [fed, size, text] = [0, 0, ""];
  const bites = new ReadableStream<BufferSource>({
    pull(queue) {
      if (fed < bytes.length) queue.enqueue(bytes.subarray(fed, fed + 4096));
      else queue.close();
      fed += 4096;
    },
  });
  const reader = bites.pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MOST_BYTES) return reader.cancel().then(() => undefined);
    text += decoder.decode(piece.value, { stream: true });
  }
  return text;
}

export function isLink(fragment: string): boolean {
  return /^#v\d+(\.|$)/.test(fragment);
}

export async function encodeLink(view: View): Promise<string> {
  // Raw deflate has no check of its own, and a changed digit would be another model.
  const json = new Blob([JSON.stringify({ view, sum: checksum(JSON.stringify(view)) })]);
  if (json.size > MOST_BYTES) throw new Error(`The text is longer than ${TOO_LARGE}`);
  return PREFIX + toBase64Url(await deflated(json));
}

/** Throws an error whose message is for the reader. */
export async function decodeLink(fragment: string): Promise<View> {
  if (/^#v(?![12]\.)\d+\./.test(fragment)) throw new Error("This link was made by a newer version of Sojourn.");
  let view: View | undefined;
  let json: string | undefined = "";
  try {
    // Mail programs wrap long lines, and sentences end after a link.
    const payload =
      decodeURIComponent(fragment.slice(PREFIX.length))
        .replace(/\s/g, "")
        .match(/^[\w-]*/)?.[0] ?? "";
    json = await inflate(fromBase64Url(payload));
    const stored = JSON.parse(json ?? "");
    if (stored.sum === checksum(JSON.stringify(stored.view))) view = asView(stored.view);
  } catch {
    // Whatever went wrong, the reader can only ask for the link again.
  }
  if (!view) throw new Error(json === undefined ? `This link unpacks to more than ${TOO_LARGE}` : DAMAGED);
  return view;
}
