/** Charts and drawings, as data. */

export type Colour = 'blue' | 'grey' | 'orange' | 'purple' | 'green';

/** A distribution over 1, 2, 3…, perhaps beside an earlier one. Item `i` of `counts` is that of `i + 1`. */
export interface Histogram {
  readonly kind: 'histogram';
  /** What is counted, and by what: "Students" by "rank". */
  readonly subject: string;
  readonly unit: string;
  readonly axis: string;
  readonly before?: Histogram['after'];
  readonly after: { readonly name: string; readonly counts: readonly number[] };
}

export interface Line {
  readonly name: string;
  readonly colour: Colour;
  readonly dashed?: boolean;
  /** An interval is one of 95%. */
  readonly points: readonly {
    readonly x: number;
    readonly y: number;
    readonly interval?: readonly number[];
  }[];
}

/** The first line is drawn last, over those that coincide with it. They are wider, and show at its edges. */
export interface LineChart {
  readonly kind: 'lines';
  readonly title: string;
  readonly x: { readonly symbol: string; readonly label: string; readonly marked?: number };
  /** Lines that rise above the ceiling leave the chart. */
  readonly y: { readonly label: string; readonly ceiling?: number };
  readonly lines: readonly Line[];
}

export interface GraphNode {
  readonly label: string;
  /** Follows the label, in lighter type. */
  readonly detail?: string;
  /** The tooltip, and the name that a screen reader gives it. */
  readonly title: string;
  readonly chosen?: boolean;
  readonly optimal?: boolean;
  /** Makes the node a button, with the value in the attribute `data-KIND`. */
  readonly button?: { readonly kind: string; readonly value: string };
}

/** A Hasse diagram. */
export interface OrderDrawing {
  readonly kind: 'order';
  readonly title: string;
  /** A lattice must be graded, so that its rows can be centred without bending an arc. */
  readonly shape: 'poset' | 'lattice';
  readonly nodes: readonly GraphNode[];
  /** For each node, earlier ones that are above it. */
  readonly requires: readonly (readonly number[])[];
}

export interface Arc {
  readonly tail: number;
  readonly head: number;
  readonly capacity: number;
}

/**
 * A network with a cut, whose source side is the chosen nodes. The source and the sink are numbered after
 * the nodes. Between nodes, an infinite arc leads to an earlier one, and finite arcs come in opposite pairs.
 */
export interface CutDrawing {
  readonly kind: 'cut';
  readonly title: string;
  readonly nodes: readonly GraphNode[];
  readonly arcs: readonly Arc[];
}

/** What the marks of a drawing mean. */
export interface Legend {
  readonly kind: 'legend';
  readonly meanings: Partial<Record<'chosen' | 'optimal' | 'severed' | 'infinite', string>>;
}

export type Chart = Histogram | LineChart;

export type Picture = Chart | OrderDrawing | CutDrawing | Legend;

/** How many nodes the longest chain has. Each node must require only earlier ones. */
export function heightOf(requires: OrderDrawing['requires']): number {
  const depths: number[] = [];
  for (const direct of requires)
    depths.push(1 + direct.reduce((depth, earlier) => Math.max(depth, depths[earlier]), 0));
  return depths.reduce((height, depth) => Math.max(height, depth), 0);
}
