// Tidy trees, for a piece without cycles in which hardly any paths join again. Dagre takes many times as long for these.

import { hierarchy, tree } from "d3-hierarchy";
import type { Point } from "./geometry";
import { adjacency, type Piece } from "./pieces";

/** A large piece counts as a tree although paths join in so many nodes, as they do in `0`. */
const MOST_JOINS = 2;
const LARGE = 40;
const NODES_IN_A_BUSHY_LAYER = 4;

/** For each node, the number of its layer and its height. Undefined if the piece is not like a tree. */
export function asTree({ nodes, links }: Piece, rowHeight: number): Point[] | undefined {
  const parents = adjacency(nodes.length, links).sources;
  const joins = parents.filter(({ length }) => length > 1).length;
  const hasOneRoot = parents.every(({ length }, node) => (length === 0) === (node === 0));
  if (!hasOneRoot || joins > (nodes.length > LARGE ? MOST_JOINS : 0)) return undefined;

  // Each node lies behind all its parents, and hangs from the last of them. On a cycle that never settles.
  const [layers, owners] = [nodes.map(() => 0), nodes.map(() => -1)];
  for (let round = 0; round <= joins; round++) {
    for (const { from, to } of links)
      if (layers[to]! <= layers[from]!) [layers[to], owners[to]] = [layers[from]! + 1, from];
  }
  if (links.some(({ from, to }) => layers[to]! <= layers[from]!)) return undefined;

  const root = hierarchy(0, (node) => [...owners.keys()].filter((child) => owners[child] === node));
  const cells = nodes.map((): Point => [0, 0]);
  for (const { data: node, x } of tree<number>()
    .nodeSize([rowHeight, 1])
    .separation(() => 1)(root))
    cells[node] = [layers[node]!, x];
  for (const [node, cell] of cells.entries()) {
    const isAlone = layers.indexOf(cell[0]) === layers.lastIndexOf(cell[0]);
    if (isAlone && node > 0)
      cell[1] = parents[node]!.reduce((sum, parent) => sum + cells[parent]![1], 0) / parents[node]!.length;
  }
  return cells;
}

/** Whether it is like a tree, and far wider than a chain. */
export function isBushyTree(piece: Piece): boolean {
  return asTree(piece, 1)?.every(([layer]) => layer * NODES_IN_A_BUSHY_LAYER < piece.nodes.length) ?? false;
}
