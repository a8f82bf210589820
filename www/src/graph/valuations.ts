// States that are named by their variables, such as `queue=2, busy=true`: their values, and captions that fit beside them.

import { grouped } from "../common/lists";
import type { PictureNode } from "../generated/sojourn";

const LONGEST_CAPTION = 20;
/** Among more states than this, only short captions find room. */
const FEW_STATES = 3;
const LONGEST_AMONG_MANY = 11;

/** A variable and its value. A location stands without a name. */
type Entry = [string, string];
type Valuations = [PictureNode, Entry[]][];

/** Undefined unless the name is a valuation, or a tuple of such. */
export function entriesOf(name: string): Entry[] | undefined {
  const parts = name.replace(/^\((.*)\)$/, "$1").split(", ");
  if (!name.includes("=") || parts.some((part) => /[\s()"]/.test(part))) return undefined;
  return parts.map((part): Entry => {
    const at = part.lastIndexOf("=");
    return [part.slice(0, Math.max(at, 0)), part.slice(at + 1)];
  });
}

function named([name, value]: Entry): string {
  if (value === "true" || value === "false") return value === "true" ? name : `!${name}`;
  return name ? `${name}=${value}` : value;
}

function bare([, value]: Entry): string {
  return value === "true" ? "T" : value === "false" ? "F" : value;
}

function tuple(parts: string[]): string {
  return `(${parts.join(",")})`;
}

/** The states of each component, each with the variables that vary in the picture. */
function varyingIn(nodes: PictureNode[]): Valuations[] {
  const valuations = nodes.flatMap((node): Valuations => {
    const entries = entriesOf(node.state?.name ?? "");
    return entries ? [[node, entries]] : [];
  });
  const components = grouped(valuations, ([{ component }]) => component);
  return [...components.values()].flatMap((states): Valuations[] => {
    const varies = (states[0]?.[1] ?? []).map(([, value], at) => states.some(([, all]) => all[at]?.[1] !== value));
    return varies.includes(true) ? [states.map(([node, all]) => [node, all.filter((_, at) => varies[at])])] : [];
  });
}

/** Names with their values; if those are too long, only the values; and if those are, nothing. */
function captionsIn(states: Valuations): [PictureNode, string][] {
  const forms: [(all: Entry[]) => string, number][] = [
    [(all) => all.map(named).join(", "), states.length > FEW_STATES ? LONGEST_AMONG_MANY : LONGEST_CAPTION],
    [(all) => tuple(all.map(bare)), LONGEST_CAPTION],
  ];
  const [form] = forms.find(([form, longest]) => states.every(([, all]) => form(all).length <= longest)) ?? [];
  return states.map(([node, all]) => [node, form?.(all) ?? ""]);
}

export function valuationCaptions(nodes: PictureNode[]): Map<PictureNode, string> {
  return new Map(varyingIn(nodes).flatMap(captionsIn));
}

/** The variables of each component whose captions have only values, in their order: `(queue,busy)`. */
export function variablesOfTuples(nodes: PictureNode[]): string[] {
  return varyingIn(nodes)
    .filter((states) => captionsIn(states)[0]?.[1].startsWith("("))
    .map((states) => tuple((states[0]?.[1] ?? []).map(([name]) => name || "location")));
}
