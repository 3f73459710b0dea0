/** Lays out a directed graph with dagre and draws it as SVG. */
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import { html, type Markup } from './markup.js';

export interface GraphNode {
  readonly label: string;
  /** A second, smaller line. */
  readonly detail?: string;
  /** The tooltip, and the name that a screen reader gives it. */
  readonly title: string;
  readonly classes?: string;
  /** Makes the node a button, with the value in a data attribute of that kind. */
  readonly button?: { readonly kind: 'rotation' | 'matching'; readonly value: string };
}

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  readonly label?: string;
  readonly classes?: string;
  /** Lay it out as if it ran the other way. */
  readonly backward?: boolean;
}

export interface GraphOptions {
  readonly name: string;
  readonly direction: 'TB' | 'LR';
  readonly arrows: boolean;
}

/** Text cannot be measured outside a browser, so widths are generous guesses. */
const CHARACTER_WIDTH = 7.2;
/** A drawing shrinks this far to fit, and then scrolls. */
const LEAST_SCALE = 0.62;

const round = (value = 0): number => Math.round(value * 10) / 10;
const at = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;

/** The arcs of a Hasse diagram: those that no path implies. Each node must require only earlier ones. */
export function covers(requires: readonly (readonly number[])[]): GraphEdge[] {
  const above: Set<number>[] = [];
  return requires.flatMap((direct, to) => {
    const implied = new Set(direct.flatMap((earlier) => [...above[earlier]]));
    above[to] = new Set([...implied, ...direct]);
    return direct.filter((from) => !implied.has(from)).map((from) => ({ from, to }));
  });
}

function sizeOf({ label, detail }: GraphNode): NodeLabel {
  const longest = Math.max(label.length * 1.15, (detail?.length ?? 0) * 0.9);
  return { width: Math.max(40, longest * CHARACTER_WIDTH + 20), height: detail === undefined ? 32 : 46 };
}

/** A curve from the first point to the last, which the others pull aside. */
function curveThrough(points: readonly Point[]): string {
  const bends = points.slice(1, -1).map((point, i) => {
    const next = points[i + 2];
    const end = i + 3 === points.length ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${at(point)} ${at(end)}`;
  });
  return `M${at(points[0])}${bends.join('') || `L${at(points[1])}`}`;
}

function drawEdge(edge: GraphEdge, { points = [], x, y }: EdgeLabel, arrows: boolean): Markup {
  const path = edge.backward ? points.toReversed() : points;
  const [before, tip] = path.slice(-2);
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return html`<g class="edge ${edge.classes}">
    <path d="${curveThrough(path)}" />
    ${arrows && html`<polygon points="0,0 -8,-3.5 -8,3.5" transform="translate(${at(tip)}) rotate(${round(angle)})" />`}
    ${edge.label !== undefined && html`<text x="${round(x)}" y="${round(y)}">${edge.label}</text>`}
  </g>`;
}

function drawNode(node: GraphNode, { x = 0, y = 0, width, height }: NodeLabel): Markup {
  const { button } = node;
  const role = button
    ? html`role="button" tabindex="0" data-${button.kind}="${button.value}"`
    : html`role="img"`;
  return html`<g class="node ${node.classes}" transform="translate(${at({ x, y })})" ${role}>
    <title>${node.title}</title>
    <rect x="${round(-width / 2)}" y="${-height / 2}" width="${round(width)}" height="${height}" rx="9" />
    <text y="${node.detail === undefined ? 0 : -8}">${node.label}</text>
    ${node.detail !== undefined && html`<text class="detail" y="10">${node.detail}</text>`}
  </g>`;
}

export function drawGraph(
  nodes: readonly GraphNode[],
  edges: readonly GraphEdge[],
  { name, direction, arrows }: GraphOptions,
): Markup {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  const ranksep = direction === 'LR' ? 64 : 34;
  graph.setGraph({ rankdir: direction, nodesep: 14, edgesep: 12, ranksep, marginx: 6, marginy: 6 });
  const boxes = nodes.map(sizeOf);
  const routes = edges.map(({ label }): EdgeLabel =>
    label === undefined ? {} : { width: label.length * CHARACTER_WIDTH, height: 10, labelpos: 'c' },
  );
  boxes.forEach((box, i) => graph.setNode(String(i), box));
  edges.forEach(({ from, to, backward }, i) =>
    graph.setEdge(String(backward ? to : from), String(backward ? from : to), routes[i], String(i)),
  );
  layout(graph);

  const [width, height] = [round(graph.graph().width), round(graph.graph().height)];
  // The outer box holds the least width, as a page's policy forbids style attributes.
  return html`<div class="graph">
    <div>
      <svg width="${round(width * LEAST_SCALE)}" height="0" aria-hidden="true"></svg>
      <svg
        class="drawing"
        viewBox="0 0 ${width} ${height}"
        width="${width}"
        role="group"
        aria-label="${name}"
      >
        ${edges.map((edge, i) => drawEdge(edge, routes[i], arrows))}
        ${nodes.map((node, i) => drawNode(node, boxes[i]))}
      </svg>
    </div>
  </div>`;
}
