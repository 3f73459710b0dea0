import type {
  Baselines,
  Estimate,
  ExperimentResult,
  LambdaPoint,
  ReassignResult,
  TwoStageResult,
} from '../two-stage/results.js';
import {
  changesSection,
  constraintsFact,
  lotteryFact,
  marketFact,
  outcomeFacts,
  standingFacts,
  toleranceFact,
} from './facts.js';
import {
  counted,
  type Fact,
  figure,
  fixed,
  listed,
  percent,
  type Section,
  section,
  type Summary,
  summary,
} from './text.js';

const BASELINES: Record<keyof Baselines, string> = {
  studentOptimal: 'Student-optimal',
  schoolOptimal: 'School-optimal',
  firstStageOnly: 'First stage only',
  hindsight: 'Hindsight',
};

export const baselineKeys = Object.keys(BASELINES) as (keyof Baselines)[];

const signed = (value: number): string => `${value <= -0.005 ? '-' : '+'}${fixed(Math.abs(value))}`;

function samplingFacts({
  sampling,
  scenarios,
  interval,
  inSampleValue,
}: TwoStageResult): (Fact | false | null | undefined)[] {
  if (!sampling) return [['Scenarios', figure(scenarios)]];
  const { seed, freshSamples, guarantee, gap } = sampling;
  return [
    interval && [
      'Interval',
      `${interval.map(fixed).join(' to ')} (95%), on ${counted(freshSamples, 'fresh scenario')}, seed ${seed}`,
    ],
    inSampleValue !== null && [
      'Fitted to',
      `${counted(scenarios, 'other scenario')}, where it scores an optimistic ${fixed(inSampleValue)}`,
    ],
    guarantee && [
      'Guarantee',
      `within ${figure(guarantee.epsilon)} of the optimum, but for a ${percent(guarantee.alpha)} chance`,
    ],
    guarantee && ['Lemma 14', `would ask for ${counted(guarantee.lemma14Samples, 'sample')}`],
    gap && [
      'Gap',
      `at most ${figure(gap.bound)} from the optimum (97.5%), by ${counted(gap.replications, 'replication')}`,
    ],
  ];
}

function sweepSection(sweep: readonly LambdaPoint[]): Section {
  const keys = sweep[0].baselines ? baselineKeys : [];
  return section(
    'By λ',
    ['λ', 'Value', 'First', 'Second', 'Downgrades', 'Rotations', ...keys.map((key) => BASELINES[key])],
    sweep,
    ({ lambda, value, firstCost, secondCost, downgrades, eliminated, baselines }) => [
      figure(lambda),
      ...[value, firstCost, secondCost, downgrades].map(fixed),
      figure(eliminated.length),
      ...keys.map((key) => fixed(baselines?.[key] ?? 0)),
    ],
    Infinity,
  );
}

export function twoStageSummary(result: TwoStageResult): Summary {
  const { value, lambda, baselines, sweep, risk, secondStage, sampling } = result;
  const amount = sampling ? fixed : figure;
  const atRisk = risk?.filter(({ chance }) => chance > 0).sort((a, b) => b.chance - a.chance);
  const subject = result.given
    ? 'The given first stage'
    : sampling
      ? 'The best first stage for the sample'
      : 'The best first stage';
  return summary(
    `${subject} has an expected cost of ${sampling ? 'about ' : ''}${amount(value)}, at λ = ${figure(lambda)}`,
    [
      [
        'Cost',
        `first stage ${amount(result.firstCost)} + second stage ${amount(result.secondCost)} + λ × ${amount(result.downgrades)} places lost`,
      ],
      ...samplingFacts(result),
      ...outcomeFacts(result),
      atRisk && ['At risk', `${counted(atRisk.length, 'student')} may get a worse seat`],
      secondStage && [
        `Scenario ${secondStage.scenario}`,
        `${counted(secondStage.moved.length, 'student')} moved`,
      ],
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    [
      sweep && sweepSection(sweep),
      !sweep &&
        baselines &&
        section(
          'Baselines',
          ['First stage', 'Value', result.given ? 'Beside the given one' : 'Beside the plan'],
          baselineKeys,
          (key) => [BASELINES[key], fixed(baselines[key]), signed(baselines[key] - value)],
        ),
      changesSection(result.moved),
      atRisk &&
        section('Most at risk', ['Student', 'Chance'], atRisk, ({ student, chance }) => [
          student,
          percent(chance),
        ]),
      secondStage && changesSection(secondStage.moved, `Moved in scenario ${secondStage.scenario}`),
    ],
  );
}

export function reassignSummary(result: ReassignResult): Summary {
  const { moved, arrived, left } = result;
  const going = (direction: string): typeof moved => moved.filter((change) => change.direction === direction);
  const [up, level, down, out] = ['up', 'level', 'down', 'out'].map(going);
  const sideways = level.length > 0 ? `, ${figure(level.length)} inside a tie` : '';
  return summary(
    `The best second round moves ${counted(moved.length, 'student')}, at a cost of ${figure(result.value)}`,
    [
      [
        'Cost',
        `second stage ${figure(result.secondCost)} + ${figure(result.lambda)} × ${counted(result.downgrades, 'place')} lost`,
      ],
      marketFact(result),
      ...standingFacts(result.standing),
      ['Moves', `${figure(up.length)} up, ${figure(down.length)} down, ${figure(out.length)} out${sideways}`],
      left.length > 0 && ['Left', listed(left)],
      arrived.length > 0 && ['Arrived', listed(arrived)],
      lotteryFact(result),
    ],
    [
      changesSection(out, 'Out'),
      changesSection(down, 'Down'),
      changesSection(up, 'Up'),
      changesSection(level, 'Inside a tie'),
    ],
  );
}

export function experimentSummary(result: ExperimentResult): Summary {
  const { size, leave, markets, samples, freshSamples, seed, points } = result;
  const estimate = ({ value, interval: [low, high] }: Estimate): string =>
    `${fixed(value)} ± ${fixed((high - low) / 2)}`;
  return summary(
    'The two-stage plan beside four baselines',
    [
      ['Markets', `${figure(markets)} of ${size} × ${size}, uniformly random, seed ${seed}`],
      ['Leaving', `each student and school, with a chance of ${percent(leave)}`],
      ['Scenarios', `${figure(samples)} to plan, and ${figure(freshSamples)} fresh ones to measure`],
    ],
    [
      section(
        'Expected cost, and the gain over the first stage only, with 95% intervals',
        ['λ', 'Two-stage', ...Object.values(BASELINES), 'Gain'],
        points,
        (point) => [
          figure(point.lambda),
          estimate(point.twoStage),
          ...baselineKeys.map((key) => estimate(point[key])),
          estimate(point.gain),
        ],
        Infinity,
      ),
    ],
  );
}
