import { type Blocks, counted, type Document, type Fact, field, figure, table } from '@smcut/report';
import { doubtFacts } from '../../modules/facts.js';
import { proofOf } from '../../modules/proof.js';
import { advice, type DocumentOptions } from '../../parts/context.js';
import { movesText, toleranceFact } from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import type { CheckResult, Differentials } from './run.js';

const NEXT_STEPS =
  'raise `budget` to see them all, search small markets for a counterexample with "hunt", or minimise it unproved with "solve" and `module`';

function verdictOf({
  verdict,
  linear,
  feasible,
  examined,
  constant,
}: CheckResult): [headline: string, reason: string] {
  if (verdict === 'unrefuted')
    return [
      'Undecided: no fault was found',
      'there are more matchings than the budget, and a sample proves nothing',
    ];
  if (feasible === 0)
    return ['Representable, but only because no stable matching is feasible', 'there is nothing to minimise'];
  if (feasible === 1)
    return ['Representable, but only because there is one matching to choose from', 'so is every objective'];
  if (constant && feasible === examined)
    return [
      'Representable, but only because the objective is constant',
      'it tells no two stable matchings apart',
    ];
  return linear
    ? ['Representable, and linear', 'a cost for each pair gives the objective on every feasible matching']
    : [
        'Representable, and not linear',
        'a minimum cut finds the optimum, though no costs on pairs give this objective',
      ];
}

const differentialTables = ({ base, first, second }: Differentials): Blocks => [
  table({
    title: `First differentials, from a value of ${figure(base)}`,
    briefRows: Infinity,
    rows: first,
    columns: [
      { title: 'No.', show: ({ metaRotation }) => String(metaRotation) },
      field('value', 'Value'),
      { title: 'Moves', show: ({ moves }) => movesText(moves) },
    ],
  }),
  table({
    title: 'Second differentials that are not zero',
    briefRows: Infinity,
    rows: second,
    columns: [
      { title: 'Pair', show: ({ metaRotations }) => metaRotations.join(' and ') },
      field('value', 'Value'),
    ],
  }),
  table({
    sheet: 'differentials',
    rows: () => [
      ...first.map(({ metaRotation, value }) => ({ metaRotations: [metaRotation, null], value })),
      ...second,
    ],
    columns: [
      { field: 'meta-rotation', value: ({ metaRotations }) => metaRotations[0] },
      { field: 'with', value: ({ metaRotations }) => metaRotations[1] },
      field('value'),
    ],
  }),
];

function weightTables(weights: NonNullable<CheckResult['weights']>): Blocks {
  const columns = [field('student', 'Student'), field('school', 'School'), field('cost', 'Weight')];
  const rows = (): typeof weights => weights.filter(({ cost }) => cost !== 0);
  return [
    table({ title: 'Pair weights that are not zero', briefRows: Infinity, rows, columns }),
    table({ sheet: 'weights', rows: weights, columns }),
  ];
}

export function checkDocument(result: CheckResult, options: DocumentOptions): Document {
  const { certificate, minimum, examined, feasible, differentials, weights } = result;
  const refuted = certificate && proofOf(certificate);
  const [headline, reason] = verdictOf(result);
  const verdict = refuted ? 'Not representable' : headline;
  const none = (label: string, value: unknown): Fact | false =>
    value === null && [label, 'none for this verdict'];
  return {
    headline: result.slips?.length ? 'The module may have a typing mistake' : verdict,
    refusal: result.representable === false,
    facts: [
      ...doubtFacts(result, feasible),
      Boolean(result.slips?.length) && ['As written', verdict],
      ...(refuted?.facts ?? [['Reason', reason] as const]),
      result.representable === true && [
        'Scope',
        'this market only; "hunt" searches others for a counterexample',
      ],
      result.representable === false && ['Scope', 'this market; it may be representable on others'],
      result.representable === null && ['Next', advice(NEXT_STEPS, options)],
      minimum !== null && ['Minimum', figure(minimum)],
      ['Examined', `${counted(examined, 'stable matching')}, ${figure(feasible)} feasible`],
      none('Differentials', differentials),
      none('Weights', weights),
      toleranceFact(result.tolerance),
      ...departureFacts(result),
      ...rulesFacts(result),
    ],
    blocks: [
      refuted?.proof,
      ...(differentials ? differentialTables(differentials) : []),
      ...(weights ? weightTables(weights) : []),
      result.matching && matchingTable(result, options.problem),
    ],
    sheetOrder: ['weights'],
  };
}
