// Takes a graph apart into its connected pieces, and keeps of each what matters for placing its nodes.

import type { Point } from "./geometry";
import { type Graph, RADIUS } from "./job";

export interface PieceNode {
  /** Its position in the graph. */
  index: number;
  isState: boolean;
  radius: number;
  /** About the width of its caption, or 0. */
  width: number;
  cell?: Point;
  /** The widths of the labels on its loops. */
  loops: number[];
  /** If several edges join it to another node: the most of them, and the width of their widest label. */
  lens?: { count: number; width: number };
  /** If an arrow marks it as initial, the width of that arrow's caption. */
  heading?: number;
}

/** All edges between two nodes, whichever way they point. At least one points from `from` to `to`. */
export interface Link {
  from: number;
  to: number;
  count: number;
  /** About the width of the widest label. */
  width: number;
  /** The length at which it looks right. */
  length: number;
}

/** Its nodes are in breadth-first order, so the first is its initial state if it has one. */
export interface Piece {
  nodes: PieceNode[];
  links: Link[];
}

/** The places of a piece's nodes, at the size at which its links have about their lengths. */
export interface Candidate {
  /** A grid has its first component or parameter along the rows. Transposed, it has it along the columns. */
  method: "layers" | "stress" | "grid" | "transposed" | "row" | "folded";
  /** The way in which it runs from its initial state. */
  facing: "across" | "down";
  points: Point[];
}

export function isGrid({ method }: Candidate): boolean {
  return method === "grid" || method === "transposed";
}

/** A link or an edge, by the positions of its nodes. */
type Ends = Pick<Link, "from" | "to">;

/** For each of so many nodes: those that point to it, and those that it points to. */
export function adjacency(count: number, arrows: Ends[]): { sources: number[][]; targets: number[][] } {
  const lists = (): number[][] => Array.from({ length: count }, () => []);
  const [sources, targets] = [lists(), lists()];
  for (const { from, to } of arrows) {
    sources[to]!.push(from);
    targets[from]!.push(to);
  }
  return { sources, targets };
}

/** The other ends of a node's arrows, whichever way they point. */
export function neighboursOf(node: number, arrows: Ends[]): number[] {
  return arrows.flatMap(({ from, to }) => (from === node ? to : to === node ? from : []));
}

function lengthOf(one: PieceNode, other: PieceNode, { width, count }: Link): number {
  return one.radius + other.radius + 22 + 0.7 * width + 5 * Math.min(count - 1, 6);
}

/** The nodes that are connected to `root`. Those that arrows lead to come first. */
function connected(root: number, ahead: number[][], behind: number[][]): number[] {
  const found = new Set([root]);
  for (const node of found) for (const next of ahead[node]!) found.add(next);
  for (const node of found) for (const next of [...ahead[node]!, ...behind[node]!]) found.add(next);
  return [...found];
}

function pieceOf({ nodes, edges }: Graph, members: number[]): Piece {
  const positions = new Map(members.map((index, at) => [index, at]));
  const own = members.map((index): PieceNode => {
    const { shape, width, cell } = nodes[index]!;
    return { index, isState: shape === "state", radius: RADIUS[shape], width, cell, loops: [] };
  });
  const links = new Map<string, Link>();
  const inOrder = edges.toSorted((one, other) => (positions.get(one.from) ?? 0) - (positions.get(other.from) ?? 0));
  for (const edge of inOrder) {
    const [from, to] = [positions.get(edge.from), positions.get(edge.to)];
    if (to === undefined) continue;
    if (from === undefined) own[to]!.heading = nodes[edge.from]!.width;
    else if (from === to) own[to]!.loops.push(edge.width);
    else {
      const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
      const link = links.get(key) ?? { from, to, count: 0, width: 0, length: 0 };
      link.count++;
      link.width = Math.max(link.width, edge.width);
      link.length = lengthOf(own[from]!, own[to]!, link);
      links.set(key, link);
    }
  }
  for (const { from, to, count, width } of links.values()) {
    for (const end of count > 1 ? [own[from]!, own[to]!] : [])
      end.lens = { count: Math.max(end.lens?.count ?? 0, count), width: Math.max(end.lens?.width ?? 0, width) };
  }
  return { nodes: own, links: [...links.values()] };
}

/** The start of the arrow into an initial state is in no piece. It gets its place when edges are routed. */
export function piecesOf(graph: Graph): Piece[] {
  const isStart = (index: number): boolean => graph.nodes[index]!.shape === "start";
  const arrows = graph.edges.filter(({ from }) => !isStart(from));
  const { sources, targets } = adjacency(graph.nodes.length, arrows);
  const [pieces, seen]: [Piece[], Set<number>] = [[], new Set()];
  for (const index of graph.nodes.keys()) {
    const root = isStart(index) ? graph.edges.find(({ from }) => from === index)?.to : index;
    if (root === undefined || seen.has(root)) continue;
    const members = connected(root, targets, sources);
    for (const member of members) seen.add(member);
    pieces.push(pieceOf(graph, members));
  }
  return pieces;
}
