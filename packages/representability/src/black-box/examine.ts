// Theorem 3's three conditions, in order, on a sublattice small enough to enumerate.
import type { Matching, Sublattice } from '@smcut/lattice';
import {
  type Certificate,
  type ExpansionCertificate,
  secondOrderCertificate,
  type SublatticeCertificate,
  witnessOf,
} from '../certificate.js';
import { Expansion } from './expansion.js';
import type { Oracle } from './oracle.js';
import { isProof } from './recheck.js';

/** `deviation` is the most by which a value differs from the expansion, with no fault that can be proved. */
export type Finding = { readonly feasible: number } & (
  { certificate: Certificate } | { expansion: Expansion | null; deviation: number }
);

/** Eight marks to a character. */
function keyOf(eliminated: Uint8Array): string {
  let key = '';
  for (let first = 0; first < eliminated.length; first += 8) {
    let code = 0;
    for (let i = first; i < first + 8 && i < eliminated.length; i++) code = 2 * code + eliminated[i];
    key += String.fromCharCode(code);
  }
  return key;
}

/**
 * Every matching that the feasible ones span is a union of intersections of them. Building an infeasible
 * one up in that way must leave the feasible set at some step, and that step is the certificate.
 */
function findGap(
  lattice: Sublattice,
  feasible: Map<string, Uint8Array>,
  missing: Uint8Array,
): SublatticeCertificate {
  let certificate: SublatticeCertificate | undefined;
  const witness = (set: Uint8Array): SublatticeCertificate['first'] =>
    witnessOf(lattice, lattice.matchingOf(set));
  const fold = (sets: Uint8Array[], operation: 'join' | 'meet'): Uint8Array =>
    sets.reduce((first, second) => {
      if (certificate) return first;
      const result = first.map((mark, meta) =>
        operation === 'join' ? mark & second[meta] : mark | second[meta],
      );
      if (feasible.has(keyOf(result))) return result;
      certificate = {
        violated: 'sublattice',
        first: witness(first),
        second: witness(second),
        operation,
        result: witness(result),
      };
      return result;
    });
  const all = [...feasible.values()];
  const parts = [
    all,
    ...[...missing.keys()].filter((meta) => missing[meta]).map((meta) => all.filter((set) => set[meta])),
  ];
  fold(
    parts.map((sets) => fold(sets, 'join')),
    'meet',
  );
  return certificate as SublatticeCertificate;
}

/** The first wrong matching in order has only right ones below it, so its last steps alone show the fault. */
export function expansionCertificate(
  expansion: Expansion,
  eliminated: Uint8Array,
  value: number,
): ExpansionCertificate {
  const { lattice } = expansion;
  const members = [...eliminated.keys()].filter((meta) => eliminated[meta]);
  const base = lattice.closureOf(members.flatMap((meta) => [...lattice.requirementsOf(meta)]));
  return {
    violated: 'expansion',
    matching: { ...witnessOf(lattice, lattice.matchingOf(eliminated)), value },
    expansion: expansion.valueAt(eliminated),
    base: witnessOf(lattice, lattice.matchingOf(base)),
    steps: members.filter((meta) => !base[meta]).map((meta) => lattice.movesOf(meta)),
  };
}

function examineObjective(
  lattice: Sublattice,
  oracle: Oracle,
): { certificate: Certificate } | { expansion: Expansion; deviation: number } {
  const values = new Map<string, number>();
  for (const set of lattice.closedSets()) values.set(keyOf(set), oracle.value(lattice.matchingOf(set)));
  const valueAt = (set: Uint8Array): number => values.get(keyOf(set)) as number;
  const expansion = new Expansion(lattice, valueAt, oracle);

  const negative = negativeDifferential(expansion, oracle);
  if (negative) return { certificate: negative };
  let deviation = 0;
  for (const set of lattice.closedSets()) {
    const difference = Math.abs(valueAt(set) - expansion.valueAt(set));
    if (!oracle.isPositive(difference)) continue;
    // Many differentials that each counted as zero can add up to this, and prove nothing.
    const certificate = expansionCertificate(expansion, set, valueAt(set));
    if (isProof(lattice.market, oracle, certificate)) return { certificate };
    deviation = Math.max(deviation, difference);
  }
  return { expansion, deviation };
}

export function examine(lattice: Sublattice, oracle: Oracle): Finding {
  const sets = new Map<string, Uint8Array>();
  let allFeasible = true;
  for (const set of lattice.closedSets()) {
    if (oracle.isFeasible(lattice.matchingOf(set))) sets.set(keyOf(set), set.slice());
    else allFeasible = false;
  }
  const feasible = sets.size;
  if (feasible === 0) return { feasible, expansion: null, deviation: 0 };
  if (allFeasible) return { feasible, ...examineObjective(lattice, oracle) };

  function* feasibleMatchings(): Generator<Matching> {
    for (const set of sets.values()) yield lattice.matchingOf(set);
  }
  const span = lattice.spannedBy(feasibleMatchings());
  for (const matching of span) {
    const set = lattice.closedSetOf(matching) as Uint8Array;
    if (sets.has(keyOf(set))) continue;
    const certificate = findGap(lattice, sets, set);
    if (isProof(lattice.market, oracle, certificate)) return { feasible, certificate };
  }
  return { feasible, ...examineObjective(span, oracle) };
}

/** The first negative second differential whose certificate passes the re-check. */
export function negativeDifferential(expansion: Expansion, oracle: Oracle): Certificate | null {
  const { lattice } = expansion;
  for (const { first, second, value } of expansion.secondDifferentials) {
    if (value >= 0) continue;
    const certificate = secondOrderCertificate(lattice, first, second, (matching) => oracle.value(matching));
    if (isProof(lattice.market, oracle, certificate)) return certificate;
  }
  return null;
}
