import { counted, type Document, figure, listed, table } from '@smcut/report';
import { toleranceFact } from '../../parts/facts.js';
import type { MincutResult } from './run.js';

export function mincutDocument(result: MincutResult): Document {
  const { value, nodes, arcs, sourceSide, infinitePath = [], flow } = result;
  return {
    headline: value === null ? 'No cut is finite' : `The minimum cut is ${figure(value)}`,
    refusal: value === null,
    facts: [
      ['Network', `${counted(nodes, 'node')}, ${counted(arcs, 'arc')}`],
      sourceSide
        ? ['Source side', `${counted(sourceSide.length, 'node')}: ${listed(sourceSide, 12)}`]
        : ['Infinite path', listed(infinitePath, 12)],
      flow && ['Proof', 'checked against a flow of the same value'],
      toleranceFact(result.tolerance),
    ],
    blocks: [
      sourceSide &&
        table({
          sheet: 'source side',
          rows: sourceSide,
          columns: [{ field: 'node', value: (node) => node }],
        }),
    ],
  };
}
