import {
  type Column,
  type Document,
  field,
  figure,
  fixed,
  type Line,
  type LineChart,
  percent,
  table,
} from '@smcut/report';
import { BASELINES, lambdaChart, lambdaSections, linesOf, PLANS } from '../../parts/plans.js';
import type { ExperimentPoint, ExperimentResult } from './run.js';

const ESTIMATES = [
  { key: 'twoStage', name: 'Two-stage' },
  ...BASELINES,
  { key: 'gain', name: 'Gain' },
] as const;

const DEPTH_ESTIMATES = [
  { key: 'oneAhead', name: 'One round ahead' },
  { key: 'depthGain', name: 'Gain of looking further' },
] as const;

const linesIn = ({ points }: ExperimentResult): Line[] =>
  linesOf(points, PLANS, (point, { key }) => ({ y: point[key].value, interval: point[key].interval }));

/** The chart that stands alone. */
export const intervalsChart = (result: ExperimentResult): LineChart =>
  lambdaChart(
    'The two-stage plan and four baselines',
    { label: 'Expected cost, with 95% intervals' },
    linesIn(result),
  );

export function experimentDocument(result: ExperimentResult): Document {
  const { size, leave, markets, samples, freshSamples, seed, points, depth, branching } = result;
  const columnOf = ({
    key,
    name,
  }: (typeof ESTIMATES | typeof DEPTH_ESTIMATES)[number]): Column<ExperimentPoint> => ({
    title: name,
    numeric: true,
    show: ({ [key]: found }) =>
      found ? `${fixed(found.value)} ± ${fixed((found.interval[1] - found.interval[0]) / 2)}` : '',
  });
  return {
    headline: 'The two-stage plan beside four baselines',
    facts: [
      ['Markets', `${figure(markets)} of ${size} × ${size}, uniformly random, seed ${seed}`],
      ['Leaving', `each student and school, with a chance of ${percent(leave)}`],
      ['Scenarios', `${figure(samples)} to plan, and ${figure(freshSamples)} fresh ones to measure`],
      depth !== undefined && [
        'Tree',
        `${figure(depth)} later rounds, branching ${figure(branching ?? 1)} ways after the second`,
      ],
    ],
    blocks: [
      lambdaSections(linesIn(result)),
      table({
        title: 'Expected cost, and the gain over the first stage only, with 95% intervals',
        briefRows: Infinity,
        rows: points,
        columns: [field('lambda', 'λ'), ...ESTIMATES.map(columnOf)],
      }),
      depth !== undefined &&
        table({
          title: `Looking ${figure(depth)} rounds ahead, beside looking one`,
          briefRows: Infinity,
          rows: points,
          columns: [field('lambda', 'λ'), ...DEPTH_ESTIMATES.map(columnOf)],
        }),
      table({
        sheet: 'experiment',
        rows: points.flatMap((point) =>
          [...ESTIMATES, ...DEPTH_ESTIMATES].flatMap(({ key }) => {
            const found = point[key];
            return found ? { lambda: point.lambda, key, ...found } : [];
          }),
        ),
        columns: [
          field('lambda'),
          { field: 'first stage', value: ({ key }) => key },
          field('value'),
          { field: 'low', value: ({ interval }) => interval[0] },
          { field: 'high', value: ({ interval }) => interval[1] },
        ],
      }),
    ],
  };
}
