import type { CutDigraph } from '@smcut/representability';
import { legend } from './blocks.js';
import { rotationName, rounded } from './format.js';
import { covers, drawGraph, type GraphEdge, type GraphNode } from './graph.js';
import { html, type Markup } from './markup.js';

/**
 * The cut digraph of an objective on all stable matchings, with its minimum cut marked. Infinite arcs that
 * others imply are left out.
 */
export function drawDigraph(digraph: CutDigraph): Markup {
  const { nodeCount, source, sink, from, to, capacity } = digraph.network;
  const { eliminated, value } = digraph.minimize();
  const onSourceSide = (node: number): boolean => node === source || eliminated[node] === 1;
  const nodes = Array.from({ length: nodeCount }, (_, node): GraphNode => {
    const label = node === source ? 's' : node === sink ? 't' : rotationName(node + 1);
    const title = `${label}, on the ${onSourceSide(node) ? 'source' : 'sink'} side`;
    return { label, title, classes: onSourceSide(node) ? 'chosen' : '' };
  });
  const requires = nodes.map((): number[] => []);
  const edges: GraphEdge[] = [];
  let cut = 0;
  for (let arc = 0; arc < capacity.length; arc++) {
    const [tail, head] = [from[arc], to[arc]];
    const severed = onSourceSide(tail) && !onSourceSide(head);
    if (severed) cut += capacity[arc];
    if (capacity[arc] === Infinity) requires[tail].push(head);
    else
      edges.push({
        from: tail,
        to: head,
        label: rounded(capacity[arc]),
        classes: severed ? 'severed' : '',
        backward: head < tail && tail !== source,
      });
  }
  for (const cover of covers(requires))
    edges.push({ from: cover.to, to: cover.from, classes: 'infinite', backward: true });
  const shift = `${digraph.constant > 0 ? '−' : '+'} ${rounded(Math.abs(digraph.constant))}`;
  return html`
    ${drawGraph(nodes, edges, { name: 'Cut digraph', direction: 'LR', arrows: true })}
    ${legend([
      ['chosen', 'Source side: eliminated'],
      ['severed', 'Arc of the minimum cut'],
      ['infinite', 'Infinite arc: needs'],
    ])}
    <p>
      The minimum cut is ${rounded(cut)}, so the least cost is ${rounded(cut)} ${shift} =
      <strong>${rounded(value)}</strong>. Here γ = ${rounded(digraph.gamma)}.
    </p>
  `;
}
