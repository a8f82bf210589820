// Lays out the graphs of a stage. The result depends on the job alone; what is remembered only saves time.

import { Recent } from "../common/recent";
import { finished, unlabelled } from "./finish";
import { type Box, boxAround, boxOf, grown, holds, ORIGIN, type Point, shifted, union } from "./geometry";
import { type Arrangement, type Details, type Graph, type Layout, type LayoutJob, RADIUS } from "./job";
import { asPinned } from "./pinned";
import { mayOverflow, Placer } from "./placing";
import { type Plan, planFor } from "./plan";

/** The room for loops and texts around a graph that does not keep to its pane. */
const MARGIN = 70;
const GROWTHS = [1.12, 1.3, 1.6, 2];

function frameOf({ nodes }: Graph, points: Point[], pane: Box): Box {
  const used = boxOf(points.filter((_, node) => nodes[node]!.shape !== "start"));
  return holds(pane, grown(used, RADIUS.state)) ? pane : union([pane, grown(used, MARGIN)]);
}

function layoutOf(graph: Graph, details: Details, { size, facing, points }: Plan["panes"][number]): Layout {
  const finish = (own: Point[]): Layout => ({
    ...finished(graph, details, own, frameOf(graph, own, boxAround(ORIGIN, size)), facing),
    pane: size,
  });
  if (details.pins.some(Boolean)) return finish(asPinned(graph, details, size));
  // An arrow without its label says something else, so a graph rather outgrows its pane.
  let layout = finish(points);
  for (const growth of mayOverflow(graph, size) ? GROWTHS : []) {
    if (unlabelled(layout.edges, details).length > 0)
      layout = finish(points.map((point) => shifted(ORIGIN, point, growth)));
  }
  return layout;
}

export class Arranger {
  readonly #placers = new Recent<Placer>(8);
  readonly #plans = new Recent<Plan>(8);

  arrange({ graphs, details, stage }: LayoutJob): Arrangement {
    const placer = (graph: Graph): Placer => this.#placers.get(JSON.stringify(graph), () => new Placer(graph));
    const { panes, ...split } = this.#plans.get(JSON.stringify([graphs, stage]), () =>
      planFor(graphs, graphs.map(placer), stage),
    );
    const layouts = panes.map((pane, at) => layoutOf(graphs[at]!, details[at]!, pane));
    return { ...split, layouts };
  }
}
