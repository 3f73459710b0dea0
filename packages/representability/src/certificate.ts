// Proofs that a problem is not minimum cut representable, one kind for each condition of Theorem 3.
// They are plain data, in students' and schools' names.
import type { Matching, Move, Placement, Sublattice } from '@smcut/lattice';

/** A stable matching, told by the students who are not where the student-optimal matching puts them. */
export interface Witness {
  readonly moved: readonly Placement[];
}

export interface ValuedWitness extends Witness {
  readonly value: number;
}

/** Two feasible matchings whose join or meet is not feasible. */
export interface SublatticeCertificate {
  readonly violated: 'sublattice';
  readonly first: Witness;
  readonly second: Witness;
  readonly operation: 'join' | 'meet';
  readonly result: Witness;
}

/** Two meta-rotations that cost more together than apart: `first + second - neither - both < 0`. */
export interface SecondOrderCertificate {
  readonly violated: 'second-order';
  readonly metaRotations: readonly [readonly Move[], readonly Move[]];
  readonly neither: ValuedWitness;
  readonly first: ValuedWitness;
  readonly second: ValuedWitness;
  readonly both: ValuedWitness;
  readonly differential: number;
}

/**
 * A matching whose value differs from its second-order expansion. It is `base` with all of `steps`
 * taken, so the expansion follows from the values of `base` with none, one and two of them.
 */
export interface ExpansionCertificate {
  readonly violated: 'expansion';
  readonly matching: ValuedWitness;
  readonly expansion: number;
  readonly base: Witness;
  readonly steps: readonly (readonly Move[])[];
}

export type Certificate = SublatticeCertificate | SecondOrderCertificate | ExpansionCertificate;

export function witnessOf({ poset, market }: Sublattice, matching: Matching): Witness {
  const moved: Placement[] = [];
  matching.entries.forEach((entry, student) => {
    if (entry === poset.firstEntries[student]) return;
    moved.push({ student: market.studentIds[student], school: matching.schoolOf(market.studentAt(student)) });
  });
  return { moved };
}

/** The four matchings of Definition 14, for two incomparable meta-rotations. */
export function secondOrderCertificate(
  lattice: Sublattice,
  one: number,
  other: number,
  objective: (matching: Matching) => number,
): SecondOrderCertificate {
  const eliminated = lattice.closureOf([one, other]);
  const corner = (withOne: number, withOther: number): ValuedWitness => {
    eliminated[one] = withOne;
    eliminated[other] = withOther;
    const matching = lattice.matchingOf(eliminated);
    return { ...witnessOf(lattice, matching), value: objective(matching) };
  };
  const [neither, first, second, both] = [corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)];
  return {
    violated: 'second-order',
    metaRotations: [lattice.movesOf(one), lattice.movesOf(other)],
    neither,
    first,
    second,
    both,
    differential: first.value + second.value - neither.value - both.value,
  };
}
