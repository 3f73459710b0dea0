import { isolated } from '@smcut/report';
import type { Rotation } from '../../outcomes/overview.js';

const DOT_MOVES = 6;

/** The rotations and their order, for Graphviz. An arrow leads from a rotation to one that needs it. */
export function posetDot(poset: readonly Rotation[]): string {
  const escaped = (text: string): string =>
    isolated(text)
      .replace(/[\\"]/g, '\\$&')
      .replaceAll('&', '&amp;')
      .replace(/\p{Cc}/gu, ' ');
  const lines = poset.flatMap(({ rotation, requires, moves }) => {
    const label = [
      `rotation ${rotation}`,
      ...moves.slice(0, DOT_MOVES).map(({ student, from, to }) => escaped(`${student}: ${from} → ${to}`)),
      ...(moves.length > DOT_MOVES ? [`and ${moves.length - DOT_MOVES} more`] : []),
    ];
    return [
      `r${rotation} [label="${label.join('\\n')}"]`,
      ...requires.map((earlier) => `r${earlier} -> r${rotation}`),
    ];
  });
  return `digraph rotations {\n${['node [shape=box]', ...lines].map((line) => `  ${line};\n`).join('')}}\n`;
}
