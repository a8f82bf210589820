// The places to which the reader has dragged nodes, as links, drafts and embeds keep them; see docs/formats.md.

/** A node's id, its name, and its centre. */
export type Pin = [string, string, number, number];

/** The reader's layout of one graph. */
export interface PlacedGraph {
  /** The model, as the page names it. */
  model: string;
  /** Whether it is the graph of the model's components. */
  components: boolean;
  /** The width and height of the pane in which it was made. */
  pane: [number, number];
  pins: Pin[];
}

export type Places = PlacedGraph[];

export const MOST_GRAPHS = 20;
export const MOST_PINS = 1000;
/** No node is further from the centre of its pane. */
export const FARTHEST = 20_000;

const isCoordinate = (value: unknown): value is number => typeof value === "number" && Math.abs(value) <= FARTHEST;

function isPin(value: unknown): value is Pin {
  const [id, name, x, y] = Array.isArray(value) ? value : [];
  return typeof id === "string" && typeof name === "string" && isCoordinate(x) && isCoordinate(y);
}

function asGraph(stored: unknown): PlacedGraph[] {
  const { model, components, pane, pins } = Object(stored);
  if (typeof model !== "string" || !Array.isArray(pins)) return [];
  const [width, height] = Array.isArray(pane) && pane.every(isCoordinate) ? pane : [];
  return [
    {
      model,
      components: components === true,
      pane: [width ?? 0, height ?? 0],
      pins: pins.filter(isPin).slice(0, MOST_PINS),
    },
  ];
}

/** Whatever makes no sense is left out. */
export function asPlaces(stored: unknown): Places | undefined {
  const places = Array.isArray(stored) ? stored.slice(0, MOST_GRAPHS).flatMap(asGraph) : [];
  return places.length > 0 ? places : undefined;
}
