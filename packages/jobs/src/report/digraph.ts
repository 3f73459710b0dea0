/**
 * The cut digraph of Definition 15. Nearly every rotation has an arc from s and one to t, which a general
 * layout tangles. So s and t are bars, and the rotations stand in a row between them.
 */
import type { CutDigraph } from '@smcut/representability';
import { legend } from './blocks.js';
import { rotationName, rounded } from './format.js';
import { covers } from './hasse.js';
import { type Content, html, type Markup } from './markup.js';
import { arrowhead, at, drawing, drawNode, type Point, round } from './svg.js';

const NODE = { width: 40, height: 30 };
const BAR_HEIGHT = 26;
const MARGIN = 6;
/** The room for the label of an arc from s or to t. */
const STEM = 58;
const PITCH = { wantedWidth: 900, least: 60, most: 130 };

/** How far an arc between two rotations bulges. Longer arcs go further, so that they nest. */
const bulgeOf = (span: number): number => 14 + 20 * Math.sqrt(span);

function drawArc(path: string, classes: string, heads: Content, label?: Point & { text: string }): Markup {
  const text = label && html`<text x="${round(label.x)}" y="${round(label.y)}">${label.text}</text>`;
  return html`<g class="edge ${classes}"><path d="${path}" />${heads}${text}</g>`;
}

/**
 * The digraph of an objective on all stable matchings, with one cut marked. Its rotations are buttons, as in
 * `drawOrder`. Infinite arcs that others imply are left out.
 * @param eliminated The rotations, from 1, on the source side. By default, those of the minimum cut.
 */
