import type { Certificate, ValuedWitness, Witness } from '@smcut/representability';
import type { CheckResult } from '../check.js';
import type { InfeasibleResult } from '../constraints.js';
import type { MincutResult } from '../mincut.js';
import type { ValidateResult } from '../validate.js';
import type { VerifyResult } from '../verify.js';
import { lotteryFact, marketFact, movesText, toleranceFact } from './facts.js';
import { counted, type Fact, figure, listed, type Section, section, type Summary, summary } from './text.js';

export function infeasibleSummary({ conflict }: InfeasibleResult): Summary {
  const title = conflict.length === 1 ? 'This cannot hold' : 'These cannot all hold, though any fewer could';
  return summary(
    'No stable matching meets the constraints',
    [],
    [section(title, undefined, conflict, (text) => [text], Infinity)],
  );
}

export function verifySummary(result: VerifyResult): Summary {
  const { stable, weaklyStable, blockingPairs, blockingAgents, overCapacity } = result;
  return summary(
    stable ? 'The matching is stable' : 'The matching is not stable',
    [
      marketFact(result),
      ['Placed', figure(result.matched)],
      blockingPairs.length > 0 && ['Blocking', counted(blockingPairs.length, 'pair')],
      !stable &&
        weaklyStable && [
          'Ties',
          'only the tie-break makes it so: give the --tie-break and --seed it was made with, or --weak',
        ],
      lotteryFact(result),
    ],
    [
      section(
        'Would both rather be together',
        ['Student', 'School'],
        blockingPairs,
        ({ student, school }) => [student, school],
      ),
      section(
        'Not acceptable',
        ['Student', 'School', 'Why'],
        blockingAgents,
        ({ student, school, agent }) => [
          student,
          school,
          agent === 'school'
            ? 'the school does not list the student'
            : 'the student does not list the school, or is absent',
        ],
      ),
      section(
        'Over capacity',
        ['School', 'Students', 'Seats'],
        overCapacity,
        ({ school, students, capacity }) => [school, figure(students), figure(capacity)],
      ),
    ],
  );
}

export function validateSummary(result: ValidateResult): Summary {
  const optional = (label: string, count: number, what: string): Fact | false =>
    count > 0 && [label, counted(count, what)];
  return summary('The problem is valid', [
    marketFact(result),
    [
      'Lists',
      `${counted(result.preferences, 'preference')}, ${counted(result.priorities, 'priority', 'priorities')}`,
    ],
    ['Acceptable', `${counted(result.acceptablePairs, 'pair')} listed by both sides`],
    optional('No options', result.studentsWithoutOptions, 'student'),
    optional('Siblings', result.siblingGroups, 'group'),
    optional('Activities', result.activities, 'kind'),
    optional('Costs', result.costs, 'pair'),
    optional('Forced', result.forced, 'pair'),
    optional('Forbidden', result.forbidden, 'pair'),
    optional('Two stages', result.scenarios, 'scenario'),
    lotteryFact(result),
  ]);
}

export function mincutSummary({
  value,
  nodes,
  arcs,
  sourceSide,
  infinitePath = [],
  flow,
  tolerance,
}: MincutResult): Summary {
  return summary(value === null ? 'No cut is finite' : `The minimum cut is ${figure(value)}`, [
    ['Network', `${counted(nodes, 'node')}, ${counted(arcs, 'arc')}`],
    sourceSide
      ? ['Source side', `${counted(sourceSide.length, 'node')}: ${listed(sourceSide.map(String), 12)}`]
      : ['Infinite path', listed(infinitePath.map(String), 12)],
    flow && ['Proof', 'checked against a flow of the same value'],
    toleranceFact(tolerance),
  ]);
}

const seatsOf = ({ moved }: Witness): string =>
  listed(
    moved.map(({ student, school }) => `${student} → ${school ?? 'no seat'}`),
    8,
  ) || 'no change';

const PROOF = 'Proof, in changes from the student-optimal matching';

function valued(rows: readonly [string, ValuedWitness][]): Section {
  return section(PROOF, ['Matching', 'Value', 'Seats'], rows, ([name, witness]) => [
    name,
    figure(witness.value),
    seatsOf(witness),
  ]);
}

function proofOf(certificate: Certificate): { facts: Fact[]; proof: Section } {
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
        proof: section(PROOF, undefined, rows, ([name, witness]) => [name, seatsOf(witness)]),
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
        proof: valued([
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
        proof: valued([['all changes', matching]]),
      };
    }
  }
}

function verdictOf({ verdict, linear, feasible }: CheckResult): [headline: string, reason: string] {
  if (verdict === 'unrefuted')
    return [
      'Undecided: no fault was found',
      'there are more matchings than the budget, and a sample proves nothing',
    ];
  if (feasible === 0)
    return ['Representable, but only because no stable matching is feasible', 'there is nothing to minimise'];
  return linear
    ? ['Representable, and linear', 'a cost for each pair gives the objective on every feasible matching']
    : [
        'Representable, and not linear',
        'a minimum cut finds the optimum, though no costs on pairs give this objective',
      ];
}

export function checkSummary(result: CheckResult): Summary {
  const { certificate, minimum, examined, feasible, differentials, weights } = result;
  const refuted = certificate && proofOf(certificate);
  const [headline, reason] = verdictOf(result);
  const none = (label: string, value: unknown): Fact | false =>
    value === null && [label, 'none for this verdict'];
  return summary(
    refuted ? 'Not representable' : headline,
    [
      ...(refuted?.facts ?? [['Reason', reason] as const]),
      minimum !== null && ['Minimum', figure(minimum)],
      ['Examined', `${counted(examined, 'stable matching')}, ${figure(feasible)} feasible`],
      none('Differentials', differentials),
      none('Weights', weights),
      toleranceFact(result.tolerance),
      lotteryFact(result),
    ],
    [
      refuted?.proof,
      differentials &&
        section(
          `First differentials, from a value of ${figure(differentials.base)}`,
          ['No.', 'Value', 'Moves'],
          differentials.first,
          ({ metaRotation, value, moves }) => [String(metaRotation), figure(value), movesText(moves)],
          Infinity,
        ),
      differentials &&
        section(
          'Second differentials that are not zero',
          ['Pair', 'Value'],
          differentials.second,
          ({ metaRotations, value }) => [metaRotations.join(' and '), figure(value)],
          Infinity,
        ),
      weights &&
        section(
          'Pair weights that are not zero',
          ['Student', 'School', 'Weight'],
          weights.filter(({ cost }) => cost !== 0),
          ({ student, school, cost }) => [student, school, figure(cost)],
          Infinity,
        ),
    ],
  );
}
