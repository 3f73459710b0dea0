/** The built-in objectives. The command, its help and the page know of them only from here. */
import type { AnyObjective } from '@smcut/exact';
import { InputError, type Problem } from '@smcut/io';
import { ALWAYS, type Market, type Matching } from '@smcut/lattice';
import {
  egalitarian,
  generous,
  minRegret,
  rankMaximal,
  schoolOptimal,
  studentOptimal,
  type Term,
  weighted,
} from '@smcut/representability';
import type { Formula } from '@smcut/ties';
import { familiesApart, gapBetweenSides, largerSide, rankCounts, worstRank } from './formulas.js';

/** Data that an objective needs. Without it the objective is not offered, or compared by default. */
export interface Need {
  isMet(problem: Problem): boolean;
  /** For one who asks all the same, if the objective can still be made. */
  readonly warning?: string;
}

/** What people are told of an objective. */
export interface ObjectiveFacts<Name extends string = string, About extends string = string> {
  /** As it is typed, and as it stands in results. */
  readonly name: Name;
  readonly label: string;
  /** What it minimises. */
  readonly about: About;
  readonly needs?: Need;
  /** Whether it is a sum of terms that are representable in every market. @defaultValue false */
  readonly isTerm?: boolean;
}

export interface ObjectiveRecord<
  Name extends string = string,
  About extends string = string,
> extends ObjectiveFacts<Name, About> {
  /** What its value counts. @defaultValue the label */
  readonly valueLabel?: string;
  /** If its value is a count for each rank, the end that it looks at first. */
  readonly profile?: 'best' | 'worst';
  /** NP-hard, so it is searched for, within a time limit. @defaultValue false */
  readonly hard?: boolean;
  /** It chooses among all weakly stable matchings, and so must come first. @defaultValue false */
  readonly usesTies?: boolean;
  /** A value that it cannot go below. @defaultValue 0 */
  readonly least?: number;
  /** What only this objective uses is imported here, so that the others start without it. */
  make(problem: Problem): AnyObjective | Promise<AnyObjective>;
  /** The same objective for a search, if reserved seats can put it beyond a minimum cut. */
  makeExact?(problem: Problem): Promise<AnyObjective>;
  /** The same objective for a proof among weakly stable matchings, unless it is a sum over pairs. */
  readonly formulas?: (market: Market, problem: Problem) => Formula[];
}

const record = <const Name extends string, const About extends string>(
  fields: ObjectiveRecord<Name, About>,
): ObjectiveRecord<Name, About> => fields;

export function costTable({ costs }: Problem, neededBy: string): Term {
  if (costs) return weighted(costs);
  throw new InputError(
    `${neededBy} needs a cost table: add "costs" to the problem, or name one with \`costs\``,
    {
      code: 'no-cost-table',
      option: 'costs',
    },
  );
}

export const hasTies = ({ lists }: Problem): boolean =>
  (lists.preferences.ranks ?? lists.priorities.ranks) !== undefined;

/** Whether `improve` and `most-placed` have anything to work with. */
export const canUseTies = (problem: Problem): boolean => hasTies(problem);

/** Whether what `improve` would gain is quick to tell. With supervisors it takes a search. */
export const canForeseeTies = (problem: Problem): boolean => hasTies(problem) && !problem.lists.supervisors;

const unplacedIn = ({ market, size }: Matching): number =>
  market.absent.reduce((present, away) => present - away, market.studentCount) - size;

/** Without ties it is a constant, as all stable matchings place the same students. */
const unplaced: Term = {
  name: 'most-placed',
  evaluate: unplacedIn,
  addTo: (graph) => graph.payWhen(ALWAYS, unplacedIn(graph.lattice.studentOptimal)),
};

