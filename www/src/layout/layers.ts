// Layered layouts, which suit trees and chains. Unless it is a tree, dagre finds the layers and their order.

import { Graph, layout } from "@dagrejs/dagre";
import { clamp, type Point } from "./geometry";
import type { Candidate, Piece } from "./pieces";
import { asTree } from "./tree";
import { firstStepsUp } from "./turn";

/** The distance between neighbours in a layer that runs down, and between layers that lie below each other. */
const ROW = 56;
const LEAST_SLOPE = 0.5;
/** A chain of fewer layers is never folded, and no chain into more rows. */
const FEWEST_TO_FOLD = 6;
const MOST_ROWS = 7;

/** For each node, the number of its layer and its height. */
function layered({ nodes, links }: Piece): Point[] {
  const graph = new Graph().setGraph({ rankdir: "LR", nodesep: ROW / 2, edgesep: ROW / 4, ranksep: ROW });
  for (const at of nodes.keys()) graph.setNode(`n${at}`, { width: 1, height: ROW / 2 });
  for (const { from, to } of links) graph.setEdge(`n${from}`, `n${to}`, {});
  layout(graph);
  const placed = nodes.map((_, at) => graph.node(`n${at}`));
  const columns = [...new Set(placed.map(({ x }) => x))].sort((one, other) => one - other);
  return firstStepsUp(placed.map(({ x, y }) => [columns.indexOf(x), y]));
}

/** The room that each layer needs to its right, for the labels and the captions there. */
function gaps({ nodes, links }: Piece, cells: Point[]): number[] {
  const gaps = Array.from({ length: Math.max(...cells.map(([layer]) => layer)) }, () => 0);
  for (const { from, to, length } of links) {
    const [first, second] = [cells[from]![0], cells[to]![0]];
    const captions = (nodes[from]!.width + nodes[to]!.width) / 2 + 4;
    const gap = Math.min(first, second);
    if (Math.abs(first - second) === 1) gaps[gap] = Math.max(gaps[gap]!, length, Math.min(captions, 1.3 * length));
  }
  return gaps.map((gap) => gap || ROW);
}

/** Rows that run to the right and to the left in turn, as a long chain is drawn on a page. */
function snake(cells: Point[], pitch: number, rows: number): Point[] {
  const heights = cells.map(([, y]) => y);
  const [top, thickness] = [Math.min(...heights), Math.max(...heights) - Math.min(...heights)];
  const perRow = Math.ceil((Math.max(...cells.map(([layer]) => layer)) + 1) / rows);
  return cells.map(([layer, y]) => {
    const [row, column] = [Math.floor(layer / perRow), layer % perRow];
    const [x, below] = row % 2 ? [perRow - 1 - column, thickness - (y - top)] : [column, y - top];
    return [x * pitch, row * (thickness + 1.25 * ROW) + below];
  });
}

/** For each layer, the furthest that a link of a fan goes sideways to the next one. A wide fan needs a long way to open. */
function fans({ links }: Piece, cells: Point[]): number[] {
  const fans = cells.map(() => 0);
  for (const link of links) {
    const [[first, y], [second, otherY]] = [cells[link.from]!, cells[link.to]!];
    const isInFan = (["from", "to"] as const).some(
      (end) => links.filter((other) => other[end] === link[end]).length > 2,
    );
    const layer = Math.min(first, second);
    if (Math.abs(first - second) === 1)
      fans[layer] = Math.max(fans[layer]!, Math.abs(y - otherY) * (isInFan ? 1 : 0.25));
  }
  return fans;
}

export function layerCandidates(piece: Piece): Candidate[] {
  const cells = asTree(piece, ROW) ?? layered(piece);
  const widths = gaps(piece, cells);
  const steep = fans(piece, cells).map((fan) => LEAST_SLOPE * fan);
  const before = (layer: number, least: (gap: number) => number): number =>
    widths.slice(0, layer).reduce((sum, gap, at) => sum + Math.max(least(gap), steep[at]!), 0);
  const widest = Math.max(...piece.nodes.map(({ width }) => width), ...piece.links.map(({ width }) => 1.5 * width));
  const spread = clamp(widest / ROW, 1.1, 1.8);
  const candidates: Candidate[] = [
    { method: "layers", facing: "across", points: cells.map(([layer, y]) => [before(layer, (gap) => gap), y]) },
    { method: "layers", facing: "down", points: cells.map(([layer, y]) => [y * spread, before(layer, () => ROW)]) },
  ];
  for (let rows = 2; rows <= MOST_ROWS && widths.length + 1 >= Math.max(FEWEST_TO_FOLD, rows * rows); rows++) {
    candidates.push({ method: "folded", facing: "across", points: snake(cells, Math.max(...widths), rows) });
  }
  return candidates;
}
