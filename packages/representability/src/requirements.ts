import type { Literal, Matching, Sublattice } from '@smcut/lattice';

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
