// The npm package. All that it exports is a public interface; see docs/interfaces.md.

import type { Composed, Options as CoreOptions, Minimized, Relation, Report } from "../generated/library.js";
import init, * as core from "../generated/library.js";
import inlined from "../generated/library_bg.wasm?url";

export type { Comparison, Composed, Diagnostic, Minimized, Relation, Report, Verdict } from "../generated/library.js";

/** The text or the bytes of a file, in any format that Sojourn reads. */
export type Source = string | Uint8Array;

export interface Options extends CoreOptions {
  /** Is told the steps so far, about ten times a second. If it returns false, the work stops. */
  onProgress?: (steps: number) => unknown;
}

let ready: Promise<unknown> | undefined;

async function start(source: Source): Promise<void> {
  if (typeof source !== "string" && !ArrayBuffer.isView(source))
    throw new TypeError("the source must be a string or a Uint8Array");
  // The package holds the engine as a data URL. It is decoded here, since a page's policy may forbid fetching one.
  const bytes = (): Uint8Array =>
    Uint8Array.from(atob(inlined.slice(inlined.indexOf(",") + 1)), (byte) => byte.charCodeAt(0));
  ready ??= init({ module_or_path: bytes() });
  await ready;
}

/** Runs the checks and asserts of a text. An error in it is a diagnostic, not an exception. */
export async function check(source: Source, options: Options = {}): Promise<Report> {
  await start(source);
  return core.check(source, options, options.onProgress);
}

/** The state space of a process, such as `P ||| Q`. Without one, that of `Main` or of the only definition. */
export async function compose(source: Source, process?: string, options: Options = {}): Promise<Composed> {
  await start(source);
  return core.compose(source, process, options, options.onProgress);
}

/** A model that is equivalent to the process and has no more states, with the map from old states to new. */
export async function minimize(
  source: Source,
  process: string | undefined,
  relation: Relation,
  options: Options = {},
): Promise<Minimized> {
  await start(source);
  return core.minimize(source, process, relation, options, options.onProgress);
}
