// The two ways to allocate projects in which what is on offer is no lattice: with minimum sizes, and without stability.
import type { Problem } from '@smcut/io';
import { checkStability, type Matching, type Pair } from '@smcut/lattice';
import { counted } from '@smcut/report';
import { flag } from '../../policy/schema.js';
import type { Ground, Judgement, Mechanism, Prepared } from '../mechanism.js';

export interface ProjectOptions {
  /** Choose among all matchings within the capacities, supervisors' limits and minimum sizes. @defaultValue false */
  readonly allowUnstable?: boolean;
}

export interface ProjectFields {
  /** With minimum sizes: the schools that have one, and nobody. `applicants` would rather be there than where they are. */
  readonly closed?: { readonly school: string; readonly minimum: number; readonly applicants: number }[];
  /** With `allowUnstable`: who blocks, with ties left as ties. */
  readonly blockingPairs?: Pair[];
}

export interface ProjectVerdict {
  readonly belowMinimum?: { readonly school: string; readonly students: number; readonly minimum: number }[];
}

const ALLOCATED: Ground = {
  fields: {},
  passedOver: {
    status: 'allocated',
    text: 'went to others, or kept a seat free: seats were given for the best result of all applicants together, and not by priority.',
  },
};

function judged(
  { minimums }: Problem,
  matching: Matching,
  allowUnstable: boolean,
): Judgement<ProjectVerdict> {
  const { market } = matching;
  const loads = new Int32Array(market.schoolCount);
  for (const school of matching.schools) if (school >= 0) loads[school]++;
  const isShort = (school: number): boolean => loads[school] < (minimums?.[school] ?? 0);
  const belowMinimum = market.schoolIds.flatMap((school, index) =>
    loads[index] > 0 && isShort(index)
      ? { school, students: loads[index], minimum: minimums?.[index] ?? 0 }
      : [],
  );
  return {
    ordered: matching,
    excuses: ({ school }) => isShort(market.schoolIndex(school)),
    isOffOffer: belowMinimum.length > 0,
    allowsBlocking: allowUnstable,
    isClosed: isShort,
    fields: minimums ? { belowMinimum } : {},
    groundFor(_, entry) {
      const school = market.preferences.items[entry];
      if (!isShort(school)) return allowUnstable ? ALLOCATED : { fields: {} };
      return {
        fields: {},
        passedOver: {
          status: 'closed',
          text: `does not run: it needs at least ${counted(minimums?.[school] ?? 0, 'student')}, and the allocation that was chosen for all applicants together gives it none.`,
        },
      };
    },
  };
}

function fieldsOf(problem: Problem, matching: Matching, allowUnstable: boolean): ProjectFields {
  const { market, entries } = matching;
  const { start, items } = market.preferences;
  const [isUsed, applicants] = [new Set(matching.schools), new Int32Array(market.schoolCount)];
  entries.forEach((own, student) => {
    for (let entry = start[student]; entry < start[student + 1]; entry++)
      if (market.studentRank(student, entry) < market.studentRank(student, own)) applicants[items[entry]]++;
  });
  const closed = problem.minimums?.flatMap((minimum, school) =>
    minimum > 0 && !isUsed.has(school)
      ? { school: market.schoolIds[school], minimum, applicants: applicants[school] }
      : [],
  );
  const isClosed = new Set(closed?.map(({ school }) => school));
  return {
    ...(closed && { closed }),
    ...(allowUnstable && {
      blockingPairs: checkStability(matching, { weak: true }).blockingPairs.filter(
        ({ school }) => !isClosed.has(school),
      ),
    }),
  };
}

const prepare = (
  problem: Problem,
  { allowUnstable = false }: ProjectOptions,
): Prepared<ProjectOptions, ProjectFields, ProjectVerdict> => ({
  options: { allowUnstable },
  offer: (market) => ({
    market,
    range: { minimums: problem.minimums, allowUnstable },
    fieldsFor: (matching) => fieldsOf(problem, matching, allowUnstable),
  }),
  judge: (matching) => judged(problem, matching, allowUnstable),
});

/** It has no option: a problem with minimum sizes chooses it. */
export const minimumSizes: Mechanism<ProjectOptions, ProjectFields, ProjectVerdict> = {
  name: 'minimum-sizes',
  label: 'Minimum sizes',
  givesUp: 'A school that is closed blocks with nobody, and a truthful list is not always best.',
  options: {},
  yields: ['ties'],
  takesSupervisors: true,
  searches: true,
  prepare,
};

export const limitsOnly: typeof minimumSizes = {
  ...minimumSizes,
  name: 'limits-only',
  label: 'Best allocation',
  givesUp:
    'Priorities: a student may be passed over for the good of the others, and a truthful list is not always best.',
  options: { allowUnstable: flag('Choose among all matchings within the limits, whoever blocks them.') },
  summarise: () => [
    'Allocation',
    'the best for all applicants together, within the limits; priorities did not decide',
  ],
};
