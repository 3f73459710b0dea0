// What the summaries of several jobs have in common.
import type { Move } from '@smcut/lattice';
import { bigFigure, counted, type Fact, figure, listed, ordinal } from '@smcut/report';
import type { Outcome, Standing } from '../outcomes/outcome.js';
import type { Overview, Room } from '../outcomes/overview.js';
import { rulesFacts } from './rules.js';

export const marketFact = ({ market }: Overview): Fact => [
  'Market',
  [
    counted(market.students, 'student') +
      (market.needs === undefined ? '' : ` who need ${counted(market.needs, 'seat')}`) +
      (market.couples ? ` with ${counted(market.couples, 'couple')}` : ''),
    counted(market.schools, 'school'),
    counted(market.seats, 'seat') +
      (market.periods ? ` in each of ${counted(market.periods, 'period')}` : ''),
  ].join(', '),
];

export const toleranceFact = (tolerance: number): Fact | false =>
  tolerance > 0 && [
    'Tolerance',
    `values within ${tolerance < 1 ? Number(tolerance.toPrecision(2)) : figure(tolerance)} counted as equal`,
  ];

export const constraintsFact = (count: number): Fact | false =>
  count > 0 && ['Constraints', `${figure(count)} met; the student-optimal matching is taken without them`];

export const matchingCount = ({ stableMatchings, countIsExact }: Room): string =>
  `${countIsExact ? '' : 'at least '}${bigFigure(stableMatchings)} stable matching${stableMatchings === '1' ? '' : 's'}`;

export function roomFact(room: Room): Fact {
  if (room.rotations === 0)
    return [
      'Room',
      room.hasTies
        ? 'none with the ties broken this way; another way may give another matching'
        : 'none: this is the only stable matching',
    ];
  const movable = `${counted(room.movableStudents, 'student')} can move`;
  return ['Room', `${matchingCount(room)}, ${counted(room.rotations, 'rotation')}; ${movable}`];
}

/** The first ranks singly, and then in ever wider bands. */
function spreadOf(rankCounts: readonly number[]): string {
  const bands: string[] = [];
  const ends = rankCounts.length <= 6 ? [1, 2, 3, 4, 5] : [1, 2, 3, 5, 10];
  let done = 0;
  for (const end of [...ends.filter((rank) => rank < rankCounts.length), rankCounts.length]) {
    const students = rankCounts.slice(done, end).reduce((total, count) => total + count, 0);
    bands.push(`${end > done + 1 ? `${ordinal(done + 1)}–` : ''}${ordinal(end)}: ${figure(students)}`);
    done = end;
  }
  return bands.join('   ');
}

export function standingFacts(
  { matched, unplaced, rankCounts, meanRank, worstRank }: Standing,
  market?: Overview['market'],
): Fact[] {
  const placed =
    market?.needs !== undefined
      ? `${figure(matched)} of the ${counted(market.needs, 'seat')} that are needed`
      : unplaced > 0
        ? `${figure(matched)}; ${figure(unplaced)} without a seat`
        : `all ${figure(matched)}`;
  if (matched === 0) return [['Placed', 'nobody']];
  return [
    ['Placed', placed],
    ['Choices', spreadOf(rankCounts)],
    ['Rank', `mean ${meanRank.toFixed(2)}, worst ${figure(worstRank)}`],
  ];
}

function changeFact({ moved, standing, studentOptimal: before }: Outcome): Fact {
  if (moved.length === 0) return ['Change', 'none from the student-optimal matching'];
  const mean = (of: 'meanRank' | 'meanSchoolRank'): string => {
    // In a large market, a few moves show only in later decimals.
    const places = [2, 3, 4, 5].find((n) => before[of].toFixed(n) !== standing[of].toFixed(n)) ?? 2;
    return `${before[of].toFixed(places)} → ${standing[of].toFixed(places)}`;
  };
  return [
    'Change',
    `${figure(moved.length)} moved; mean rank ${mean('meanRank')} for students, ${mean('meanSchoolRank')} for schools`,
  ];
}

/** @param room Said of the room, where the lattice is not all of it. */
export const outcomeFacts = (outcome: Outcome, room = [roomFact(outcome.room)]): (Fact | null)[] => [
  marketFact(outcome),
  ...standingFacts(outcome.standing, outcome.market),
  ...room,
  changeFact(outcome),
  ...rulesFacts(outcome),
];

export const rotationName = (rotation: number): string => `ρ${rotation}`;

export const movesText = (moves: readonly Move[]): string =>
  listed(moves, 2, ({ student, from, to }) => `${student} (${from} → ${to})`);