export function drawDigraph(digraph: CutDigraph, eliminated?: readonly number[]): Markup {
  const { source, sink, from, to, capacity } = digraph.network;
  const rotations = Array.from({ length: source }, (_, node) => node);
  const minimum = digraph.minimize();
  const inMinimum = (node: number): boolean => node === source || minimum.eliminated[node] === 1;
  const inCut = eliminated ? (node: number) => node === source || eliminated.includes(node + 1) : inMinimum;

  const arcs = Array.from(capacity, (amount, arc) => ({ tail: from[arc], head: to[arc], amount }));
  const finite = arcs.filter(({ amount }) => amount < Infinity);
  const capacityOf = (inside: typeof inCut): number =>
    finite.reduce((sum, { tail, head, amount }) => sum + (inside(tail) && !inside(head) ? amount : 0), 0);
  const needs = covers(
    rotations.map((node) =>
      arcs.flatMap(({ tail, head, amount }) => (tail === node && amount === Infinity ? head : [])),
    ),
  );
  // Arcs between two rotations come in equal and opposite pairs, and each pair is drawn once.
  const links = finite.filter(({ tail, head }) => tail < head && head < source);

  const pitch = Math.max(PITCH.least, Math.min(PITCH.most, PITCH.wantedWidth / rotations.length));
  const width = pitch * rotations.length + 2 * MARGIN;
  const xOf = (node: number): number => MARGIN + pitch * (node + 0.5);
  const roomFor = (spans: number[]): number => STEM + Math.max(0, ...spans.map(bulgeOf));
  const top = MARGIN + BAR_HEIGHT;
  const row =
    top + roomFor(needs.map((need) => need.to - need.from).filter((span) => span > 1)) + NODE.height / 2;
  const bottom = row + NODE.height / 2 + roomFor(links.map(({ tail, head }) => head - tail));

  const stems = finite
    .filter(({ tail, head }) => tail === source || head === sink)
    .map(({ tail, head, amount }) => {
      const x = xOf(tail === source ? head : tail);
      const [start, end, middle] =
        tail === source
          ? [top, row - NODE.height / 2, top + STEM / 2 - 3]
          : [row + NODE.height / 2, bottom, bottom - STEM / 2 - 3];
      const tip = { x, y: end - 2 };
      const classes = inCut(tail) && !inCut(head) ? 'severed' : '';
      const label = { x, y: middle, text: rounded(amount) };
      return drawArc(`M${at({ x, y: start })}L${at(tip)}`, classes, arrowhead({ x, y: start }, tip), label);
    });

  /** A curve above (-1) or below (1) the row, with arrowheads for its two ends. */
  function bow(left: number, right: number, side: 1 | -1): { path: string; heads: Markup[]; apex: Point } {
    const y = row + side * (NODE.height / 2 + 2);
    const bulge = side * bulgeOf(right - left);
    const [start, end] = [xOf(left) + 11, xOf(right) - 11].map((x) => ({ x, y }));
    const lean = (end.x - start.x) / 5;
    const [first, second] = [start.x + lean, end.x - lean].map((x) => ({ x, y: y + (bulge * 4) / 3 }));
    return {
      path: `M${at(start)}C${at(first)} ${at(second)} ${at(end)}`,
      heads: [arrowhead(first, start), arrowhead(second, end)],
      // Off centre, where a stem would run through it.
      apex: { x: (start.x + end.x) / 2 + ((right - left) % 2 === 0 ? pitch / 5 : 0), y: y + bulge },
    };
  }
  const drawnNeeds = needs.map(({ from: left, to: right }) => {
    if (right > left + 1) {
      const { path, heads } = bow(left, right, -1);
      return drawArc(path, 'infinite', heads[0]);
    }
    const [start, tip] = [xOf(right) - NODE.width / 2, xOf(left) + NODE.width / 2 + 2].map((x) => ({
      x,
      y: row,
    }));
    return drawArc(`M${at(start)}L${at(tip)}`, 'infinite', arrowhead(start, tip));
  });
  const drawnLinks = links.map(({ tail, head, amount }) => {
    const { path, heads, apex } = bow(tail, head, 1);
    return drawArc(path, inCut(tail) === inCut(head) ? '' : 'severed', heads, {
      ...apex,
      text: rounded(amount),
    });
  });

  const bar = { x: width / 2, width: width - 2 * MARGIN, height: BAR_HEIGHT };
  const nodes = [
    drawNode({ label: 's', title: 'The source', classes: 'chosen bar' }, { ...bar, y: top - BAR_HEIGHT / 2 }),
    drawNode({ label: 't', title: 'The sink', classes: 'bar' }, { ...bar, y: bottom + BAR_HEIGHT / 2 }),
    rotations.map((node) => {
      const label = rotationName(node + 1);
      const title = `${label}, on the ${inCut(node) ? 'source' : 'sink'} side`;
      const classes = `${inCut(node) ? 'chosen' : ''} ${inMinimum(node) ? 'optimal' : ''}`;
      const button = { kind: 'rotation', value: String(node + 1) } as const;
      return drawNode({ label, title, classes, button }, { ...NODE, x: xOf(node), y: row });
    }),
  ];

  const [cut, least] = [capacityOf(inCut), capacityOf(inMinimum)];
  const shift = `${digraph.constant > 0 ? '−' : '+'} ${rounded(Math.abs(digraph.constant))}`;
  const isMinimum = rounded(cut) === rounded(least);
  return html`
    ${drawing('Cut digraph', { width, height: bottom + BAR_HEIGHT + MARGIN }, [drawnNeeds, drawnLinks, stems, nodes])}
    ${legend([
      ['chosen', 'Source side: eliminated'],
      ['optimal', 'Source side of the minimum cut'],
      ['severed', 'Arc that is cut'],
      ['infinite', 'Infinite arc: needs'],
    ])}
    <p>
      ${isMinimum ? 'This is a minimum cut. Its capacity is' : 'This cut has capacity'} ${rounded(cut)}, so
      the matching costs ${rounded(cut)} ${shift} = <strong>${rounded(cut - digraph.constant)}</strong>.
      ${!isMinimum && `The minimum cut has capacity ${rounded(least)}.`} Here γ = ${rounded(digraph.gamma)}.
    </p>
  `;
}
