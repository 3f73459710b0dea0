// An office's rules, drawn for a made-up market.
import { rankByCriteria, type Rules } from '@smcut/admissions';
import { InputError, type Problem, withLottery } from '@smcut/io';
import {
  breakTies,
  groupBy,
  type Lists,
  packLists,
  type Random,
  type RankedLists,
  type Supervisors,
} from '@smcut/lattice';
import { below, drawFirst, range } from './draw.js';
import { checkRanges, type Shape } from './synthetic.js';

export interface RuleExtras {
  /** Gives each student one of so many tiers and a lottery number, in place of the schools' lists. @defaultValue 0 */
  readonly tiers?: number;
  /** Groups, each of about a fifth of the students, for which each school holds a tenth of its seats. @defaultValue 0 */
  readonly reserves?: number;
  /** Supervisors, who take the schools in turn and can fill four fifths of their seats. @defaultValue 0 */
  readonly supervisors?: number;
}

const SHARE = { ofStudents: 0.2, reserved: 0.1, supervised: 0.8 };
const MOST_RESERVES = 10;

export function checkRules({ students, schools, capacity }: Shape, extras: RuleExtras): void {
  const { tiers = 0, reserves = 0, supervisors = 0 } = extras;
  checkRanges([
    ['tiers', tiers, 0, students],
    ['reserves', reserves, 0, Math.min(MOST_RESERVES, capacity)],
    ['supervisors', supervisors, 0, schools],
  ]);
  if (reserves > 0 && supervisors > 0)
    throw new InputError('`reserves` cannot be combined with `supervisors`', {
      code: 'rules-conflict',
      option: 'reserves',
    });
}

/** Each supervisor merges their schools' lists, taking a student at the best share of a list that they reach. */
function supervisorsFor(
  { lists: { priorities } }: Problem,
  shape: Shape,
  count: number,
  random: Random,
): Supervisors {
  const { start, items } = priorities;
  const of = Int32Array.from(range(shape.schools), (school) => school % count);
  const projects = groupBy(count, of);
  const own = range(count).map((supervisor) => [
    ...projects.items.subarray(projects.start[supervisor], projects.start[supervisor + 1]),
  ]);
  const merged = own.map((schools) => {
    const places = schools.flatMap((school) =>
      Array.from(items.subarray(start[school], start[school + 1]), (student, place) => ({
        student,
        share: (place + random()) / (start[school + 1] - start[school]),
      })),
    );
    return [...new Set(places.sort((a, b) => a.share - b.share).map(({ student }) => student))];
  });
  return {
    ids: range(count).map((supervisor) => `l${supervisor + 1}`),
    of,
    capacities: own.map(({ length }) => Math.ceil(SHARE.supervised * length * shape.capacity)),
    priorities: packLists(merged),
  };
}

const allTied = ({ start, items }: Lists): RankedLists => ({
  start,
  items,
  ranks: new Int32Array(items.length).fill(1),
});

/** The rules are drawn after all else, so that the rest of a seed's market is as it is without them. */
export function withRules(problem: Problem, shape: Shape, extras: RuleExtras, random: Random): Problem {
  const { tiers = 0, reserves = 0, supervisors: count = 0 } = extras;
  if (tiers + reserves + count === 0) return problem;
  const students = range(shape.students);
  const supervisors = count > 0 ? supervisorsFor(problem, shape, count, random) : undefined;
  const groups = range(reserves).map((group) => `g${group + 1}`);
  const seats = Math.max(1, Math.floor(SHARE.reserved * shape.capacity));
  const rules: Rules = {
    students: {
      ...(tiers > 0 && {
        tier: Float64Array.from(students, () => 1 + below(tiers, random)),
        lottery: Float64Array.from(
          drawFirst(Int32Array.from(students), students.length, random),
          (place) => place + 1,
        ),
      }),
      ...(reserves > 0 && { groups: students.map(() => groups.filter(() => random() < SHARE.ofStudents)) }),
    },
    unranked: new Uint8Array(shape.schools + count)
      .fill(Number(tiers > 0))
      .fill(0, 0, count > 0 ? shape.schools : 0),
    reserves: range(shape.schools).flatMap((school) => groups.map((group) => ({ school, group, seats }))),
  };
  const ordered = (lists: RankedLists): RankedLists => (tiers > 0 ? allTied(lists) : lists);
  const given = {
    ...problem.lists,
    priorities: ordered(problem.lists.priorities),
    ...(supervisors && { supervisors: { ...supervisors, priorities: ordered(supervisors.priorities) } }),
  };
  const { lists } = breakTies(rankByCriteria({ lists: given, rules }), { tieBreak: 'listed' });
  const ruled = { ...problem, lists: { ...given, ...lists }, ...(tiers + reserves > 0 && { rules }) };
  return tiers > 0 ? withLottery(ruled, undefined) : ruled;
}
