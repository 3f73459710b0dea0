import { type Document, table } from '@smcut/report';
import type { InfeasibleResult } from '../policy/constraints.js';

export function infeasibleDocument({ conflict }: InfeasibleResult): Document {
  return {
    headline: 'No stable matching meets the constraints',
    refusal: true,
    facts: [],
    blocks: [
      table({
        title: conflict.length === 1 ? 'This cannot hold' : 'These cannot all hold, though any fewer could',
        sheet: 'conflict',
        bare: true,
        briefRows: Infinity,
        rows: conflict,
        columns: [{ title: 'Constraint', field: 'constraint', value: (text) => text }],
      }),
    ],
  };
}
