// Gets diagrams placed, and remembers the result by their structure, so that an edit of numbers moves nothing.

import { WorkerQueue } from "../common/worker-queue";
import type { Diagram } from "./diagram";
import type { Extent, Placement, Sketch } from "./geometry";
import { CAPTION, LABEL, measure, squeeze } from "./lettering";

/** A text that would have to shrink below this share of its size gets a new layout after all. */
const TIGHTEST = 0.55;
const MOST_REMEMBERED = 12;

const queue = new WorkerQueue<Sketch>(async () => new (await import("./worker?worker&inline")).default());

/** A number has room to grow as its slider moves. */
function room(label: string): Extent {
  const [width, height] = measure(label, LABEL);
  return [/\d/.test(label) ? Math.max(width + 4, 34) : width, height];
}

function sketchOf({ nodes, edges }: Diagram): Sketch {
  const positions = new Map(nodes.map(({ id }, position) => [id, position]));
  const position = (id: string): number => positions.get(id) ?? 0;
  return {
    nodes: nodes.map(({ shape, caption }) => ({ shape, caption: measure(caption, CAPTION) })),
    edges: edges.map(({ from, to, stroke, label }) => ({
      from: position(from),
      to: position(to),
      stroke,
      label: room(label),
    })),
  };
}

function fits({ nodes, edges }: Diagram, placement: Placement): boolean {
  return (
    nodes.every(({ caption }, at) => squeeze(caption, CAPTION, placement.nodes[at]?.caption.width ?? 0) >= TIGHTEST) &&
    edges.every(({ label }, at) => squeeze(label, LABEL, placement.edges[at]?.label.width ?? 0) >= TIGHTEST)
  );
}

export class Layouts {
  readonly #remembered = new Map<string, Placement[]>();

  /** The placements to choose from. The first runs across. */
  async of(diagram: Diagram): Promise<Placement[]> {
    const names = diagram.nodes.map(({ id, caption }) => id + caption.replace(/[\d/.]/g, ""));
    const key = JSON.stringify([names, diagram.edges.map(({ id }) => id)]);
    let placements = this.#remembered.get(key);
    if (!placements?.every((placement) => fits(diagram, placement))) {
      placements = (await queue.run({ owner: this, request: () => sketchOf(diagram) })) as Placement[];
    }
    this.#remembered.delete(key);
    this.#remembered.set(key, placements);
    for (const old of [...this.#remembered.keys()].slice(0, -MOST_REMEMBERED)) this.#remembered.delete(old);
    return placements;
  }

  interrupt(): void {
    queue.interrupt(this);
  }
}
