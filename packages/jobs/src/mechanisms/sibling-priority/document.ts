/** What sibling priority gains, or would gain, and at what price. */

import type { Pair } from '@smcut/lattice';
import {
  type Blocks,
  counted,
  type Fact,
  field,
  figure,
  figures,
  section,
  signed,
  type Table,
  table,
  warning,
} from '@smcut/report';
import type { Outcome, Standing } from '../../outcomes/outcome.js';
import { shift } from '../../parts/before-after.js';
import { changeColumns, changesTable } from '../../parts/changes.js';
import { advice, type DocumentOptions } from '../../parts/context.js';
import type { PriorityGain, PriorityOutcome } from './outcome.js';

const campusName = ({ by }: PriorityGain): string => (by === 'school' ? 'at one school' : 'on one campus');

/** Points to sibling priority from a command that does not use it. */
export function priorityGainFact(
  gain: PriorityGain | null | undefined,
  options: DocumentOptions,
): Fact | false {
  if (gain === undefined) return false;
  const policy = advice(
    `\`siblingPriority\`${gain?.by === 'school' ? ' `by: school`' : ''} changes the schools’ orders, and`,
    options,
  );
  if (!gain) return ['Policy', `${policy} may unite more families`];
  const { before, after, placed } = gain;
  const price = placed < 0 ? `, with about ${figure(-placed)} more unplaced` : '';
  return [
    'Policy',
    `${policy} would put about ${counted(after.families, 'family', 'families')} ${campusName(gain)}, not ${figure(before.families)}${price}`,
  ];
}

const firstsIn = ({ rankCounts }: Standing): number => rankCounts[0] ?? 0;

function unmetText(unmet: readonly Pair[], { solvable }: PriorityOutcome): string {
  const proof =
    solvable === false
      ? 'it is proved that no matching meets them all'
      : 'it is not known whether some matching meets them all';
  return `${counted(unmet.length, 'claim')} not met; ${proof}`;
}

export const keptTiersText = ({ keepTiers }: Pick<PriorityOutcome, 'keepTiers'>): string =>
  keepTiers === null ? '' : `; tiers up to ${figure(keepTiers)} stay ahead`;

export function priorityFacts(
  priority: PriorityOutcome,
  unmet: readonly Pair[],
  { standing, studentOptimal }: Outcome,
): Fact[] {
  const { before, after, groups, gained, lost } = priority;
  const byClaim = gained.filter(({ sibling }) => sibling !== null).length;
  return [
    ['Claims', `${unmet.length > 0 ? unmetText(unmet, priority) : 'all met'}${keptTiersText(priority)}`],
    [
      'Together',
      `${shift(before.families, after.families)} of ${counted(groups, 'family', 'families')} ${campusName(priority)}; students with a sibling ${shift(before.students, after.students)}`,
    ],
    ['Gain', `${figure(gained.length)} better off, ${figure(byClaim)} of them with a claim`],
    [
      'Price',
      `${figure(lost.length)} worse off; first choices ${shift(firstsIn(studentOptimal), firstsIn(standing))}; without a seat ${shift(studentOptimal.unplaced, standing.unplaced)}`,
    ],
  ];
}

export const unmetTable = (unmet: readonly Pair[], sheet?: string): Table =>
  table({
    title: 'Claims not met',
    sheet,
    rows: unmet,
    columns: [field('student', 'Student'), field('school', 'School')],
  });

export function priorityBlocks(
  priority: PriorityOutcome,
  unmet: readonly Pair[],
  { standing, studentOptimal }: Outcome,
): Blocks {
  const { before, after, gained, lost, united, parted } = priority;
  const changed = (
    label: string,
    was: number,
    is: number,
  ): { label: string; value: string; note: string } => ({
    label,
    value: signed(is - was),
    note: shift(was, is),
  });
  const families = [
    ...united.map((members) => ({ members, outcome: 'united' })),
    ...parted.map((members) => ({ members, outcome: 'parted' })),
  ];
  return [
    unmet.length > 0 && warning(`${unmetText(unmet, priority)}. Nobody else is passed over.`),
    figures(
      changed('Families together', before.families, after.families),
      changed('With a sibling', before.students, after.students),
      changed('First choices', firstsIn(studentOptimal), firstsIn(standing)),
      changed('Without a seat', studentOptimal.unplaced, standing.unplaced),
    ),
    unmetTable(unmet, 'unmet claims'),
    section(
      'The gain and the price',
      'Beside the student-optimal matching under the original priorities. One who gains with no claim takes a seat that another left.',
      table({
        title: 'Gained a seat',
        sheet: 'gained',
        briefRows: 5,
        rows: gained,
        columns: [...changeColumns, field('sibling', 'Claim from')],
      }),
      changesTable({ title: 'Lost a seat', sheet: 'lost', briefRows: 5, rows: lost }),
      table({
        title: 'Families united or parted',
        sheet: 'families',
        only: 'report',
        rows: families,
        columns: [
          { title: 'Family', field: 'family', value: ({ members }) => members.join(', ') },
          field('outcome', 'Outcome'),
        ],
      }),
    ),
  ];
}
