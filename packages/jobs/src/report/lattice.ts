import type { LatticeResult } from '../lattice.js';
import type { Rotation } from '../overview.js';
import { counted, figure, listed } from '../words/text.js';
import { card, type Column, figures, table } from './blocks.js';
import { rotationName } from './format.js';
import { html, type Markup } from './markup.js';
import { drawOrder } from './order.js';
import { roomFigure } from './outcome.js';

const names = (rotations: readonly number[]): string => listed(rotations.map(rotationName), 20);

const MOST_MOVES = 20;

function drawMoves(moves: Rotation['moves']): Markup {
  const items = moves
    .slice(0, MOST_MOVES)
    .map(({ student, from, to }) => html`<li>${student} <small>${from} → ${to}</small></li>`);
  const rest = moves.length > MOST_MOVES && html`<li>and ${figure(moves.length - MOST_MOVES)} more</li>`;
  return html`<ul class="run-in">
    ${items}${rest}
  </ul>`;
}

const ROTATION_COLUMNS: Column<Rotation>[] = [
  { title: 'Rotation', cell: ({ rotation }) => rotationName(rotation) },
  { title: 'After', cell: ({ requires }) => names(requires) },
  { title: 'Moves', cell: ({ moves }) => drawMoves(moves) },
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
      { label: 'Rotations', value: figure(rotations), note: 'cycles of moves' },
      { label: 'Stable pairs', value: figure(stablePairs), note: 'in some stable matching' },
      { label: 'Placed', value: figure(matched), note: `of ${counted(market.students, 'student')}` },
    ])}
    ${drawOrder(result)}
    ${poset.length > 0 && card('Rotations', '', table('Rotations', ROTATION_COLUMNS, poset))}
    ${matchings.length > 0 && card('Matchings', sampleSeed !== undefined && `Drawn uniformly, with seed ${sampleSeed}.`, listing)}
  `;
}
