// Unpacks one file off the main thread.

import init, { unpack } from "../generated/unpacker";

export interface Packed {
  module: WebAssembly.Module;
  name: string;
  file: Blob;
}

self.onmessage = async ({ data: { module, name, file } }: MessageEvent<Packed>): Promise<void> => {
  try {
    await init({ module_or_path: module });
    const { bytes, diagnostics } = unpack(name, new Uint8Array(await file.arrayBuffer()));
    postMessage({ content: bytes && new Blob([bytes]), diagnostics });
  } catch (error) {
    reportError(error);
  }
};
