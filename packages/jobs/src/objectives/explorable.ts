/** Objectives as plain functions, for walking the lattice. Between them they meet every verdict of `check`. */
import type { Problem } from '@smcut/io';
import type { Matching, Sublattice } from '@smcut/lattice';
import { sum, type Term, twoStudentCost } from '@smcut/representability';
import { hasActivities } from '../mechanisms/sibling-priority/outcome.js';
import { applies, type ObjectiveFacts, type ObjectiveRecord, objectivesFor } from './records.js';
import { findBest, goalOf, type SearchOptions } from './search.js';

export interface Explorable extends ObjectiveFacts {
  open(problem: Problem): Promise<{
    evaluate(matching: Matching): number;
    minimize(lattice: Sublattice, options: SearchOptions): Promise<{ matching: Matching; optimal: boolean }>;
  }>;
}

const explorable = (record: ObjectiveRecord, { rules }: Problem): Explorable => ({
  ...record,
  ...(record.makeExact && rules?.reserves?.length ? { isTerm: false } : {}),
  async open(problem) {
    const goal = await goalOf(problem, record);
    return {
      evaluate: (matching) => Number(goal.objective.evaluate(matching)),
      minimize: (lattice, options) => findBest(lattice, [goal], options),
    };
  },
});

/** Each member with the next, so that a family of any size is linked by few terms. */
const pairsIn = (family: Int32Array): number[][] =>
  Array.from(family.subarray(1), (member, before) => [family[before], member]);

const rankGaps: ObjectiveRecord = {
  name: 'rank-gaps',
  label: 'Rank gaps',
  about:
    "the squared difference of two students' ranks, summed over neighbours in each family's list, or in the input if there are no families",
  isTerm: true,
  make({ siblings, lists }): Term {
    const neighbours = Array.from({ length: lists.studentIds.length >> 1 }, (_, i) => [2 * i, 2 * i + 1]);
    const pairs = siblings.length > 0 ? siblings.flatMap(pairsIn) : neighbours;
    return sum(pairs.map(([one, other]) => twoStudentCost(one, other, (a, b) => (a.rank - b.rank) ** 2)));
  },
};

const apartByActivity: Explorable = {
  name: 'activities',
  label: 'Siblings apart, by activity',
  about: 'families not together in one activity',
  needs: { isMet: (problem) => problem.siblings.length > 0 && hasActivities(problem) },
  async open({ siblings, activities }) {
    const { keepTogether } = await import('@smcut/siblings');
    const share = (a: number, b: number): boolean =>
      a >= 0 && b >= 0 && (a === b || (activities[a] !== null && activities[a] === activities[b]));
    const isApart = ({ schools }: Matching, family: Int32Array): boolean =>
      family.some((student) => !share(schools[student], schools[family[0]]));
    return {
      evaluate: (matching) => siblings.filter((family) => isApart(matching, family)).length,
      minimize: (lattice, options) => keepTogether(lattice, siblings, { activities, ...options }),
    };
  },
};

/** The built-in objectives whose value is one number, and two more for teaching, as far as a problem has their data. */
export function explorablesFor(problem: Problem): Explorable[] {
  const single = objectivesFor(problem).filter(({ profile, usesTies }) => !profile && !usesTies);
  return [...[...single, rankGaps].map((record) => explorable(record, problem)), apartByActivity].filter(
    (each) => applies(each, problem),
  );
}
