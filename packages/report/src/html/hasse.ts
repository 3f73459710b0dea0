/** Hasse diagrams, laid out by dagre. */
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import { heightOf, type OrderDrawing } from '../pictures.js';
import { html, type Markup } from './markup.js';
import { arrowhead, at, drawing, drawNode, type Point } from './svg.js';

/** `from` is drawn above `to`. */
export interface Cover {
  readonly from: number;
  readonly to: number;
}

/** A node's centre and size. */
type Box = Record<'x' | 'y' | 'width' | 'height', number>;

/** Text cannot be measured outside a browser, so widths are generous guesses. */
const CHARACTER_WIDTH = 8;
const NODE_HEIGHT = 30;
const NODE_GAP = 18;
const MARGIN = 6;
/** Rows draw closer, within these limits, to keep a diagram to one screen. */
const ROWS = { wantedHeight: 440, leastGap: 16, mostGap: 48 };

/** The arcs that no path implies. Each node must require only earlier ones. */
export function covers(requires: readonly (readonly number[])[]): Cover[] {
  const above: Set<number>[] = [];
  return requires.flatMap((direct, to) => {
    const implied = new Set(direct.flatMap((earlier) => [...above[earlier]]));
    above[to] = new Set([...implied, ...direct]);
    return direct.filter((from) => !implied.has(from)).map((from) => ({ from, to }));
  });
}

/** Keeps the order of each row, and spaces it evenly about the middle. Returns the width that this takes. */
function centreRows(boxes: readonly Box[]): number {
  const rows = new Map<number, Box[]>();
  for (const box of boxes.toSorted((a, b) => a.x - b.x)) rows.set(box.y, [...(rows.get(box.y) ?? []), box]);
  const widest = Math.max(...boxes.map(({ width }) => width));
  const longest = Math.max(...Array.from(rows.values(), (row) => row.length));
  const pitch = widest + (longest > 5 ? 0.5 : 2) * NODE_GAP;
  const width = (longest - 1) * pitch + widest + 2 * MARGIN;
  for (const row of rows.values())
    row.forEach((box, place) => (box.x = width / 2 + (place - (row.length - 1) / 2) * pitch));
  return width;
}

/** Where an arc meets the top (-1) or bottom (1) of a box: a little off centre, towards where it goes. */
function portOf(box: Box, side: 1 | -1, towards: Point): Point {
  const reach = box.width / 2 - 9;
  const lean = Math.max(-reach, Math.min(reach, (towards.x - box.x) / 5));
  return { x: box.x + lean, y: box.y + (side * box.height) / 2 };
}

/** A line from the first point to the last, which the others pull aside. */
function curveThrough(points: readonly Point[]): string {
  const bends = points.slice(1, -1).map((point, i) => {
    const next = points[i + 2];
    const end = i + 3 === points.length ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${at(point)} ${at(end)}`;
  });
  return `M${at(points[0])}${bends.join('') || `L${at(points[1])}`}`;
}

/** An arc between neighbouring rows is straight. A longer one keeps to its route, which avoids the nodes. */
function drawArc(from: Box, to: Box, { points = [] }: EdgeLabel, arrow: boolean): Markup {
  const bends = points.length > 3 ? points.slice(1, -1) : [];
  const path = [portOf(from, 1, bends[0] ?? to), ...bends, portOf(to, -1, bends.at(-1) ?? from)];
  const [before, tip] = path.slice(-2);
  return html`<g class="edge"><path d="${curveThrough(path)}" />${arrow && arrowhead(before, tip)}</g>`;
}

export function drawHasse({ title, shape, nodes, requires }: OrderDrawing): Markup {
  const gap = ROWS.wantedHeight / heightOf(requires) - NODE_HEIGHT;
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    ranksep: Math.round(Math.max(ROWS.leastGap, Math.min(ROWS.mostGap, gap))),
    nodesep: NODE_GAP,
    edgesep: 6,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  const boxes = nodes.map(({ label, detail = '' }): Box => {
    const width = Math.max(44, (label.length + 0.9 * detail.length) * CHARACTER_WIDTH + 24);
    return { x: 0, y: 0, width, height: NODE_HEIGHT };
  });
  const arcs = covers(requires).map((cover) => ({ ...cover, route: {} }));
  boxes.forEach((box, i) => graph.setNode(String(i), box));
  for (const { from, to, route } of arcs) graph.setEdge(String(from), String(to), route);
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return drawing(title, { width: shape === 'lattice' ? centreRows(boxes) : width, height }, [
    arcs.map(({ from, to, route }) => drawArc(boxes[from], boxes[to], route, shape === 'poset')),
    nodes.map((node, i) => drawNode(node, boxes[i])),
  ]);
}
