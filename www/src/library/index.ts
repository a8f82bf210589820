// The npm package. All that it exports is a public interface; see docs/interfaces.md.

import type {
  Composed,
  Options as CoreOptions,
  Evaluated,
  Measure,
  Measured,
  Minimized,
  Relation,
  Report,
  Schedulers,
  Solved,
} from "../generated/sojourn.js";
import init, * as core from "../generated/sojourn.js";
import inlined from "../generated/sojourn_bg.wasm?url";

export type {
  Comparison,
  Composed,
  Diagnostic,
  Evaluated,
  Evaluation,
  Measured,
  Minimized,
  PropertyValue,
  Relation,
  Report,
  Solution,
  Solved,
  Value,
  Verdict,
} from "../generated/sojourn.js";

/** The text or the bytes of a file, in any format that Sojourn reads. */
export type Source = string | Uint8Array;

export interface Options extends Omit<CoreOptions, "constants" | "labelsAreFacts"> {
  /** Values for constants, such as `{ N: 2, p: "1/3" }`. They take the place of the source's own. */
  constants?: Record<string, number | string | boolean>;
  /** Is told the steps so far, about ten times a second. If it returns false, the work stops. */
  onProgress?: (steps: number) => unknown;
}

export interface MeasureOptions extends Options {
  /** Also gives the chance of the goal within this time, such as `2` or `"1/3"`. */
  within?: number | string;
  /** The one measure to give. */
  only?: Measure;
  /** Unless this says, they are `all` for PRISM, JANI, `.drn` and IMCA's files, and otherwise `fair`. */
  schedulers?: Schedulers;
  /** Whether each step takes one unit of time. Unless this says, those of a DTMC or an MDP do. */
  steps?: boolean;
}

export interface EvalOptions extends Options, Pick<MeasureOptions, "schedulers" | "steps"> {
  /** A property file. Without formulas, all of its properties are evaluated. */
  properties?: Source;
  /** Also gives the value from each state. With no property at all, gives each state's long-run share. */
  perState?: boolean;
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

function forCore({ constants = {}, ...options }: Options): CoreOptions {
  const values = Object.entries(constants).map(([name, value]): [string, string] => [name, String(value)]);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { ...given, constants: values, labelsAreFacts: options.forChecker !== false };
}

/** Runs the checks and asserts of a text. An error in it is a diagnostic, not an exception. */
export async function check(source: Source, options: Options = {}): Promise<Report> {
  await start(source);
  return core.check(source, forCore(options), options.onProgress);
}

/** The state space of a process, such as `P ||| Q`. Without one, that of `Main` or of the only definition. */
export async function compose(source: Source, process?: string, options: Options = {}): Promise<Composed> {
  await start(source);
  return core.compose(source, process, forCore(options), options.onProgress);
}

/** A model that is equivalent to the process and has no more states, with the map from old states to new. */
export async function minimize(
  source: Source,
  process: string | undefined,
  relation: Relation,
  options: Options = {},
): Promise<Minimized> {
  await start(source);
  return core.minimize(source, process, relation, forCore(options), options.onProgress);
}

/** How likely an action, a state label or a condition on variables is, how long it takes, and its throughput or share in the long run. */
export async function measure(
  source: Source,
  process: string | undefined,
  goal: string,
  options: MeasureOptions = {},
): Promise<Measured> {
  await start(source);
  if (typeof goal !== "string") throw new TypeError("the goal must be a string, and comes after the process");
  const { within, only, schedulers, steps, onProgress } = options;
  return core.measure(
    source,
    process,
    goal,
    { within: within?.toString(), only, schedulers, steps },
    forCore(options),
    onProgress,
  );
}

/** The values of properties in PRISM's notation. Without any, those of a property file, or a JANI model's own. */
async function evaluate(
  source: Source,
  process: string | undefined,
  formulas: string | string[] = [],
  options: EvalOptions = {},
): Promise<Evaluated> {
  const [{ properties, perState = false, schedulers, steps, onProgress }, all] = [options, [formulas].flat()];
  await Promise.all([start(source), start(properties ?? "")]);
  if (all.some((formula) => typeof formula !== "string"))
    throw new TypeError("the formulas must be strings, and come after the process");
  return core.evaluate(
    source,
    process,
    { formulas: all, perState, schedulers, steps },
    properties,
    forCore(options),
    onProgress,
  );
}

// No module can bind the name `eval`, so it has a second one for `import { evaluate }`.
export { evaluate, evaluate as eval };

/** Values of the constant `unknown` that make two processes equivalent, in terms of the other constants. */
export async function solve(
  source: Source,
  left: string,
  right: string,
  unknown: string,
  relation: Relation = "eds",
  options: Options = {},
): Promise<Solved> {
  await start(source);
  if ([left, right, unknown].some((name) => typeof name !== "string"))
    throw new TypeError("the two processes and the constant must be strings");
  return core.solve(source, left, right, unknown, relation, forCore(options), options.onProgress);
}
