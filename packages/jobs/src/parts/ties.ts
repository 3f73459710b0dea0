/** What the ties gain, or would gain. */
import { type Blocks, counted, type Fact, figure, section } from '@smcut/report';
import type { Improvement, TieGain } from '../outcomes/improvement.js';
import type { Room } from '../outcomes/overview.js';
import { changesTable } from './changes.js';
import { advice, type DocumentOptions } from './context.js';
import { matchingCount, roomFact } from './facts.js';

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
