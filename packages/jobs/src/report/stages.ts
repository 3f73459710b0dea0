/** Pictures of two-stage plans beside their baselines. */
import type { Baselines, ExperimentResult, LambdaPoint, TwoStageResult } from '../two-stage/results.js';
import { counted, figure, percent } from '../words/text.js';
import { card, chartBox, type Figure, figures, meter, placeholder, sideBySide, table } from './blocks.js';
import { COLOURS, lambdaChart, type Line } from './charts.js';
import { signed, twoDecimals } from './format.js';
import { html, type Markup } from './markup.js';
import { changeCards, movesTable } from './outcome.js';

type Plan = 'twoStage' | keyof Baselines;

const PLANS: readonly (Omit<Line, 'points'> & { readonly plan: Plan })[] = [
  { plan: 'twoStage', name: 'Two-stage plan', colour: COLOURS.blue },
  { plan: 'studentOptimal', name: 'Student-optimal', colour: COLOURS.orange },
  { plan: 'schoolOptimal', name: 'School-optimal', colour: COLOURS.purple },
  { plan: 'firstStageOnly', name: 'First stage only', colour: COLOURS.green },
  { plan: 'hindsight', name: 'Hindsight', colour: COLOURS.grey, dashed: true },
];

const MOST_AT_RISK = 25;

function linesOf<Point extends { readonly lambda: number }>(
  points: readonly Point[],
  cost: (point: Point, plan: Plan) => number,
  plans = PLANS,
  interval?: (point: Point, plan: Plan) => readonly number[],
): Line[] {
  const sorted = points.toSorted((a, b) => a.lambda - b.lambda);
  return plans.map(({ plan, ...style }) => ({
    ...style,
    points: sorted.map((point) => ({
      x: point.lambda,
      y: cost(point, plan),
      interval: interval?.(point, plan),
    })),
  }));
}

const experimentLines = ({ points }: ExperimentResult): Line[] =>
  linesOf(
    points,
    (point, plan) => point[plan].value,
    PLANS,
    (point, plan) => point[plan].interval,
  );

/** The experiment's expected costs against λ, as an SVG file. */
export function experimentChart(result: ExperimentResult): string {
  const title = 'The two-stage plan and four baselines';
  return `${lambdaChart(title, 'Expected cost, with 95% intervals', experimentLines(result), { background: '#fff' }).markup}\n`;
}

const costOf = ({ value, baselines }: LambdaPoint, plan: Plan): number =>
  plan === 'twoStage' ? value : (baselines?.[plan] ?? NaN);

/** High enough for the plan and its closest rival, so that a far worse baseline does not flatten them. */
function closeUp([plan, ...others]: readonly Line[]): number {
  const peakOf = ({ points }: Line): number => Math.max(...points.map(({ y }) => y));
  const rivals = others.map(peakOf).filter((peak) => peak > peakOf(plan) + 0.005);
  const peak =
    rivals.length > 0 ? Math.min(1.1 * Math.max(...rivals), 2.5 * Math.min(...rivals)) : 1.5 * peakOf(plan);
  return peak > 0.005 ? peak : 1;
}

/** The costs, and for all the plans a close-up too. */
function lambdaCards(costs: readonly Line[], current?: number): Markup {
  const hindsight = costs.length === PLANS.length ? costs[costs.length - 1].points : undefined;
  const regrets =
    hindsight &&
    costs.map((line) => ({
      ...line,
      points: line.points.map(({ x, y }, i) => ({ x, y: y - hindsight[i].y })),
    }));
  return sideBySide(
    card(
      regrets ? 'Against the baselines' : 'Cost by λ',
      'The expected cost of both stages. Lower is better.',
      chartBox(lambdaChart('Expected cost by λ', 'Expected cost', costs, { current })),
    ),
    regrets &&
      card(
        'The price of not knowing',
        'A close-up of the same, less the cost with hindsight.',
        chartBox(
          lambdaChart('Cost above hindsight by λ', 'Cost above hindsight', regrets, {
            current,
            ceiling: closeUp(regrets),
          }),
        ),
      ),
  );
}

