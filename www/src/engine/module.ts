// Fetches and compiles the core, once. It comes in two parts, of which verdicts and pictures need only the first; see
// scripts/first-part.js.

import firstAddress from "../generated/sojourn_first.wasm?url";

async function bytesAt(address: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Streaming would need the right media type, which not every static server knows.
  return new Uint8Array(await response.arrayBuffer());
}

export async function compile(address: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await bytesAt(address));
}

/** Loads once, but tries again after a failure. */
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => {
    loaded ??= load().catch((error: Error) => {
      loaded = undefined;
      throw new Error(`the engine could not be loaded (${error.message})`);
    });
    return loaded;
  };
}

const firstPart = once(async () => {
  const bytes = await bytesAt(firstAddress);
  return { bytes, module: await WebAssembly.compile(bytes) };
});

export async function firstModule(): Promise<WebAssembly.Module> {
  return (await firstPart()).module;
}

const withRest = once(async () => {
  const { restAddress, applyDelta } = await import("./rest");
  return WebAssembly.compile(applyDelta((await firstPart()).bytes, await bytesAt(restAddress)));
});

export async function wholeModule(): Promise<WebAssembly.Module> {
  await firstPart();
  return withRest();
}

/** Loads what the first verdict does not need, once the engine no longer competes for the network. */
export async function afterEngine<T>(load: () => Promise<T>): Promise<T> {
  await Promise.allSettled([firstPart()]);
  return load();
}
