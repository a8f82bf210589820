// The layout without a browser, on graphs that nobody picked.

import { expect, test } from "@playwright/test";
import { randomInt, randomLcg } from "d3-random";
import { Arranger } from "../www/src/layout/arrange";
import { boxAround, distance, holds, meet } from "../www/src/layout/geometry";
import { SEED } from "./support/seed.js";

const STAGE = { size: [972, 456], heading: 32 };

/** `arrows` are pairs of states, and state 0 is the initial one. */
function graphOf(count, arrows, cellOf = () => undefined) {
  const nodes = [
    ...Array.from({ length: count }, (_, at) => ({ shape: "state", width: 30, cell: cellOf(at) })),
    { shape: "start", width: 0 },
  ];
  const edges = [
    { from: count, to: 0, width: 0 },
    ...arrows.map(([from, to, action]) => ({ from, to, action, width: 28 })),
  ];
  return { nodes, edges };
}

function arranged(graphs, arranger = new Arranger()) {
  const sizes = (things) => things.map(({ width }) => [width, width && 16]);
  const details = graphs.map(({ nodes, edges }) => ({ captions: sizes(nodes), labels: sizes(edges), pins: [] }));
  return arranger.arrange({ graphs, details, stage: STAGE });
}

const upTo = (count) => [...Array(count).keys()];
const ring = (count) => upTo(count).map((at) => [at, (at + 1) % count]);
const centres = ({ nodes }) => nodes.slice(0, -1).map(({ at }) => at);

/** Every state is reached, and there are up to as many further arrows as states. */
function randomGraph(seed) {
  const below = (bound) => randomInt.source(randomLcg(SEED + seed++ / 7919))(bound)();
  const count = 2 + below(15);
  const tree = upTo(count - 1).map((at) => [Math.max(0, at - below(3)), at + 1]);
  return graphOf(count, [...tree, ...upTo(below(count + 1)).map(() => [below(count), below(count)])]);
}

test("a graph of up to 16 states is whole, with all its labels, and nothing covers anything", () => {
  for (let seed = 1; seed <= 100; seed++) {
    const graphs = [randomGraph(1000 * seed), randomGraph(1000 * seed + 500)];
    for (const { box, pane, nodes, edges } of arranged(graphs).layouts) {
      expect(holds(boxAround([0, 0], [pane[0] + 2, pane[1] + 2]), box), `seed ${seed} is whole`).toBe(true);
      expect(
        edges.filter(({ label }) => !label),
        `seed ${seed} has all labels`,
      ).toHaveLength(1);
      const things = [
        ...centres({ nodes }).map((at) => boxAround(at, [18, 18])),
        ...nodes.flatMap(({ caption }) => (caption ? boxAround(caption, [30, 16]) : [])),
        ...edges.flatMap(({ label }) => (label ? boxAround(label, [28, 16]) : [])),
      ];
      expect(
        things.filter((one, at) => things.slice(0, at).some((other) => meet(one, other))),
        `seed ${seed}`,
      ).toEqual([]);
    }
  }
});

test("a graph gets the same layout whatever was laid out before", () => {
  const used = new Arranger();
  for (let seed = 1; seed <= 12; seed++) arranged([randomGraph(seed * 100), randomGraph(7)], used);
  const graphs = [randomGraph(7), randomGraph(300)];
  expect(arranged(graphs, used)).toEqual(arranged(graphs));
});

test("a cycle is a ring that runs clockwise from the left, on both sides", () => {
  for (const layout of arranged([graphOf(8, ring(8)), graphOf(5, ring(5))]).layouts) {
    const points = centres(layout);
    expect(points[0][0]).toBeLessThan(0);
    for (const [at, [x, y]] of points.entries()) {
      const [nextX, nextY] = points[(at + 1) % points.length];
      expect(x * nextY - y * nextX).toBeGreaterThan(0);
    }
  }
});

test("two parameters make a grid", () => {
  const arrows = upTo(12).flatMap((at) => [
    ...(at % 4 < 3 ? [[at, at + 1]] : []),
    ...(at < 8 ? [[at + 4, at]] : [[at - 8, at]]),
  ]);
  const points = centres(arranged([graphOf(12, arrows, (at) => [at % 4, at >> 2])]).layouts[0]);
  const counts = [0, 1].map((axis) => new Set(points.map((point) => Math.round(point[axis]))).size);
  expect(counts.toSorted()).toEqual([3, 4]);
});

test("two sides have the same action on the same side, in whichever order it was written", () => {
  const fork = (first, second) =>
    graphOf(3, [
      [0, 1, first],
      [0, 2, second],
    ]);
  const [left, right] = arranged([fork("tea", "coffee"), fork("coffee", "tea")]).layouts.map(centres);
  expect(Math.sign(left[1][1])).toBe(Math.sign(right[2][1]));
  expect(left[1][1]).not.toBe(0);
});

test("a new state moves the others by less than the length of an edge", () => {
  const chain = (count) =>
    upTo(count - 1).flatMap((at) => [
      [at, at + 1],
      [at + 1, at],
    ]);
  const edits = [
    [graphOf(8, ring(8)), graphOf(9, ring(9))],
    [graphOf(7, ring(7)), graphOf(8, [...ring(7), [3, 7]])],
    [graphOf(5, chain(5)), graphOf(6, chain(6))],
  ];
  for (const graphs of edits) {
    const [before, after] = graphs.map((graph) => centres(arranged([graph]).layouts[0]));
    const moved = Math.max(...before.map((point, at) => distance(point, after[at])));
    expect(moved).toBeLessThan(distance(before[0], before[1]));
  }
});

test("two components that take turns along a chain make a straight line", () => {
  const cells = [
    [0, 0],
    [1, 1],
    [1, 2],
    [1, 3],
    [0, 4],
  ];
  const chain = graphOf(
    5,
    upTo(4).map((at) => [at, at + 1]),
    (at) => cells[at],
  );
  const heights = centres(arranged([chain]).layouts[0]).map(([, y]) => Math.round(y));
  expect(new Set(heights).size).toBe(1);
});

test("two grids run each action the same way, in whichever order their components stand", () => {
  const product = ([first, columns], [second, rows]) => {
    const arrows = upTo(columns * rows).flatMap((at) => [
      ...(at % columns < columns - 1 ? [[at, at + 1, first]] : []),
      ...(at < columns * (rows - 1) ? [[at, at + columns, second]] : []),
    ]);
    return graphOf(columns * rows, arrows, (at) => [at % columns, Math.floor(at / columns)]);
  };
  const wayOfA = (graph, { nodes }) => {
    const { from, to } = graph.edges.find(({ action }) => action === "a");
    return [0, 1].map((axis) => Math.sign(Math.round(nodes[to].at[axis] - nodes[from].at[axis])) + 0);
  };
  for (const other of [product(["b", 3], ["a", 3]), product(["a", 2], ["b", 4]), product(["b", 2], ["a", 4])]) {
    const graphs = [product(["a", 3], ["b", 3]), other];
    const [left, right] = arranged(graphs).layouts.map((layout, at) => wayOfA(graphs[at], layout));
    expect(right).toEqual(left);
  }
});
