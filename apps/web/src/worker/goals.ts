import { equalSides, type HardObjective, minimizeExactly } from '@smcut/exact';
import type { Problem } from '@smcut/io';
import type { Matching, Sublattice } from '@smcut/lattice';
import {
  type Bottleneck,
  egalitarian,
  minRegret,
  sum,
  type Term,
  twoStudentCost,
  weighted,
} from '@smcut/representability';
import { keepTogether, siblingsApart } from '@smcut/siblings';
import type { Goal } from '../goals.js';
import { search } from './search.js';

/** An objective as a plain function, with a way to its optimum. */
export interface Explorable {
  /** Whether it is a sum of terms that are representable in every market. */
  readonly isTerm: boolean;
  evaluate(matching: Matching): number;
  minimize(lattice: Sublattice): Promise<{ readonly matching: Matching; readonly optimal: boolean }>;
}

function explorable(objective: Term | Bottleneck | HardObjective, isTerm = true): Explorable {
  return {
    isTerm,
    evaluate: (matching) => objective.evaluate(matching),
    minimize: (lattice) => minimizeExactly(lattice, [objective], search),
  };
}

/** Each member with the next, so that a family of any size is linked by few terms. */
const pairsIn = (family: Int32Array): number[][] =>
  Array.from(family.subarray(1), (member, before) => [family[before], member]);

function rankGaps({ siblings, lists }: Problem): Term {
  const neighbours = Array.from({ length: lists.studentIds.length >> 1 }, (_, i) => [2 * i, 2 * i + 1]);
  const pairs = siblings.length > 0 ? siblings.flatMap(pairsIn) : neighbours;
  return sum(pairs.map(([one, other]) => twoStudentCost(one, other, (a, b) => (a.rank - b.rank) ** 2)));
}

function apartByActivity({ siblings, activities }: Problem): Explorable {
  const share = (a: number, b: number): boolean =>
    a >= 0 && b >= 0 && (a === b || (activities[a] !== null && activities[a] === activities[b]));
  const isApart = ({ schools }: Matching, family: Int32Array): boolean =>
    family.some((student) => !share(schools[student], schools[family[0]]));
  return {
    isTerm: false,
    evaluate: (matching) => siblings.filter((family) => isApart(matching, family)).length,
    minimize: (lattice) => keepTogether(lattice, siblings, { activities, ...search }),
  };
}

export function explorableOf(problem: Problem, goal: Goal): Explorable {
  switch (goal) {
    case 'egalitarian':
      return explorable(egalitarian());
    case 'weighted':
      return explorable(weighted(problem.costs ?? []));
    case 'siblings':
      return explorable(siblingsApart(problem.siblings));
    case 'rank-gaps':
      return explorable(rankGaps(problem));
    case 'activities':
      return apartByActivity(problem);
    case 'min-regret':
      return explorable(minRegret(), false);
    case 'equal-sides':
      return explorable(equalSides(), false);
  }
}
