// Uses no rotations: only deferred acceptance, the definition of stability, join and meet.
import {
  checkStability,
  CodedError,
  join,
  type Market,
  Matching,
  meet,
  type Placement,
  refuseNearMisses,
  studentOptimalMatching,
} from '@smcut/lattice';
import type {
  Certificate,
  ExpansionCertificate,
  SecondOrderCertificate,
  SublatticeCertificate,
  ValuedWitness,
} from '../certificate.js';
import { ModelError } from '../errors.js';
import { type BlackBox, Oracle, type ToleranceOption } from './oracle.js';

class Flaw extends Error {}

/** The matchings are as the certificate says, but the fault that they show is within the tolerance. */
class TooSmall extends Flaw {}

function demand(condition: boolean, flaw: string): void {
  if (!condition) throw new Flaw(flaw);
}

class Audit {
  private readonly origin: Matching;

  constructor(
    private readonly market: Market,
    private readonly oracle: Oracle,
  ) {
    this.origin = studentOptimalMatching(market);
  }

  private rebuild(moved: readonly Placement[], from = this.origin): Matching {
    const seats = from.toMap();
    for (const { student, school } of moved) seats.set(student, school);
    const matching = Matching.from(this.market, seats);
    demand(checkStability(matching).stable, 'a matching is not stable');
    return matching;
  }

  private feasible(matching: Matching): Matching {
    demand(this.oracle.isFeasible(matching), 'a matching that should be feasible is not');
    return matching;
  }

  private valueOf(matching: Matching): number {
    return this.oracle.value(this.feasible(matching));
  }

  private valued({ moved, value }: ValuedWitness): { matching: Matching; value: number } {
    const matching = this.rebuild(moved);
    const actual = this.valueOf(matching);
    demand(!this.oracle.isPositive(Math.abs(actual - value)), `a matching is worth ${actual}, not ${value}`);
    return { matching, value: actual };
  }

  sublattice({ first, second, operation, result }: SublatticeCertificate): void {
    const [a, b] = [first, second].map(({ moved }) => this.feasible(this.rebuild(moved)));
    const combined = operation === 'join' ? join(a, b) : meet(a, b);
    demand(combined.equals(this.rebuild(result.moved)), `the result is not their ${operation}`);
    demand(!this.oracle.isFeasible(combined), `their ${operation} is feasible`);
  }

  secondOrder(certificate: SecondOrderCertificate): void {
    const [neither, first, second, both] = (['neither', 'first', 'second', 'both'] as const).map((key) =>
      this.valued(certificate[key]),
    );
    demand(join(first.matching, second.matching).equals(neither.matching), '"neither" is not the join');
    demand(meet(first.matching, second.matching).equals(both.matching), '"both" is not the meet');
    const differential = first.value + second.value - neither.value - both.value;
    if (!this.oracle.isPositive(-differential))
      throw new TooSmall(`the differential is ${differential}, which is not negative`);
  }

  expansion(certificate: ExpansionCertificate): void {
    const base = this.rebuild(certificate.base.moved);
    const steps = certificate.steps.map((moves) =>
      this.rebuild(
        moves.map(({ student, to }) => ({ student, school: to })),
        base,
      ),
    );
    const { matching, value } = this.valued(certificate.matching);
    demand(steps.reduce(meet, base).equals(matching), 'the steps do not lead to the matching');
    const baseValue = this.valueOf(base);
    const gains = steps.map((step) => this.valueOf(step) - baseValue);
    let expansion = gains.reduce((total, gain) => total + gain, baseValue);
    steps.forEach((step, i) => {
      demand(join(base, step).equals(base), 'a step does not lead down from the base');
      steps.slice(0, i).forEach((other, j) => {
        demand(join(step, other).equals(base), 'two steps overlap');
        expansion += this.valueOf(meet(step, other)) - baseValue - gains[i] - gains[j];
      });
    });
    if (!this.oracle.isPositive(Math.abs(value - expansion)))
      throw new TooSmall('the value equals its expansion');
  }

  flawOf(certificate: Certificate): Error | null {
    try {
      if (certificate.violated === 'sublattice') this.sublattice(certificate);
      else if (certificate.violated === 'second-order') this.secondOrder(certificate);
      else this.expansion(certificate);
      return null;
    } catch (error) {
      if (error instanceof Flaw || (CodedError.is(error) && error.name === 'MarketError')) return error;
      throw error;
    }
  }
}

/** For the checker's own certificates: false if the fault is within the tolerance. */
export function isProof(market: Market, oracle: Oracle, certificate: Certificate): boolean {
  const flaw = new Audit(market, oracle).flawOf(certificate);
  if (!flaw || flaw instanceof TooSmall) return !flaw;
  throw new ModelError(`the problem gave different answers for one matching: ${flaw.message}`, {
    code: 'not-repeatable',
  });
}

/** Confirms from the market and the problem alone that a certificate proves it not representable. */
export function checkCertificate(
  market: Market,
  problem: BlackBox,
  certificate: Certificate,
  options: ToleranceOption = {},
): { valid: true } | { valid: false; reason: string } {
  refuseNearMisses(options, ['tolerance'], ModelError);
  const { tolerance } = options;
  const flaw = new Audit(market, new Oracle(problem, tolerance)).flawOf(certificate);
  return flaw ? { valid: false, reason: flaw.message } : { valid: true };
}
