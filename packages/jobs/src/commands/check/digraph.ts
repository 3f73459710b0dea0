/** The cut digraph of Definition 15, with one cut marked. */
import { type Arc, type Blocks, type GraphNode, paragraph, rounded, type Text } from '@smcut/report';
import type { CutDigraph } from '@smcut/representability';
import { rotationName } from '../../parts/facts.js';

function caption({ constant, gamma }: CutDigraph, cut: number, least: number): Text {
  const isMinimum = rounded(cut - least) === '0';
  const sum = `${rounded(cut)} ${constant > 0 ? '−' : '+'} ${rounded(Math.abs(constant))}`;
  return [
    isMinimum ? 'This is a minimum cut. Its capacity is' : 'This cut has capacity',
    ` ${rounded(cut)}, so the matching costs ${sum} = `,
    { text: rounded(cut - constant), look: 'strong' },
    `. ${isMinimum ? '' : `The minimum cut has capacity ${rounded(least)}. `}Here γ = ${rounded(gamma)}.`,
  ];
}

/** @param eliminated The rotations, from 1, on the source side. By default, those of the minimum cut. */
export function digraphBlocks(digraph: CutDigraph, eliminated?: readonly number[]): Blocks {
  const { source, from, to, capacity } = digraph.network;
  const minimum = digraph.minimize();
  const inMinimum = (node: number): boolean => node === source || minimum.eliminated[node] === 1;
  const inCut = eliminated ? (node: number) => node === source || eliminated.includes(node + 1) : inMinimum;
  const arcs = Array.from(capacity, (capacity, arc): Arc => ({ tail: from[arc], head: to[arc], capacity }));
  const finite = arcs.filter(({ capacity }) => capacity < Infinity);
  const capacityOf = (inside: typeof inCut): number =>
    finite.reduce((sum, arc) => sum + (inside(arc.tail) && !inside(arc.head) ? arc.capacity : 0), 0);
  const nodes = Array.from({ length: source }, (_, node): GraphNode => ({
    label: rotationName(node + 1),
    title: `${rotationName(node + 1)}, on the ${inCut(node) ? 'source' : 'sink'} side`,
    chosen: inCut(node),
    optimal: inMinimum(node),
    button: { kind: 'rotation', value: String(node + 1) },
  }));
  const meanings = {
    chosen: 'Source side: eliminated',
    optimal: 'Source side of the minimum cut',
    severed: 'Arc that is cut',
    infinite: 'Infinite arc: needs',
  };
  return [
    { kind: 'cut', title: 'Cut digraph', nodes, arcs },
    { kind: 'legend', meanings },
    paragraph(caption(digraph, capacityOf(inCut), capacityOf(inMinimum))),
  ];
}
