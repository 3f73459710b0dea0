import {
  type Block,
  type Column,
  counted,
  deferred,
  type Document,
  field,
  figure,
  figures,
  listed,
  section,
  type Table,
  table,
} from '@smcut/report';
import { marketFact, matchingCount, rotationName } from '../../parts/facts.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import { placedFigure, roomFigure } from '../../parts/outcome.js';
import type { Rotation } from '../../outcomes/overview.js';
import { orderSections } from './drawings.js';
import type { LatticeResult, ListedMatching } from './run.js';

const names = (rotations: readonly number[]): string => listed(rotations, 20, rotationName);

const rotationsTable = (poset: readonly Rotation[]): Table =>
  table({
    title: 'Rotations',
    briefRows: 50,
    rows: poset,
    columns: [
      {
        title: 'Rotation',
        show: ({ rotation }) => rotationName(rotation),
        brief: { title: 'No.', show: ({ rotation }) => String(rotation) },
      },
      {
        title: 'After',
        show: ({ requires }) => names(requires),
        brief: { show: ({ requires }) => listed(requires) },
      },
      {
        title: 'Moves',
        show: ({ moves }) => ({
          items: moves.map(({ student, from, to }) => ({ text: student, note: `${from} → ${to}` })),
        }),
      },
    ],
  });

const movesSheet = (poset: readonly Rotation[]): Table =>
  table({
    sheet: 'rotations',
    *rows() {
      for (const { rotation, requires, moves } of poset)
        for (const move of moves) yield { rotation, after: requires.join(' '), ...move };
    },
    columns: [field('rotation'), field('after'), field('student'), field('from'), field('to')],
  });

/** A column for each of the first few students whose seats differ. */
function moverColumns(matchings: readonly ListedMatching[]): Column<ListedMatching>[] {
  const columns: Column<ListedMatching>[] = [];
  for (const [row, { student, school }] of matchings[0].matching.entries()) {
    if (matchings.some(({ matching }) => matching[row].school !== school))
      columns.push({ title: student, show: ({ matching }) => matching[row].school ?? '' });
    if (columns.length === 4) break;
  }
  return columns;
}

const matchingsSection = (matchings: readonly ListedMatching[], seed?: number): Block =>
  section(
    'Matchings',
    seed !== undefined && `Drawn uniformly, with seed ${seed}.`,
    table({
      title: `${seed === undefined ? 'Stable matchings' : `Drawn uniformly, seed ${seed}`}, with some students who move`,
      briefRows: Infinity,
      rows: matchings,
      columns: [
        { title: 'No.', show: (_, index) => String(index + 1) },
        {
          title: 'Rotations eliminated',
          show: ({ eliminated }) => names(eliminated) || 'none',
          brief: { show: ({ eliminated }) => listed(eliminated, 8) || 'none' },
        },
        ...moverColumns(matchings),
      ],
    }),
  );

const seatsSheet = (matchings: readonly ListedMatching[]): Table =>
  table({
    sheet: 'matchings',
    *rows() {
      for (const [index, { matching }] of matchings.entries())
        for (const { student, school } of matching) yield { matching: index + 1, student, school };
    },
    columns: [field('matching'), field('student'), field('school')],
  });

export function latticeDocument(result: LatticeResult): Document {
  const { poset, matchings, rotations, stablePairs } = result;
  return {
    headline: `The market has ${matchingCount(result)}`,
    facts: [
      marketFact(result),
      ['Placed', `${figure(result.matched)}, the same students in every stable matching`],
      ['Rotations', figure(rotations)],
      ['Stable pairs', figure(stablePairs)],
      ['Can move', counted(result.movableStudents, 'student')],
      !result.countIsExact && ['Count', 'a lower bound, as the budget ran out'],
      ...departureFacts(result),
      ...rulesFacts(result),
    ],
    blocks: [
      figures(
        roomFigure(result),
        { label: 'Rotations', value: figure(rotations), note: 'cycles of moves' },
        { label: 'Stable pairs', value: figure(stablePairs), note: 'in some stable matching' },
        placedFigure(result),
      ),
      deferred(() => [orderSections(result)]),
      poset && poset.length > 0 && section('Rotations', '', rotationsTable(poset)),
      matchings && matchings.length > 0 && matchingsSection(matchings, result.sampleSeed),
      matchings && seatsSheet(matchings),
      poset && movesSheet(poset),
    ],
  };
}
