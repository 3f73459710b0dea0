/** Two-stage plans beside their baselines. */
import { type Block, type Line, type LineChart, rounded, section, sideBySide } from '@smcut/report';
import type { Baselines } from '../commands/two-stage/result.js';

export interface Plan extends Omit<Line, 'points'> {
  readonly key: 'twoStage' | keyof Baselines;
}

export const BASELINES: readonly (Plan & { readonly key: keyof Baselines })[] = [
  { key: 'studentOptimal', name: 'Student-optimal', colour: 'orange' },
  { key: 'schoolOptimal', name: 'School-optimal', colour: 'purple' },
  { key: 'firstStageOnly', name: 'First stage only', colour: 'green' },
  { key: 'hindsight', name: 'Hindsight', colour: 'grey', dashed: true },
];

export const PLANS: readonly Plan[] = [
  { key: 'twoStage', name: 'Two-stage plan', colour: 'blue' },
  ...BASELINES,
];

export function linesOf<Point extends { readonly lambda: number }>(
  points: readonly Point[],
  plans: readonly Plan[],
  heightOf: (point: Point, plan: Plan) => Omit<Line['points'][number], 'x'>,
): Line[] {
  const sorted = points.toSorted((a, b) => a.lambda - b.lambda);
  return plans.map((plan) => ({
    ...plan,
    points: sorted.map((point) => ({ x: point.lambda, ...heightOf(point, plan) })),
  }));
}

export const lambdaChart = (
  title: string,
  y: LineChart['y'],
  lines: readonly Line[],
  marked?: number,
): LineChart => ({
  kind: 'lines',
  title,
  x: { symbol: 'λ', label: 'λ, the price of one rank lost between the stages', marked },
  y,
  lines,
});

/** Less than this does not show in a cost with two decimals. */
const LEAST_SHOWN = 0.005;

/** A line that rises this many times as high as the plan's closest rival would flatten them both. */
const FAR = 4;

function closeUp(lines: readonly Line[], current?: number): Block | undefined {
  const peakOf = ({ points }: Line): number => Math.max(...points.map(({ y }) => y));
  if (lines.every((line) => peakOf(line) < LEAST_SHOWN)) return undefined;
  const rival = Math.min(...lines.map(peakOf).filter((peak) => peak > peakOf(lines[0]) + LEAST_SHOWN));
  const far = lines.filter((line) => peakOf(line) > FAR * rival);
  const near = lines.filter((line) => !far.includes(line));
  const ceiling = 1.05 * Math.max(...near.map(peakOf));
  const left = far.map((line) => `${line.name}, up to ${rounded(peakOf(line))}`).join('; ');
  return section(
    'The price of not knowing',
    `A close-up of the same, less the cost with hindsight.${left && ` Too high to show here: ${left}.`}`,
    lambdaChart(
      'Cost above hindsight by λ',
      { label: 'Cost above hindsight', ceiling: ceiling > LEAST_SHOWN ? ceiling : 1 },
      near,
      current,
    ),
  );
}

/** The costs, and for all the plans a close-up too. */
export function lambdaSections(costs: readonly Line[], current?: number): Block {
  const hindsight = costs.length === PLANS.length ? costs[costs.length - 1].points : undefined;
  const regrets =
    hindsight &&
    costs.map((line) => ({
      ...line,
      points: line.points.map(({ x, y }, i) => ({ x, y: y - hindsight[i].y })),
    }));
  return sideBySide(
    section(
      regrets ? 'Against the baselines' : 'Cost by λ',
      'The expected cost of both stages. Lower is better.',
      lambdaChart('Expected cost by λ', { label: 'Expected cost' }, costs, current),
    ),
    regrets && closeUp(regrets, current),
  );
}
