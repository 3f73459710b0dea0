import { compile, schoolOptimal, studentOptimal, sum, type Term, times } from '@smcut/representability';
import { type HardObjective, linearPart } from './formula.js';

/** For sums of ranks, whose graphs have no arcs and a scale of 1. */
function largerOf(name: string, terms: Term[]): HardObjective {
  return {
    name,
    evaluate: (matching) => Math.max(...terms.map((term) => term.evaluate(matching))),
    formulate: (lattice) => [{ weight: 1, of: terms.map((term) => linearPart(compile(lattice, term))) }],
  };
}

/** The absolute difference between the two sides' sums of ranks. It is NP-hard. */
export function equalSides(): HardObjective {
  const difference = sum([studentOptimal(), times(-1, schoolOptimal())]);
  // The zero changes no value, and is a bound even when there is no time to search.
  return largerOf('equal-sides', [difference, times(-1, difference), sum([])]);
}

/** The larger of the two sides' sums of ranks. It is NP-hard. */
export const balanced = (): HardObjective => largerOf('balanced', [studentOptimal(), schoolOptimal()]);
