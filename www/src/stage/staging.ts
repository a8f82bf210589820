// Keeps the layouts of a stage up to date. While the worker is busy, the last pictures stay with their own layouts.

import { item } from "../common/lists";
import { WorkerQueue } from "../common/worker-queue";
import { graphOf } from "../graph/graph-of";
import { CAPTION, LABEL, measured } from "../graph/lettering";
import { type Texts, textsOf } from "../graph/notation";
import { nameOf, pinsFor, placedGraph } from "../graph/pins";
import { extentOfText } from "../graph/typeset-shape";
import type { Arrangement, Details, LayoutJob, Stage } from "../layout/job";
import type { Pane, Scene } from "../session/scene";
import type { Places } from "../share/places";

/** What is to be on the stage. */
export interface Wish {
  scene: Scene;
  /** All panes of the scene, or the one that has the whole window. */
  panes: Pane[];
  places: Places | undefined;
  stage: Stage;
}

export interface Staged extends Wish {
  texts: Texts[];
  arrangement: Arrangement;
  /** For each pane: changes when its nodes get new places, other than by a drag. */
  framings: string[];
}

/** All stages of a page share one worker. */
const queue = new WorkerQueue<LayoutJob>(async () => new (await import("../layout/worker?worker&inline")).default());

function detailsOf(pane: Pane, { captions, labels }: Texts, places: Places | undefined): Details {
  const placed = placedGraph(places, nameOf(pane));
  // Texts are measured here, since only the main thread is sure to have the page's fonts.
  return {
    captions: captions.map((caption) => measured(caption, CAPTION)),
    labels: labels.map((label) => extentOfText(label, LABEL)),
    pins: pinsFor(pane.picture, placed),
    pinnedIn: placed?.pane,
  };
}

function isSame(one: Wish, other: Wish | undefined): boolean {
  const [own, theirs] = [one, other].map((wish) => [
    wish?.scene,
    wish?.places,
    JSON.stringify(wish?.stage),
    ...(wish?.panes ?? []),
  ]);
  return own?.length === theirs?.length && Boolean(own?.every((part, at) => part === theirs?.[at]));
}

export class Staging {
  /** The last wish that was met. */
  staged: Staged | undefined;
  isBusy = false;

  readonly #onChange: (failure?: unknown) => void;
  #wish: Wish | undefined;
  /** The job whose result `staged` has, as JSON. */
  #done = "";

  constructor(onChange: (failure?: unknown) => void) {
    this.#onChange = onChange;
  }

  want(wish: Wish | undefined): void {
    if (wish && isSame(wish, this.#wish)) return;
    this.#wish = wish;
    if (!wish) this.staged = undefined;
    else if (!this.isBusy) void this.#catchUp();
  }

  /** Wishes that come and go while the worker is busy are skipped. One that needs no new layout is met at once. */
  async #catchUp(): Promise<void> {
    let failure: unknown;
    for (let wish = this.#wish; wish && !isSame(wish, this.staged) && !failure; wish = this.#wish) {
      const { scene, panes, places, stage } = wish;
      const texts = panes.map(({ picture }) => textsOf(picture, scene.numerals));
      const graphs = panes.map(({ picture }, at) => graphOf(picture, item(texts, at)));
      const job = { graphs, stage, details: panes.map((pane, at) => detailsOf(pane, item(texts, at), places)) };
      try {
        const key = JSON.stringify(job);
        const arrangement = (key === this.#done && this.staged?.arrangement) || (await this.#layOut(job));
        const framings = graphs.map((graph, at) => JSON.stringify([graph, item(arrangement.layouts, at).pane]));
        [this.staged, this.#done] = [this.#wish && { ...wish, texts, arrangement, framings }, key];
      } catch (error) {
        failure = error;
      }
      if (this.isBusy) this.#onChange(failure);
      this.isBusy = false;
    }
  }

  #layOut(job: LayoutJob): Promise<Arrangement> {
    this.isBusy = true;
    return queue.run({ owner: this, request: () => job }) as Promise<Arrangement>;
  }
}
