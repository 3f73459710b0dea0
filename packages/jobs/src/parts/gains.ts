/** What the ties and sibling priority gain, or would gain, and at what price. */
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
import type { PriorityGain, PriorityOutcome } from '../running/claims.js';
import type { Outcome, Standing } from '../running/outcome.js';
import type { Room } from '../running/overview.js';
import type { Improvement, TieGain } from '../running/ties.js';
import { reword } from '../wording.js';
import type { DocumentOptions } from './context.js';
import { matchingCount, roomFact } from './facts.js';
import { changeColumns, changesTable } from './matching.js';

/** Advice that names options, in the app's words. */
export const advice = (text: string, { wording }: DocumentOptions): string =>
  wording ? reword(text, wording) : text;

const gainText = ({ improved, placed, firstChoices }: TieGain): string =>
  `${counted(improved, 'student')} better off and none worse: ${figure(placed)} more placed, ${counted(firstChoices, 'more first choice')}`;

/** The room of the lattice, for a matching that need not be in it. */
export const fixedRoomFact = (room: Room, under: string): Fact => ['Room', `${matchingCount(room)} ${under}`];

/** @param gain Undefined if there are no ties to use, and null if it was not worked out. */
export function roomFacts(room: Room, gain: TieGain | null | undefined, options: DocumentOptions): Fact[] {
  if (gain === undefined || gain?.improved === 0) return [roomFact(room)];
  const text = gain
    ? `\`improve\` would leave ${gainText(gain)}`
    : '`improve` may find better seats, with nobody worse off';
  if (room.rotations === 0)
    return [['Room', advice(`${gain ? 'in the ties' : 'none under this lottery'}; ${text}`, options)]];
  return [roomFact(room), ['Ties', advice(text, options)]];
}

export const improvementFact = (gain: TieGain): Fact => [
  'Improved',
  gain.improved > 0 ? gainText(gain) : 'no exchange helps some and harms none',
];

export const gainedSection = ({ gained }: Improvement): Blocks => [
  section(
    'Who gained from the ties',
    'Nobody is worse off than under the lottery alone, and no student is passed over for one of lower priority.',
    changesTable({ title: 'Gained from the ties', sheet: 'gained', rows: gained, empty: 'Nobody.' }),
  ),
];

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

const shift = (before: number, after: number): string => `${figure(before)} → ${figure(after)}`;
const firstsIn = ({ rankCounts }: Standing): number => rankCounts[0] ?? 0;

function unmetText(unmet: readonly Pair[], { solvable }: PriorityOutcome): string {
  const proof =
    solvable === false
      ? 'it is proved that no matching meets them all'
      : 'it is not known whether some matching meets them all';
  return `${counted(unmet.length, 'claim')} not met; ${proof}`;
}

const keptTiersText = ({ keepTiers }: Pick<PriorityOutcome, 'keepTiers'>): string =>
  keepTiers === null ? '' : `; tiers up to ${figure(keepTiers)} stay ahead`;

/** The rules that depart from priorities and the lottery alone. */
export interface Departures {
  readonly weak?: true;
  readonly siblingPriority?: Pick<PriorityOutcome, 'keepTiers'>;
}

export const departureFacts = ({ weak, siblingPriority }: Departures): (Fact | undefined)[] => [
  siblingPriority && ['Siblings', `those with a claim go first${keptTiersText(siblingPriority)}`],
  weak && [
    'Ties',
    'among equals, the first offers went by what suited the applicants together, not by lottery alone',
  ],
];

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
