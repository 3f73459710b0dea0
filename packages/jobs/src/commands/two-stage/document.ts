import {
  type Absent,
  type Block,
  type Column,
  counted,
  type Document,
  type Fact,
  field,
  figure,
  figures,
  fixed,
  percent,
  section,
  sideBySide,
  signed,
  type Table,
  table,
  twoDecimals,
} from '@smcut/report';
import { changesTable } from '../../parts/changes.js';
import type { DocumentOptions } from '../../parts/context.js';
import { constraintsFact, outcomeFacts, toleranceFact } from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { changeSections } from '../../parts/outcome.js';
import { BASELINES, lambdaSections, linesOf, type Plan, PLANS } from '../../parts/plans.js';
import type { LambdaPoint, TwoStageResult } from './result.js';

type Risks = NonNullable<TwoStageResult['risk']>;

const costOf = ({ value, baselines }: LambdaPoint, { key }: Plan): number =>
  key === 'twoStage' ? value : (baselines?.[key] ?? NaN);

/** Null unless the samples could have missed more than the gap allows for. */
function rareEvents({ sampling }: TwoStageResult): string | null {
  const unseen = sampling?.gap?.unseen;
  if (!unseen?.matters) return null;
  const [chance, gap] = [unseen.chance * 100, unseen.gap].map((amount) => Number(amount.toPrecision(2)));
  return `the samples could have missed events with a chance of up to ${chance}%, which could add ${gap} to the gap`;
}

const nameOf = ({ scenario, history = [scenario] }: NonNullable<TwoStageResult['secondStage']>): string =>
  history.join('.');

function samplingFacts(result: TwoStageResult): (Fact | Absent)[] {
  const { sampling, scenarios, interval, inSampleValue, tree } = result;
  const shape: Fact | undefined = tree && [
    'Tree',
    `${figure(tree.depth)} later rounds, with ${counted(tree.nodes, 'scenario')} in all`,
  ];
  if (!sampling) return [['Scenarios', figure(scenarios)], shape];
  const rare = rareEvents(result);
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
    rare !== null && ['Warning', rare],
    shape,
    tree && [
      'Caution',
      'each later round is judged on the branches that it was planned for, so the cost errs low',
    ],
  ];
}

function headlineFigures({
  value,
  interval,
  baselines,
  downgrades,
  scenarios,
  sampling,
  tree,
}: TwoStageResult): Block {
  return figures(
    {
      label: 'Expected cost',
      value: twoDecimals(value),
      note: interval
        ? `95%: ${interval.map(twoDecimals).join(' to ')}`
        : `of ${tree ? 'all' : 'both'} stages`,
    },
    baselines && {
      label: 'Saved',
      value: twoDecimals(baselines.studentOptimal - value),
      note: 'over student-optimal',
    },
    { label: 'Ranks lost', value: twoDecimals(downgrades), note: 'by all students, on average' },
    {
      label: 'Scenarios',
      value: figure(scenarios),
      note: sampling ? `measured on ${figure(sampling.freshSamples)} others` : 'the market’s own',
    },
  );
}

function valuesTable(result: TwoStageResult): Table {
  const cost = (
    title: string,
    field: string,
    value: (point: LambdaPoint) => number,
  ): Column<LambdaPoint> => ({ title, field, value, numeric: true, show: (point) => fixed(value(point)) });
  return table<LambdaPoint>({
    title: result.sweep && 'By λ',
    sheet: 'values',
    briefRows: Infinity,
    rows: result.sweep ?? [result],
    columns: [
      field('lambda', 'λ'),
      cost('Value', 'value', ({ value }) => value),
      cost('First', 'first cost', ({ firstCost }) => firstCost),
      cost('Second', 'second cost', ({ secondCost }) => secondCost),
      cost('Downgrades', 'downgrades', ({ downgrades }) => downgrades),
      { title: 'Rotations', numeric: true, value: ({ eliminated }) => eliminated.length },
      ...BASELINES.map(
        (plan) => result.baselines && cost(plan.name, plan.key, (point) => costOf(point, plan)),
      ),
    ],
  });
}

