import { type Literal, type Market, type Matching, Sublattice } from '@smcut/lattice';
import type { GraphBuilder } from './builder.js';

/** A cost that can be written as weights on meta-rotations and arcs between them. */
export interface Term {
  readonly name: string;
  evaluate(matching: Matching): number;
  /** Adds the same cost to a graph, for the matchings of `graph.lattice`. */
  addTo(graph: GraphBuilder): void;
  /** Present if the term is a plain sum over matched pairs. Gives the cost of a student's entry. */
  pairCost?(market: Market): (student: number, entry: number) => number;
}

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

/** A requirement whose matchings form a sublattice. */
export interface Constraint {
  /** What it demands, as a clause: "ana is at north". */
  readonly description: string;
  /** States it for the matchings of `lattice`, as implications between literals. */
  addTo(lattice: Sublattice, imply: (from: Literal, to: Literal) => void): void;
}

/** A statement that can only turn from false to true as rotations are eliminated. */
export interface Threshold {
  readonly description: string;
  holds(matching: Matching): boolean;
  literalIn(lattice: Sublattice): Literal;
}

/** Where to search: all stable matchings of a market, or a sublattice of them. */
export type Space = Market | Sublattice;

export function latticeOf(space: Space): Sublattice {
  return (space as Sublattice)?.poset ? (space as Sublattice) : Sublattice.of(space as Market);
}
