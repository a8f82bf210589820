// Bytes as text, for links and for a page in one file.

/** Each character stands for one byte. */
export function toBinary(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function fromBinary(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export async function deflated(content: Blob): Promise<Uint8Array> {
  return new Uint8Array(
    await new Response(content.stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer(),
  );
}

/** FNV-1a over UTF-16 units. */
export function checksum(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