const records = [
  record({
    name: 'student-optimal',
    label: 'Student-optimal',
    about: "the sum of students' ranks",
    valueLabel: 'Sum of students’ ranks',
    isTerm: true,
    make: () => studentOptimal(),
  }),
  record({
    name: 'school-optimal',
    label: 'School-optimal',
    about: "the sum of schools' ranks",
    valueLabel: 'Sum of schools’ ranks',
    isTerm: true,
    make: () => schoolOptimal(),
  }),
  record({
    name: 'egalitarian',
    label: 'Egalitarian',
    about: "the sum of both sides' ranks",
    valueLabel: 'Sum of both sides’ ranks',
    isTerm: true,
    make: () => egalitarian(),
  }),
  record({
    name: 'min-regret',
    label: 'Min-regret',
    about: 'the worst rank on either side',
    valueLabel: 'Worst rank, either side',
    make: () => minRegret(),
    formulas: worstRank,
  }),
  record({
    name: 'weighted',
    label: 'Weighted',
    about: 'the sum of the cost table',
    valueLabel: 'Total cost',
    needs: { isMet: ({ costs }) => costs !== null },
    isTerm: true,
    least: -Infinity,
    make: (problem) => costTable(problem, 'the objective "weighted"'),
  }),
  record({
    name: 'siblings',
    label: 'Siblings',
    about: 'sibling groups not together at one school',
    valueLabel: 'Families apart',
    needs: {
      isMet: ({ siblings }) => siblings.length > 0,
      warning: 'the problem has no sibling groups; name a table of them with `siblings`',
    },
    isTerm: true,
    make: async ({ siblings }) => (await import('@smcut/siblings')).siblingsApart(siblings),
    makeExact: async ({ siblings }) => (await import('@smcut/siblings')).siblingsApartExactly(siblings),
    formulas: familiesApart,
  }),
  record({
    name: 'rank-maximal',
    label: 'Rank-maximal',
    about: 'most first choices on both sides, then most seconds, and so on',
    profile: 'best',
    make: () => rankMaximal(),
    formulas: (market) => rankCounts(market, -1),
  }),
  record({
    name: 'generous',
    label: 'Generous',
    about: 'fewest of the worst rank on both sides, then of the next, and so on',
    profile: 'worst',
    make: () => generous(),
    formulas: (market) => rankCounts(market, 1).reverse(),
  }),
  record({
    name: 'equal-sides',
    label: 'Equal-sides',
    about: "the difference of the two sides' sums (NP-hard)",
    valueLabel: 'Gap between the sides',
    hard: true,
    make: async () => (await import('@smcut/exact')).equalSides(),
    formulas: gapBetweenSides,
  }),
  record({
    name: 'balanced',
    label: 'Balanced',
    about: "the larger of the two sides' sums (NP-hard)",
    valueLabel: 'Larger side’s sum',
    hard: true,
    make: async () => (await import('@smcut/exact')).balanced(),
    formulas: largerSide,
  }),
  record({
    name: 'most-placed',
    label: 'Most placed',
    about: 'students without a seat, however the ties fall (NP-hard)',
    valueLabel: 'Without a seat',
    needs: { isMet: canUseTies },
    hard: true,
    usesTies: true,
    make: () => unplaced,
  }),
] as const;

type BuiltIn = (typeof records)[number];

export type ObjectiveName = BuiltIn['name'];

/** The built-in objectives, each with what it minimises. */
export const objectives = Object.fromEntries(records.map(({ name, about }) => [name, about])) as {
  readonly [Each in BuiltIn as Each['name']]: Each['about'];
};

/** @throws InputError */
export function objectiveNamed(name: ObjectiveName): ObjectiveRecord<ObjectiveName> {
  const found = records.find((known) => known.name === name);
  if (found) return found;
  throw new InputError(`unknown objective "${name}"; choose from ${Object.keys(objectives).join(', ')}`, {
    code: 'unknown-objective',
    option: 'objectives',
  });
}

export const applies = ({ needs }: ObjectiveFacts, problem: Problem): boolean =>
  needs?.isMet(problem) ?? true;

/** The built-in objectives that a problem has the data for. */
export const objectivesFor = (problem: Problem): ObjectiveRecord<ObjectiveName>[] =>
  // Siblings are together at one school, which says nothing of those who hold several.
  records.filter((known) => applies(known, problem) && !(known.name === 'siblings' && problem.lists.needs));
