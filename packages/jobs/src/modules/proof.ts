/** A certificate, in words. */
import { type Fact, figure, listed, type Table, table } from '@smcut/report';
import type { Certificate, ValuedWitness, Witness } from '@smcut/representability';
import { movesText } from '../parts/facts.js';

const seatsOf = ({ moved }: Witness): string =>
  listed(
    moved.map(({ student, school }) => `${student} → ${school ?? 'no seat'}`),
    8,
  ) || 'no change';

const proofTable = (rows: readonly [string, Witness | ValuedWitness][], valued = true): Table =>
  table({
    title: 'Proof, in changes from the student-optimal matching',
    bare: !valued,
    rows,
    columns: [
      { title: 'Matching', show: ([name]) => name },
      valued && { title: 'Value', value: ([, witness]) => ('value' in witness ? witness.value : null) },
      { title: 'Seats', show: ([, witness]) => seatsOf(witness) },
    ],
  });

export function proofOf(certificate: Certificate): { facts: Fact[]; proof: Table } {
  switch (certificate.violated) {
    case 'sublattice': {
      const { first, second, operation, result } = certificate;
      const rows: [string, Witness][] = [
        ['feasible', first],
        ['feasible', second],
        ['not feasible', result],
      ];
      const pick = operation === 'join' ? 'better' : 'worse';
      return {
        facts: [
          ['Fails', 'the feasible matchings are not a sublattice'],
          [
            'Reason',
            `giving each student the ${pick} of two feasible seats (the ${operation}) is not feasible`,
          ],
        ],
        proof: proofTable(rows, false),
      };
    }
    case 'second-order': {
      const { metaRotations, neither, first, second, both, differential } = certificate;
      return {
        facts: [
          ['Fails', `a second differential is negative: ${figure(differential)}`],
          [
            'Reason',
            `two independent changes, A and B, cost ${figure(-differential)} more together than apart`,
          ],
          ['A', movesText(metaRotations[0])],
          ['B', movesText(metaRotations[1])],
        ],
        proof: proofTable([
          ['neither', neither],
          ['A', first],
          ['B', second],
          ['both', both],
        ]),
      };
    }
    case 'expansion': {
      const { matching, expansion, steps } = certificate;
      return {
        facts: [
          ['Fails', 'the objective differs from its second-order expansion'],
          [
            'Reason',
            `changes taken one and two at a time predict ${figure(expansion)} for a matching worth ${figure(matching.value)}`,
          ],
          ...steps.slice(0, 6).map((moves, index): Fact => [`Change ${index + 1}`, movesText(moves)]),
        ],
        proof: proofTable([['all changes', matching]]),
      };
    }
  }
}
