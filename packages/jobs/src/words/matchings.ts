import type { CompareResult } from '../compare.js';
import type { Choice, ExplainResult } from '../explain.js';
import type { LatticeResult } from '../lattice.js';
import type { Value } from '../objectives.js';
import type { FamilyOutcome, SiblingsResult } from '../siblings.js';
import type { SolveResult } from '../solve.js';
import {
  changesSection,
  constraintsFact,
  lotteryFact,
  marketFact,
  matchingCount,
  movesText,
  outcomeFacts,
  roomFact,
  toleranceFact,
} from './facts.js';
import { counted, type Fact, figure, listed, ordinal, section, type Summary, summary } from './text.js';

/** A profile is told from the end that its objective looks at first. */
function valueText(name: string, value: Value): string {
  if (typeof value === 'number') return figure(value);
  const ranks = value.flatMap((count, index) => (count > 0 ? `${ordinal(index + 1)}: ${figure(count)}` : []));
  if (name === 'generous') ranks.reverse();
  return `[${ranks.slice(0, 2).join(', ')}${ranks.length > 2 ? ' …' : ''}]`;
}

export function solveSummary(result: SolveResult): Summary {
  const { objectives, values, studentOptimalValues, optimal, bound, moved } = result;
  const valueFacts = objectives.map((name, index): Fact => {
    const before =
      moved.length > 0 ? ` (student-optimal matching: ${valueText(name, studentOptimalValues[index])})` : '';
    return [index === 0 ? 'Value' : '', `${name} ${valueText(name, values[index])}${before}`];
  });
  return summary(
    `The best stable matching${optimal ? '' : ' found in time'}: ${objectives.join(', then ')}`,
    [
      ...valueFacts,
      !optimal && [
        'Bound',
        `not proved optimal${bound === null ? '' : `; nothing is below ${figure(bound)}`}`,
      ],
      ...outcomeFacts(result),
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    [changesSection(moved)],
  );
}

export function compareSummary(result: CompareResult): Summary {
  const { objectives, siblingGroups } = result;
  const ifSiblings = (cell: string): string[] => (siblingGroups > 0 ? [cell] : []);
  return summary(
    `${counted(objectives.length, 'objective')} side by side`,
    [
      marketFact(result),
      roomFact(result.room),
      siblingGroups > 0 && ['Siblings', counted(siblingGroups, 'group')],
      lotteryFact(result),
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    [
      section(
        "Students' ranks, schools' mean rank, and students moved from the student-optimal matching",
        [
          'Objective',
          'Placed',
          'Firsts',
          'Mean',
          'Worst',
          'Schools',
          ...ifSiblings('Together'),
          'Moved',
          'Value',
        ],
        objectives,
        (row) => [
          row.objective,
          figure(row.matched),
          figure(row.rankCounts[0] ?? 0),
          row.meanRank.toFixed(2),
          figure(row.worstRank),
          row.meanSchoolRank.toFixed(2),
          ...ifSiblings(figure(row.siblingsTogether ?? 0)),
          figure(row.moved.length),
          `${valueText(row.objective, row.value)}${row.optimal ? '' : ' (not proved)'}`,
        ],
        Infinity,
      ),
    ],
  );
}

function reasonOf({ status, priority, cutoff }: Choice): string {
  const place = `priority ${figure(priority ?? 0)}`;
  return {
    placed: `placed here, with ${place}`,
    'not-listed': 'the school does not list this student',
    'no-seats': 'the school has no seats',
    full: `full: the cut-off is ${figure(cutoff ?? 0)}, and this student has ${place}`,
    'lost-tie': `full: tied at the cut-off, ${place}, and lost the tie-break`,
    lower: 'they prefer the seat they have',
  }[status];
}

export function explainSummary(result: ExplainResult): Summary {
  const { student, school, rank, choices, stableSchools } = result;
  const others = stableSchools.filter((other) => other !== school);
  const fixed =
    school === null
      ? 'none: no stable matching places this student'
      : 'none: every stable matching gives this seat';
  return summary(
    rank === null ? `${student} has no seat` : `${student} is at ${school}, their ${ordinal(rank)} choice`,
    [
      ['Matching', result.objectives.join(', then ') || 'as given'],
      ['Other seats', others.length > 0 ? `some stable matching gives ${listed(others)}` : fixed],
      choices.length === 0 && ['Choices', 'this student lists no school'],
      lotteryFact(result),
    ],
    [
      section(
        'Choices, and whether any stable matching makes them possible',
        ['Rank', 'School', 'Possible', 'In this matching'],
        choices.filter(({ status, stable }) => status !== 'lower' || stable),
        (choice) => [
          figure(choice.rank),
          choice.school,
          choice.allowed ? 'yes' : choice.stable ? 'barred by constraints' : 'no',
          reasonOf(choice),
        ],
        Infinity,
      ),
    ],
  );
}

export function latticeSummary(result: LatticeResult): Summary {
  const { poset, matchings, sampleSeed } = result;
  const first = matchings?.[0]?.matching ?? [];
  const shown = [...first.keys()]
    .filter((row) => matchings?.some(({ matching }) => matching[row].school !== first[row].school))
    .slice(0, 4);
  return summary(
    `The market has ${matchingCount(result)}`,
    [
      marketFact(result),
      ['Placed', `${figure(result.matched)}, the same students in every stable matching`],
      ['Rotations', figure(result.rotations)],
      ['Stable pairs', figure(result.stablePairs)],
      ['Can move', counted(result.movableStudents, 'student')],
      !result.countIsExact && ['Count', 'a lower bound, as the budget ran out'],
      lotteryFact(result),
    ],
    [
      poset &&
        section(
          'Rotations',
          ['No.', 'After', 'Moves'],
          poset,
          ({ rotation, requires, moves }) => [
            String(rotation),
            listed(requires.map(String)),
            movesText(moves),
          ],
          50,
        ),
      matchings &&
        section(
          `${sampleSeed === undefined ? 'Stable matchings' : `Drawn uniformly, seed ${sampleSeed}`}, with some students who move`,
          ['No.', 'Rotations eliminated', ...shown.map((row) => first[row].student)],
          matchings,
          ({ eliminated, matching }, index) => [
            String(index + 1),
            listed(eliminated.map(String), 8) || 'none',
            ...shown.map((row) => matching[row].school ?? ''),
          ],
          Infinity,
        ),
    ],
  );
}

export function siblingsSummary(result: SiblingsResult): Summary {
  const { by, groups, together, baseline, optimal, bound, families, conflict } = result;
  const having = (status: FamilyOutcome['status']): FamilyOutcome[] =>
    families.filter((family) => family.status === status);
  const [impossible, traded] = [having('impossible'), having('trade-off')];
  const seats = ({ members, schools }: FamilyOutcome): string[] => [
    listed(members.map((member, index) => `${member} (${schools[index] ?? 'no seat'})`)),
  ];
  return summary(
    `${figure(together)} of ${counted(groups, 'sibling group')} together at one ${by}`,
    [
      ['Before', `${figure(baseline)} in the student-optimal matching`],
      ...result.objectives.map((name, index): Fact => [
        'Then',
        `${name} ${valueText(name, result.values[index])}`,
      ]),
      together < groups && [
        'Apart',
        `${figure(impossible.length)} that no stable matching unites; ${figure(traded.length)} lost a trade-off`,
      ],
      [
        'Method',
        `${result.method.replaceAll('-', ' ')}; ${optimal ? 'proved optimal' : `time ran out, and at most ${figure(bound)} can be together`}`,
      ],
      conflict.length > 1 && [
        'Conflict',
        `these cannot all be together: ${listed(conflict.map((members) => members.join(' + ')))}`,
      ],
      ...outcomeFacts(result),
      constraintsFact(result.constraints),
    ],
    [
      section(
        'United',
        undefined,
        having('together').filter(({ before }) => !before),
        seats,
        5,
      ),
      section('Lost a trade-off', undefined, traded, seats, 5),
      changesSection(result.moved),
    ],
  );
}
