/**
 * A network with a cut. Nearly every node has an arc from s and one to t, which a general layout tangles. So
 * s and t are bars, and the nodes stand in a row between them, with their infinite arcs above and their
 * finite ones below.
 */
import { rounded } from '../numbers.js';
import type { Arc, CutDrawing } from '../pictures.js';
import { type Cover, covers } from './hasse.js';
import { type Content, html, type Markup } from './markup.js';
import { arrowhead, at, drawing, drawNode, type Point, round } from './svg.js';

/** Where things are. `top` and `bottom` are the inner edges of the bars. */
interface Frame {
  readonly pitch: number;
  readonly top: number;
  readonly row: number;
  readonly bottom: number;
}

const NODE = { width: 40, height: 30 };
const BAR_HEIGHT = 26;
const MARGIN = 6;
/** The room for the label of an arc from s or to t. */
const STEM = 58;
const LANE = 19;
/** How far from a node's middle an arc to another one starts. */
const PORT = 11;
const PITCH = { wantedWidth: 900, least: 60, most: 130 };

const xOf = ({ pitch }: Frame, node: number): number => MARGIN + pitch * (node + 0.5);

/** How far an infinite arc rises. Neighbours are joined directly, and longer arcs nest. */
const riseOf = ({ from, to }: Cover): number => (to === from + 1 ? 0 : 14 + 20 * Math.sqrt(to - from));

/** A lane for each arc, from 1, so that those that overlap have different ones. The arcs come shortest first. */
function lanesOf(links: readonly Arc[]): number[] {
  const lanes: number[] = [];
  for (const { tail, head } of links) {
    const taken = new Set(lanes.filter((_, other) => links[other].tail < head && tail < links[other].head));
    let lane = 1;
    while (taken.has(lane)) lane++;
    lanes.push(lane);
  }
  return lanes;
}

function drawArc(
  classes: Content,
  path: string,
  heads: Content,
  label?: Point & { capacity: number },
): Markup {
  const text =
    label && html`<text x="${round(label.x)}" y="${round(label.y)}">${rounded(label.capacity)}</text>`;
  return html`<g class="edge ${classes}"><path d="${path}" />${heads}${text}</g>`;
}

function drawStem(
  frame: Frame,
  node: number,
  fromSource: boolean,
  capacity: number,
  severed: boolean,
): Markup {
  const { top, row, bottom } = frame;
  const x = xOf(frame, node);
  const start = { x, y: fromSource ? top : row + NODE.height / 2 };
  const tip = { x, y: (fromSource ? row - NODE.height / 2 : bottom) - 2 };
  const label = { x, y: (fromSource ? top + STEM / 2 : bottom - STEM / 2) - 3, capacity };
  return drawArc(severed && 'severed', `M${at(start)}L${at(tip)}`, arrowhead(start, tip), label);
}

function drawNeed(frame: Frame, need: Cover): Markup {
  const rise = riseOf(need);
  const [inset, y] = rise > 0 ? [PORT, frame.row - NODE.height / 2 - 2] : [NODE.width / 2 + 2, frame.row];
  const [start, tip] = [xOf(frame, need.to) - inset, xOf(frame, need.from) + inset].map((x) => ({ x, y }));
  const lean = (start.x - tip.x) / 5;
  const [first, second] = [start.x - lean, tip.x + lean].map((x) => ({ x, y: y - (rise * 4) / 3 }));
  return drawArc('infinite', `M${at(start)}C${at(first)} ${at(second)} ${at(tip)}`, arrowhead(second, tip));
}

/** Two opposite arcs of equal capacity, as one with two heads. */
function drawLink(frame: Frame, { tail, head, capacity }: Arc, lane: number, severed: boolean): Markup {
  const edge = frame.row + NODE.height / 2 + 2;
  const y = edge + 6 + lane * LANE;
  const [left, right] = [xOf(frame, tail) + PORT, xOf(frame, head) - PORT];
  const bend = Math.min(22, frame.pitch / 2 - PORT - 8);
  const [start, end] = [left, right].map((x) => ({ x, y: edge }));
  const down = `V${round(y - bend)}q0 ${round(bend)} ${at({ x: bend, y: bend })}`;
  const up = `q${round(bend)} 0 ${at({ x: bend, y: -bend })}V${round(edge)}`;
  return drawArc(
    severed && 'severed',
    `M${at(start)}${down}H${round(right - bend)}${up}`,
    [start, end].map((tip) => arrowhead({ x: tip.x, y }, tip)),
    { x: xOf(frame, tail) + frame.pitch / 2, y, capacity },
  );
}

/** Infinite arcs that others imply are left out. */
export function drawCut({ title, nodes, arcs }: CutDrawing): Markup {
  const [source, sink] = [nodes.length, nodes.length + 1];
  const inCut = (node: number): boolean => node === source || Boolean(nodes[node]?.chosen);
  const finite = arcs.filter(({ capacity }) => capacity < Infinity);
  const needs = covers(
    nodes.map((_, node) =>
      arcs.flatMap((arc) => (arc.tail === node && arc.capacity === Infinity ? arc.head : [])),
    ),
  );
  const stems = finite.filter(({ tail, head }) => tail === source || head === sink);
  const links = finite
    .filter(({ tail, head }) => tail < head && head < source)
    .sort((a, b) => a.head - a.tail - (b.head - b.tail));
  const lanes = lanesOf(links);

  const pitch = Math.max(PITCH.least, Math.min(PITCH.most, PITCH.wantedWidth / nodes.length));
  const top = MARGIN + BAR_HEIGHT;
  const row = top + STEM + Math.max(0, ...needs.map(riseOf)) + NODE.height / 2;
  const bottom = row + NODE.height / 2 + LANE * Math.max(0, ...lanes) + STEM;
  const frame = { pitch, top, row, bottom };
  const width = pitch * nodes.length + 2 * MARGIN;
  const bar = { x: width / 2, width: width - 2 * MARGIN, height: BAR_HEIGHT };

  const parts = [
    needs.map((need) => drawNeed(frame, need)),
    links.map((link, i) => drawLink(frame, link, lanes[i], inCut(link.tail) !== inCut(link.head))),
    stems.map(({ tail, head, capacity }) =>
      drawStem(frame, tail === source ? head : tail, tail === source, capacity, inCut(tail) && !inCut(head)),
    ),
    drawNode(
      { label: 's', title: 'The source', chosen: true, optimal: true },
      { ...bar, y: top - BAR_HEIGHT / 2 },
      true,
    ),
    drawNode({ label: 't', title: 'The sink' }, { ...bar, y: bottom + BAR_HEIGHT / 2 }, true),
    nodes.map((node, place) => drawNode(node, { ...NODE, x: xOf(frame, place), y: row })),
  ];
  return drawing(title, { width, height: bottom + BAR_HEIGHT + MARGIN }, parts);
}