export const experimentPictures = (result: ExperimentResult): Markup => lambdaCards(experimentLines(result));

function baselinesCard(result: TwoStageResult): Markup {
  const excess = (plan: Plan): number => costOf(result, plan) - result.value;
  const worst = Math.max(0.01, ...PLANS.map(({ plan }) => excess(plan)));
  const lead =
    'Each first stage gets its best second stages. Hindsight knows the scenario beforehand, so no plan can beat it.';
  return card(
    `Baselines at λ = ${figure(result.lambda)}`,
    lead,
    table(
      'Baselines',
      [
        {
          title: 'First stage',
          cell: ({ name, plan }) =>
            html`<span class="whole">${plan === 'twoStage' && result.given ? 'The given one' : name}</span>`,
        },
        { title: 'Expected cost', numeric: true, cell: ({ plan }) => twoDecimals(costOf(result, plan)) },
        {
          title: 'Beside the plan',
          numeric: true,
          cell: ({ plan }) =>
            plan !== 'twoStage' &&
            html`${signed(excess(plan), twoDecimals)}${meter(Math.max(0, excess(plan)) / worst)}`,
        },
      ],
      PLANS,
    ),
  );
}

function riskCard({ matching }: TwoStageResult, risk: NonNullable<TwoStageResult['risk']>): Markup {
  const title = 'Students most at risk';
  const atRisk = risk.filter(({ chance }) => chance > 0).sort((a, b) => b.chance - a.chance);
  if (atRisk.length === 0) return card(title, '', placeholder('Nobody gets a worse seat in any scenario.'));
  const seats = new Map(matching.map(({ student, school }) => [student, school]));
  return card(
    title,
    `${counted(atRisk.length, 'student')} may get a worse seat in the second stage.${atRisk.length > MOST_AT_RISK ? ` These are the first ${MOST_AT_RISK}.` : ''}`,
    table(
      'Chances of a worse seat',
      [
        { title: 'Student', cell: ({ student }) => student },
        { title: 'First seat', cell: ({ student }) => seats.get(student) },
        { title: 'Chance', numeric: true, cell: ({ chance }) => html`${percent(chance)}${meter(chance)}` },
      ],
      atRisk.slice(0, MOST_AT_RISK),
    ),
  );
}

function headlineFigures({
  value,
  interval,
  baselines,
  downgrades,
  scenarios,
  sampling,
}: TwoStageResult): Figure[] {
  return [
    {
      label: 'Expected cost',
      value: twoDecimals(value),
      note: interval ? `95%: ${interval.map(twoDecimals).join(' to ')}` : 'of both stages',
    },
    ...(baselines
      ? [
          {
            label: 'Saved',
            value: twoDecimals(baselines.studentOptimal - value),
            note: 'over student-optimal',
          },
        ]
      : []),
    { label: 'Ranks lost', value: twoDecimals(downgrades), note: 'by all students, on average' },
    {
      label: 'Scenarios',
      value: figure(scenarios),
      note: sampling ? `measured on ${figure(sampling.freshSamples)} others` : 'the market’s own',
    },
  ];
}

export function twoStagePictures(result: TwoStageResult): Markup {
  const { lambda, sweep, baselines, risk, secondStage } = result;
  const followUp = secondStage?.moved.length ? movesTable(secondStage.moved) : placeholder('Nobody moves.');
  return html`
    ${figures(headlineFigures(result))}
    ${sweep && lambdaCards(linesOf(sweep, costOf, baselines ? PLANS : PLANS.slice(0, 1)), lambda)}
    ${(baselines || risk) && sideBySide(baselines && baselinesCard(result), risk && riskCard(result, risk))}
    ${changeCards(result, 'First stage')}
    ${secondStage && card(`Moved in scenario ${secondStage.scenario}`, 'From their first-stage seat.', followUp)}
  `;
}
