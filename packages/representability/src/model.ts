import { type Market, type Matching, Sublattice } from '@smcut/lattice';
import type { Term } from './builder.js';
import type { Constraint } from './requirements.js';

/** An objective that is a list of terms, each minimised among the optima of those before. */
export interface Profile {
  readonly name: string;
  evaluate(matching: Matching): number[];
  /** The terms. They must hold for every sublattice of `lattice`, and constant ones may be left out. */
  levels(lattice: Sublattice): Iterable<Term>;
  /** @internal Its optima include the profile's, and bisection finds them faster than level by level. */
  readonly shortcut?: Bottleneck;
}

/** An objective whose values are whole numbers from 0, and whose upper bounds are constraints. */
export interface Bottleneck {
  readonly name: string;
  evaluate(matching: Matching): number;
  atMost(limit: number): Constraint;
}

export type Objective = Term | Profile | Bottleneck;

/** Where to search: all stable matchings of a market, or a sublattice of them. */
export type Space = Market | Sublattice;

export function latticeOf(space: Space): Sublattice {
  return (space as Sublattice)?.poset ? (space as Sublattice) : Sublattice.of(space as Market);
}