function baselinesSection(result: TwoStageResult): Block {
  const { given, lambda, sweep } = result;
  const excess = (plan: Plan): number => costOf(result, plan) - result.value;
  const worst = Math.max(0.01, ...PLANS.map(excess));
  return section(
    `Baselines at λ = ${figure(lambda)}`,
    'Each first stage gets its best second stages. Hindsight knows the scenario beforehand, so no plan can beat it.',
    table({
      title: 'Baselines',
      // A summary has them in the table by λ.
      only: sweep && 'page',
      rows: PLANS,
      columns: [
        {
          title: 'First stage',
          show: ({ name, key }) => ({
            text: key === 'twoStage' && given ? 'The given one' : name,
            look: 'whole',
          }),
        },
        { title: 'Expected cost', numeric: true, show: (plan) => twoDecimals(costOf(result, plan)) },
        {
          title: given ? 'Beside the given one' : 'Beside the plan',
          numeric: true,
          show: (plan) =>
            plan.key === 'twoStage'
              ? ''
              : { text: signed(excess(plan), twoDecimals), meter: Math.max(0, excess(plan)) / worst },
        },
      ],
    }),
  );
}

function riskSection(result: TwoStageResult, atRisk: Risks): Block {
  let seats: Map<string, string | null> | undefined;
  const seatOf = ({ student }: Risks[number]): string =>
    (seats ??= new Map(result.matching.map((row) => [row.student, row.school]))).get(student) ?? '';
  return section(
    'Students most at risk',
    atRisk.length > 0 && `${counted(atRisk.length, 'student')} may get a worse seat in the second stage.`,
    table({
      title: 'Most at risk',
      empty: 'Nobody gets a worse seat in any scenario.',
      pageRows: 25,
      rows: () => atRisk.toSorted((a, b) => b.chance - a.chance),
      columns: [
        field('student', 'Student'),
        { title: 'First seat', show: seatOf, brief: false },
        { title: 'Chance', numeric: true, show: ({ chance }) => ({ text: percent(chance), meter: chance }) },
      ],
    }),
  );
}

function secondStageSection(stage: NonNullable<TwoStageResult['secondStage']>): Block {
  const { moved, history } = stage;
  const title = `Moved in scenario ${nameOf(stage)}`;
  return section(
    title,
    history ? 'From their seat in the round before.' : 'From their first-stage seat.',
    changesTable({ title, rows: moved, empty: 'Nobody moves.' }),
  );
}

export function twoStageDocument(result: TwoStageResult, { problem }: DocumentOptions): Document {
  const { value, lambda, baselines, sweep, risk, secondStage, sampling } = result;
  const amount = sampling ? fixed : figure;
  const atRisk = risk?.filter(({ chance }) => chance > 0);
  const subject = result.given
    ? 'The given first stage'
    : sampling
      ? 'The best first stage for the sample'
      : 'The best first stage';
  const plans = baselines ? PLANS : PLANS.slice(0, 1);
  return {
    headline: `${subject} has an expected cost of ${sampling ? 'about ' : ''}${amount(value)}, at λ = ${figure(lambda)}`,
    facts: [
      [
        'Cost',
        `first stage ${amount(result.firstCost)} + ${result.tree ? 'later stages' : 'second stage'} ${amount(result.secondCost)} + λ × ${amount(result.downgrades)} ${result.downgrades === 1 ? 'place' : 'places'} lost`,
      ],
      ...samplingFacts(result),
      ...outcomeFacts(result),
      atRisk && ['At risk', `${counted(atRisk.length, 'student')} may get a worse seat`],
      secondStage && [
        `Scenario ${nameOf(secondStage)}`,
        `${counted(secondStage.moved.length, 'student')} moved`,
      ],
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    blocks: [
      matchingTable(result, problem),
      headlineFigures(result),
      valuesTable(result),
      sweep &&
        lambdaSections(
          linesOf(sweep, plans, (point, plan) => ({ y: costOf(point, plan) })),
          lambda,
        ),
      sideBySide(baselines && baselinesSection(result), atRisk && riskSection(result, atRisk)),
      changeSections(result, { name: 'First stage' }),
      secondStage && secondStageSection(secondStage),
      risk && table({ sheet: 'risk', rows: risk, columns: [field('student'), field('chance')] }),
      secondStage && {
        ...matchingTable(secondStage, problem),
        sheet: 'second stage',
        title: undefined,
        only: undefined,
      },
    ],
    sheetOrder: ['matching', 'moved'],
  };
}
