// Fetches and compiles the core, once.

import coreAddress from "../generated/sojourn_bg.wasm?url";

let compiled: Promise<WebAssembly.Module> | undefined;

export async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Streaming would need the right media type, which not every static server knows.
  return WebAssembly.compile(await response.arrayBuffer());
}

export function coreModule(): Promise<WebAssembly.Module> {
  compiled ??= compile(coreAddress).catch((error: Error) => {
    compiled = undefined;
    throw new Error(`the engine could not be loaded (${error.message})`);
  });
  return compiled;
}

/** Loads what the first verdict does not need, once the engine no longer competes for the network. */
export async function afterEngine<T>(load: () => Promise<T>): Promise<T> {
  await Promise.allSettled([coreModule()]);
  return load();
}
