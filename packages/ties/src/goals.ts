import type { Market, Matching } from '@smcut/lattice';
import type { Allows } from './tied.js';

/** A sum over the market's entries, each of which counts 1 if it is matched. The entry -1 always counts 1. */
export type PairSum = readonly (readonly [entry: number, coefficient: number])[];

/** The total of some maxima of sums, each with a weight of zero or more. */
export type Formula = readonly { readonly weight: number; readonly of: readonly PairSum[] }[];

/** Something to minimise. A term of `@smcut/representability` is one. */
export interface Goal {
  readonly name: string;
  evaluate(matching: Matching): number | number[];
  /** For a sum over pairs, the cost of an entry. With neither this nor `formulas`, a goal is searched for but not proven. */
  pairCost?(market: Market): (student: number, entry: number) => number;
  /** The goal as formulas, each to be minimised among the optima of those before. A goal whose value is a list needs them. */
  formulas?(market: Market): Formula[];
}

/** One thing to minimise. */
export interface Level {
  /** Its place in the result's `values`, or -1 for the constraints. */
  readonly goal: number;
  valueOf(matching: Matching): number;
  /** Built only when a proof is tried. */
  readonly formula?: () => Formula;
}

function valueOf(formula: Formula, { entries, market }: Matching): number {
  const isMatched = new Uint8Array(market.preferences.items.length + 1);
  for (const entry of entries) isMatched[entry + 1] = 1;
  isMatched[0] = 1;
  const sumOf = (sum: PairSum): number =>
    sum.reduce((total, [entry, coefficient]) => total + isMatched[entry + 1] * coefficient, 0);
  return formula.reduce(
    (total, { weight, of }) =>
      total + weight * of.reduce((most, sum) => Math.max(most, sumOf(sum)), -Infinity),
    0,
  );
}

/** A cost for each student's entry, or for -1. */
function perStudent(market: Market, goal: number, cost: (student: number, entry: number) => number): Level {
  const { absent, preferences } = market;
  return {
    goal,
    valueOf: ({ entries }) =>
      entries.reduce((total, entry, student) => (absent[student] ? total : total + cost(student, entry)), 0),
    formula() {
      const sum: [number, number][] = [];
      for (let student = 0; student < absent.length; student++) {
        if (absent[student]) continue;
        const unplaced = cost(student, -1);
        sum.push([-1, unplaced]);
        for (let entry = preferences.start[student]; entry < preferences.start[student + 1]; entry++)
          if (market.isAcceptable(entry)) sum.push([entry, cost(student, entry) - unplaced]);
      }
      return [{ weight: 1, of: [sum] }];
    },
  };
}

/** The goal of leaving the fewest students without a seat. */
export const fewestUnplaced: Goal = {
  name: 'most-placed',
  evaluate: ({ market, entries }) =>
    entries.reduce((count, entry, student) => count + Number(entry < 0 && !market.absent[student]), 0),
};

/** Broken constraints come first, so that every matching that is searched is a feasible start. */
export function levelsOf(market: Market, goals: readonly Goal[], allows?: Allows): Level[] {
  return [
    ...(allows ? [perStudent(market, -1, (student, entry) => Number(!allows(student, entry)))] : []),
    ...goals.flatMap((goal, index): Level[] => {
      if (goal === fewestUnplaced) return [perStudent(market, index, (_, entry) => Number(entry < 0))];
      const formulas = goal.formulas?.(market);
      if (formulas)
        return formulas.map((formula) => ({
          goal: index,
          valueOf: (matching) => valueOf(formula, matching),
          formula: () => formula,
        }));
      const cost = goal.pairCost?.(market);
      if (cost)
        return [perStudent(market, index, (student, entry) => (entry < 0 ? 0 : cost(student, entry)))];
      return [{ goal: index, valueOf: (matching) => Number(goal.evaluate(matching)) }];
    }),
  ];
}
