// Takes a file out of gzip, xz or tar. Few readers need that, so it loads on demand, with a wasm module of its own.

import type { Diagnostic } from "../generated/sojourn";
import address from "../generated/unpacker_bg.wasm?url";
import { compile } from "./module";
import type { Packed } from "./unpack-worker";
import UnpackWorker from "./unpack-worker?worker&inline";

export interface Unpacked {
  /** Absent after an error. */
  content: Blob | undefined;
  diagnostics: Diagnostic[];
}

export async function unpack(name: string, file: Blob): Promise<Unpacked> {
  const module = await compile(address);
  const worker = new UnpackWorker();
  try {
    return await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Unpacked>) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error("the file could not be unpacked; it may be too large, or have moved"));
      };
      worker.postMessage({ module, name, file } satisfies Packed);
    });
  } finally {
    worker.terminate();
  }
}
