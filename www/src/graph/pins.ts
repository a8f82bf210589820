// Matches the reader's places with the nodes of a picture, so that they outlive edits of the text.

import { grouped, item } from "../common/lists";
import type { Picture, Point } from "../generated/sojourn";
import { clamp } from "../layout/geometry";
import type { Layout } from "../layout/job";
import { withoutIdle } from "../share/outlook";
import { FARTHEST, MOST_GRAPHS, MOST_PINS, type Pin, type PlacedGraph, type Places } from "../share/places";

/** Which graph it is. */
export type GraphName = Pick<PlacedGraph, "model" | "components">;

/** What is read here of a pane. */
interface Drawn {
  title: string;
  picture: Picture;
  parts?: object;
}

export function nameOf({ title, parts }: Drawn): GraphName {
  return { model: title, components: parts !== undefined };
}

/** A state goes by its name, and the dot of a coin by its state's name and its number there. */
function namesOf({ nodes, edges }: Picture): string[] {
  const own = new Map(
    nodes.map(({ id, state, component }) => [
      id,
      `${component === undefined ? "" : `${component}:`}${state?.name ?? ""}`,
    ]),
  );
  return nodes.map(({ id, shape }) => {
    const source = shape === "dot" ? edges.find(({ to }) => to === id)?.from : undefined;
    if (!source) return own.get(id) ?? "";
    const coins = edges.filter(({ from, target }) => from === source && target === undefined);
    return `${own.get(source)} coin ${coins.findIndex(({ to }) => to === id) + 1}`;
  });
}

export function placedGraph(places: Places | undefined, { model, components }: GraphName): PlacedGraph | undefined {
  return places?.find((graph) => graph.model === model && graph.components === components);
}

const withoutNumbers = (name: string): string =>
  name.replace(/\b(rate|delay)\((?:[^()]|\([^()]*\))*\)?/g, "$1").replace(/(?<=[{,] ?)[^{},:]+:/g, "");
const withoutProcesses = (name: string): string => name.replace(/(?<![\p{L}\p{N}_])\p{Lu}[\p{L}\p{N}_']*/gu, "P");

/** What an edit may leave of a name: all of it; all but its position and idle components; all but its numbers; nor its processes' names; its first step. */
const LIKENESSES: ((name: string) => string)[] = [
  (name) => name,
  (name) => withoutIdle(name.replace(/^\d+:/, "")),
  withoutNumbers,
  (name) => withoutProcesses(withoutNumbers(name)),
  (name) => withoutNumbers(name).replace(/ \. [^,]*?(?=, |\)?( coin \d+)?$)/g, " ."),
];

/** For each node, its pin, and whether their names are alike. A likeness counts only where it leaves no choice. */
function matched(picture: Picture, pins: Pin[]): ([Pin, boolean] | undefined)[] {
  const [names, spare] = [namesOf(picture), new Set(pins)];
  const found: ([Pin, boolean] | undefined)[] = picture.nodes.map(() => undefined);
  const match = (keyOf: (id: string, name: string) => string, isAlike: boolean): void => {
    const loose = [...picture.nodes.entries()].filter(([at, { shape }]) => !found[at] && shape !== "start");
    const nodes = grouped(loose, ([at, { id }]) => keyOf(id, item(names, at)));
    for (const [key, [pin, rival]] of grouped(spare, ([id, name]) => keyOf(id, name))) {
      const [node, other] = nodes.get(key) ?? [];
      if (pin && node && !rival && !other && spare.delete(pin)) found[node[0]] = [pin, isAlike];
    }
  };
  match((id, name) => `${id} ${name}`, true);
  for (const likeness of LIKENESSES) match((_, name) => likeness(name), true);
  match((id, name) => `${id} ${withoutProcesses(withoutNumbers(name))}`, true);
  match((id) => id, false);
  return found;
}

export function pinsFor(picture: Picture, placed: PlacedGraph | undefined): (Point | undefined)[] {
  return placed ? matched(picture, placed.pins).map((found) => found && [found[0][2], found[0][3]]) : [];
}

/**
 * The places after an edit, with the ids and names that their nodes have in these panes. So the next edit is matched
 * against this one, and not against the text at the time of the drag. A model takes over the places under one of its
 * `former` titles, if it still looks much the same.
 */
export function anchored(
  places: Places | undefined,
  panes: Drawn[],
  former: Map<string, string[]>,
): Places | undefined {
  let all = places ?? [];
  for (const pane of all.length > 0 ? panes : []) {
    const [{ picture }, name] = [pane, nameOf(pane)];
    const isFormerSelf = ({ model, components, pins }: PlacedGraph): boolean =>
      components === name.components &&
      (former.get(name.model) ?? []).includes(model) &&
      2 * matched(picture, pins).filter((found) => found?.[1]).length > picture.nodes.length - 1;
    const graph = placedGraph(all, name) ?? all.find(isFormerSelf);
    if (!graph) continue;
    const [names, owners] = [namesOf(picture), matched(picture, graph.pins).map((found) => found?.[0])];
    const pins = graph.pins.map((pin): Pin => {
      const at = owners.indexOf(pin);
      // A pin without a node loses its id, which a neighbour may get.
      return [picture.nodes[at]?.id ?? "", names[at] ?? pin[1], pin[2], pin[3]];
    });
    all = all.map((each) => (each === graph ? { ...graph, ...name, pins } : each));
  }
  return JSON.stringify(all) === JSON.stringify(places ?? []) ? places : all;
}

export function without(places: Places | undefined, name: GraphName): Places | undefined {
  const others = places?.filter((graph) => graph !== placedGraph(places, name));
  return others?.length ? others : undefined;
}

/** The places after the reader has put one node somewhere. All others are pinned where they are. */
export function withMove(
  places: Places | undefined,
  name: GraphName,
  picture: Picture,
  layout: Layout,
  [moved, to]: [number, Point],
): Places {
  const names = namesOf(picture);
  const kept = (value: number): number => Math.round(10 * clamp(value, -FARTHEST, FARTHEST)) / 10;
  const pins = picture.nodes.flatMap(({ id, shape }, at): Pin[] => {
    const [x, y] = at === moved ? to : (layout.nodes[at]?.at ?? to);
    return shape === "start" ? [] : [[id, names[at] ?? "", kept(x), kept(y)]];
  });
  // A large model is drawn in parts, and those out of sight keep their places.
  const unseen = placedGraph(places, name)?.pins.filter(
    ([id, own]) => !pins.some((pin) => pin[0] === id || pin[1] === own),
  );
  const graph = { ...name, pane: layout.pane, pins: [...pins, ...(unseen ?? [])].slice(0, MOST_PINS) };
  return [graph, ...(without(places, name) ?? [])].slice(0, MOST_GRAPHS);
}
