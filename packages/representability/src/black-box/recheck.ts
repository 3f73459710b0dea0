// Uses no rotations: only deferred acceptance, the definition of stability, join and meet.
import {
  checkStability,
  join,
  type Market,
  MarketError,
  Matching,
  meet,
  type Placement,
  studentOptimalMatching,
} from '@smcut/lattice';
import type {
  Certificate,
  ExpansionCertificate,
  SecondOrderCertificate,
  SublatticeCertificate,
  ValuedWitness,
} from '../certificate.js';
import { type BlackBox, Oracle, type ToleranceOption } from './oracle.js';

class Flaw extends Error {}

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
    demand(Math.abs(actual - value) <= this.oracle.tolerance, `a matching is worth ${actual}, not ${value}`);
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
    demand(
      differential < -this.oracle.tolerance,
      `the differential is ${differential}, which is not negative`,
    );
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
    demand(Math.abs(value - expansion) > this.oracle.tolerance, 'the value equals its expansion');
  }
}

/** Confirms from the market and the problem alone that a certificate proves it not representable. */
export function checkCertificate(
  market: Market,
  problem: BlackBox,
  certificate: Certificate,
  { tolerance }: ToleranceOption = {},
): { valid: true } | { valid: false; reason: string } {
  const audit = new Audit(market, new Oracle(problem, tolerance));
  try {
    if (certificate.violated === 'sublattice') audit.sublattice(certificate);
    else if (certificate.violated === 'second-order') audit.secondOrder(certificate);
    else audit.expansion(certificate);
    return { valid: true };
  } catch (error) {
    if (error instanceof Flaw || error instanceof MarketError) return { valid: false, reason: error.message };
    throw error;
  }
}
