// Gets pictures laid out, and remembers the result by their structure, so that an edit of numbers moves nothing.

import { WorkerQueue } from "../common/worker-queue";
import type { Picture } from "../generated/sojourn";
import type { Extent, Layout, LayoutJob } from "./geometry";
import { CAPTION, extentOf, LABEL, squeeze } from "./lettering";

/** A text that would have to shrink below this share of its size gets a new layout after all. */
const TIGHTEST = 0.55;
const MOST_REMEMBERED = 12;

const queue = new WorkerQueue<LayoutJob>(async () => new (await import("./worker?worker&inline")).default());

/** A number has room to grow as its slider moves. */
function room(label: string): Extent {
  const [width, height] = extentOf(label, LABEL);
  return [/\d/.test(label) ? Math.max(width + 4, 34) : width, height];
}

function jobOf(picture: Picture): LayoutJob {
  const captions = new Map(picture.nodes.map(({ id, caption }) => [id, extentOf(caption, CAPTION)]));
  return { picture, captions, labels: new Map(picture.edges.map(({ id, label }) => [id, room(label)])) };
}

function fits({ nodes, edges }: Picture, layout: Layout): boolean {
  return (
    nodes.every(({ caption }, at) => squeeze(caption, CAPTION, layout.nodes[at]?.caption.width ?? 0) >= TIGHTEST) &&
    edges.every(({ label }, at) => squeeze(label, LABEL, layout.edges[at]?.label.width ?? 0) >= TIGHTEST)
  );
}

export class Layouts {
  readonly #remembered = new Map<string, Layout[]>();

  /** The layouts to choose from. The first runs across. */
  async of(picture: Picture): Promise<Layout[]> {
    const names = picture.nodes.map(({ id, caption }) => id + caption.replace(/[\d/.]/g, ""));
    const key = JSON.stringify([names, picture.edges.map(({ id }) => id)]);
    let layouts = this.#remembered.get(key);
    if (!layouts?.every((layout) => fits(picture, layout))) {
      layouts = (await queue.run({ owner: this, request: () => jobOf(picture) })) as Layout[];
    }
    this.#remembered.delete(key);
    this.#remembered.set(key, layouts);
    for (const old of [...this.#remembered.keys()].slice(0, -MOST_REMEMBERED)) this.#remembered.delete(old);
    return layouts;
  }

  interrupt(): void {
    queue.interrupt(this);
  }
}
