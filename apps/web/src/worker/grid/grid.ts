/** A table as its bare cells. */

/** Rows and columns are numbered from 1. */
export interface Cell {
  readonly row: number;
  readonly column: number;
  readonly text: string;
}

export interface Grid {
  readonly cells: readonly Cell[];
  /** The whole file again, with each cell's new text. */
  rewritten(change: (cell: Cell) => string): Uint8Array;
}
