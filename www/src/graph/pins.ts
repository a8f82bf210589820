// Matches the reader's places with the nodes of a picture, so that they outlive edits of the text.

import type { Picture, Point } from "../generated/sojourn";
import { clamp } from "../layout/geometry";
import type { Layout } from "../layout/job";
import { FARTHEST, MOST_GRAPHS, MOST_PINS, type Pin, type PlacedGraph, type Places } from "../share/places";

/** Which graph it is. */
export type GraphName = Pick<PlacedGraph, "model" | "components">;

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

/** An edit may renumber states, and a slider may rename them. So names are matched first, and then the ids that are left. */
export function pinsFor(picture: Picture, placed: PlacedGraph | undefined): (Point | undefined)[] {
  if (!placed) return [];
  const [names, unclaimed] = [namesOf(picture), new Set(placed.pins)];
  const claim = (isIt: (pin: Pin) => boolean): Point | undefined => {
    const pin = [...unclaimed].find(isIt);
    if (pin) unclaimed.delete(pin);
    return pin && [pin[2], pin[3]];
  };
  const byName = picture.nodes.map(({ shape }, at) =>
    shape === "start" ? undefined : claim(([, name]) => name === names[at]),
  );
  return picture.nodes.map(({ id }, at) => byName[at] ?? claim(([other]) => other === id));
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
