// What is drawn where, on a raster, so that the free room for a text or a loop is quickly found.

import { type Box, type Curve, distance, extentOf, pointOn } from "./geometry";

/** The side of a cell, unless the drawing is so large that there would be more cells than this. */
const CELL = 2;
const MOST_CELLS = 2_000_000;

/** What a cell holds. A line is known by `LINE` plus the position of its edge. */
const FREE = 0;
const WISHED = 1;
const SOLID = 2;
const LINE = 3;

/** The cells of each kind in a box. */
export interface Cover {
  /** Nodes, texts, and all outside the frame. */
  solid: number;
  wished: number;
  otherLines: number;
}

export class Ink {
  readonly #frame: Box;
  readonly #cell: number;
  readonly #columns: number;
  readonly #rows: number;
  readonly #cells: Uint16Array;

  constructor(frame: Box) {
    const [width, height] = extentOf(frame);
    this.#frame = frame;
    this.#cell = Math.max(CELL, Math.sqrt((width * height) / MOST_CELLS));
    [this.#columns, this.#rows] = [Math.floor(width / this.#cell), Math.floor(height / this.#cell)];
    this.#cells = new Uint16Array(this.#columns * this.#rows);
  }

  /** Nothing else may go there. */
  fill(box: Box): void {
    this.#paint(box, SOLID);
  }

  /** A caption would like to go there. */
  wish(box: Box): void {
    this.#paint(box, WISHED);
  }

  stroke(curve: Curve, edge: number): void {
    const length = distance(curve[0], curve[1]) + distance(curve[1], curve[2]) + distance(curve[2], curve[3]);
    const steps = Math.ceil(length / this.#cell) + 1;
    for (let step = 0; step <= steps; step++) {
      const point = pointOn(curve, step / steps);
      const column = this.#column(point[0]);
      const row = this.#row(point[1]);
      const at = row * this.#columns + column;
      if (this.#holds(column, row) && this.#cells[at] !== SOLID) this.#cells[at] = LINE + edge;
    }
  }

  /** `edge` is the one whose line counts as the box's own. */
  cover(box: Box, edge = Number.NaN): Cover {
    const cover = { solid: 0, wished: 0, otherLines: 0 };
    const { left, top, right, bottom } = this.#cellsOf(box);
    const cells = this.#cells;
    const isInside =
      this.#holds(this.#column(box.left), this.#row(box.top)) &&
      this.#holds(this.#column(box.right), this.#row(box.bottom));
    if (!isInside) cover.solid++;
    for (let row = top; row <= bottom; row++) {
      const end = row * this.#columns + right;
      for (let at = end - right + left; at <= end; at++) {
        const cell = cells[at]!;
        if (cell === FREE) continue;
        if (cell === SOLID) cover.solid++;
        else if (cell === WISHED) cover.wished++;
        else if (cell !== LINE + edge) cover.otherLines++;
      }
    }
    return cover;
  }

  #column(x: number): number {
    return Math.floor((x - this.#frame.left) / this.#cell);
  }

  #row(y: number): number {
    return Math.floor((y - this.#frame.top) / this.#cell);
  }

  #holds(column: number, row: number): boolean {
    return column >= 0 && row >= 0 && column < this.#columns && row < this.#rows;
  }

  /** The first and the last column and row that a box touches. */
  #cellsOf({ left, top, right, bottom }: Box): Box {
    return {
      left: Math.max(this.#column(left), 0),
      top: Math.max(this.#row(top), 0),
      right: Math.min(this.#column(right), this.#columns - 1),
      bottom: Math.min(this.#row(bottom), this.#rows - 1),
    };
  }

  #paint(box: Box, kind: number): void {
    const { left, top, right, bottom } = this.#cellsOf(box);
    for (let row = top; row <= bottom; row++) {
      for (let at = row * this.#columns + left; at <= row * this.#columns + right; at++) {
        if (kind === SOLID || this.#cells[at] === FREE) this.#cells[at] = kind;
      }
    }
  }
}
