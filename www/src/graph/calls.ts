// States that are calls of one process, such as `Queue(2, 10)`: which of its parameters vary, and what follows from that.

import type { PictureNode, Point } from "../generated/sojourn";
import { entriesOf, valuationCaptions } from "./valuations";

const CALL = /^([^\s(]+)\(([^(),]+(?:, [^(),]+)*)\)$/;

/** The drawn calls of one process in one component. */
interface Family {
  name: string;
  component: number | undefined;
  calls: Map<PictureNode, string[]>;
  /** For each parameter, its values in ascending order. */
  ranges: string[][];
}

/** Its process and its arguments. Variables that are numbers or truth values count as those of a process without a name. */
function callOf(state: string): [string, string[]] | undefined {
  const [, name, values] = CALL.exec(state) ?? [];
  if (name && values) return values.includes(" . ") ? undefined : [name, values.split(", ")];
  const numbers = entriesOf(state)?.map(([, value]) => value.replace("false", "0").replace("true", "1"));
  return numbers?.every((value) => /^-?\d+$/.test(value)) ? ["", numbers] : undefined;
}

/** Of an argument in a name, such as the `1/2` of `Coin(1/2)`. */
function magnitude(argument: string): number {
  const [top, bottom = 1] = argument.split("/").map(Number);
  return Number(top) / bottom;
}

/** The largest first. */
function familiesOf(nodes: PictureNode[]): Family[] {
  const families = new Map<string, Family>();
  for (const node of nodes) {
    const [[name, values], { component }] = [callOf(node.state?.name ?? "") ?? [], node];
    if (name === undefined || !values) continue;
    const family = families.get(`${component} ${name}`) ?? { name, component, calls: new Map(), ranges: [] };
    family.calls.set(node, values);
    families.set(`${component} ${name}`, family);
  }
  for (const family of families.values()) {
    const calls = [...family.calls.values()];
    const range = (parameter: number): string[] => [...new Set(calls.map((call) => call[parameter] ?? ""))];
    family.ranges = (calls[0] ?? []).map((_, at) => range(at).sort((one, other) => magnitude(one) - magnitude(other)));
  }
  return [...families.values()].sort((one, other) => other.calls.size - one.calls.size);
}

/** The cells of its calls, if one parameter tells them apart or two vary. Each value counts by its rank. */
function cellsIn({ calls, ranges }: Family): [PictureNode, Point][] {
  const varying = [...ranges.entries()].filter(([, values]) => values.length > 1);
  const telling = varying.find(([, values]) => values.length === calls.size);
  const axes = telling ? [telling] : varying;
  if (axes.length === 0 || axes.length > 2) return [];
  return [...calls].map(([node, call]) => {
    const [column = 0, row = 0] = axes.map(([parameter, values]) => values.indexOf(call[parameter] ?? ""));
    return [node, [column, row]];
  });
}

/** For each node, its column and row in a grid: by two components, or by the parameters of the commonest process. */
export function cellsOf(nodes: PictureNode[]): (Point | undefined)[] {
  const families = familiesOf(nodes);
  const commonest = families.filter(
    (family) => family === families.find(({ component }) => component === family.component),
  );
  const cells = new Map(commonest.flatMap(cellsIn));
  return nodes.map((node) => node.state?.cell ?? cells.get(node));
}

/** The captions, in which last arguments that are the same all over the picture are left out: `Queue(2, …)`. */
export function captionsOf(nodes: PictureNode[]): string[] {
  const short = valuationCaptions(nodes);
  for (const { name, calls, ranges } of familiesOf(nodes).filter(({ name }) => name)) {
    const kept = ranges.findLastIndex((values) => values.length > 1) + 1;
    for (const [node, call] of kept > 0 && kept < ranges.length ? calls : []) {
      const caption = `${name}(${call.slice(0, kept).join(", ")},…)`;
      if (caption.length < node.caption.length || !node.caption) short.set(node, caption);
    }
  }
  return nodes.map((node) => short.get(node) ?? node.caption);
}
