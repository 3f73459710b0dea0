import type { LatticeResult } from '../lattice.js';
import type { Rotation } from '../overview.js';
import { counted, figure, listed } from '../words/text.js';
import { card, type Column, figures, table } from './blocks.js';
import { rotationName } from './format.js';
import { html, type Markup } from './markup.js';
import { drawOrder } from './order.js';
import { roomFigure } from './outcome.js';

const names = (rotations: readonly number[]): string => listed(rotations.map(rotationName), 20);

const ROTATION_COLUMNS: Column<Rotation>[] = [
  { title: 'Rotation', cell: ({ rotation }) => rotationName(rotation) },
  { title: 'After', cell: ({ requires }) => names(requires) },
  {
    title: 'Moves',
    cell: ({ moves }) =>
      listed(
        moves.map(({ student, from, to }) => `${student}: ${from} → ${to}`),
        20,
      ),
  },
];

export function latticePictures(result: LatticeResult): Markup {
  const { poset = [], matchings = [], rotations, stablePairs, matched, market, sampleSeed } = result;
  const listing = table(
    'Stable matchings',
    [
      { title: 'Matching', cell: ([index]) => index + 1 },
      { title: 'Rotations eliminated', cell: ([, { eliminated }]) => names(eliminated) || 'none' },
    ],
    [...matchings.entries()],
  );
  return html`
    ${figures([
      roomFigure(result),
      { label: 'Rotations', value: figure(rotations) },
      { label: 'Stable pairs', value: figure(stablePairs) },
      { label: 'Placed', value: figure(matched), note: `of ${counted(market.students, 'student')}` },
    ])}
    ${drawOrder(result)}
    ${poset.length > 0 && card('Rotations', '', table('Rotations', ROTATION_COLUMNS, poset))}
    ${matchings.length > 0 && card('Matchings', sampleSeed !== undefined && `Drawn uniformly, with seed ${sampleSeed}.`, listing)}
  `;
}
