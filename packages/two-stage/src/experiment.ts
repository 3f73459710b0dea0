// The experiment of the paper's §4.2.3.
import { Market, packLists, type Random, refuseNearMisses, seededRandom } from '@smcut/lattice';
import { requireCount, TwoStageError } from './errors.js';
import { appraise, asBaselines, baselineFirstStages, type Baselines } from './evaluate.js';
import { Model } from './fast/model.js';
import { plansOf } from './plan.js';
import { checkedLambda } from './problem.js';
import { fresh, sampled } from './scenarios.js';
import { sourceOf } from './source.js';
import { type Estimate, estimateOf } from './statistics.js';
import { asPartOf, type RunOptions } from './fast/stream.js';

export interface ExperimentSettings {
  /** Students, and as many schools of one seat, with complete random lists. @defaultValue 50 */
  readonly size: number;
  /** The chance that each agent leaves. @defaultValue 0.25 */
  readonly leave: number;
  /** @defaultValue 0.25, 0.5 and so on up to 2 */
  readonly lambdas: readonly number[];
  /** Scenarios to plan on. @defaultValue 2,000 */
  readonly samples: number;
  /** Other scenarios, on which all first stages are judged. @defaultValue 2,000 */
  readonly freshSamples: number;
  /** Random markets to average over. @defaultValue 1 */
  readonly markets: number;
  /** @defaultValue 0 */
  readonly seed: number;
  /** How many rounds follow the first, with `leave` in each. @defaultValue 1 */
  readonly depth?: number;
  /** How many scenarios follow each one that is not of the last round. @defaultValue 10 */
  readonly branching?: number;
}

/** With one market, the intervals are over scenarios. With several, they are over markets. */
export interface ExperimentPoint extends Baselines<Estimate> {
  readonly lambda: number;
  readonly twoStage: Estimate;
  /** `firstStageOnly` less `twoStage`, measured on the same scenarios. */
  readonly gain: Estimate;
  /** With `depth`: the first stage that is planned as if the second round were the last. */
  readonly oneAhead?: Estimate;
  /** With `depth`: `oneAhead` less `twoStage`, measured on the same trees. */
  readonly depthGain?: Estimate;
}

export interface Experiment {
  readonly settings: ExperimentSettings;
  readonly points: ExperimentPoint[];
}

function randomMarket(size: number, random: Random): Market {
  const order = (): number[] => {
    const tickets = Array.from({ length: size }, random);
    return [...tickets.keys()].sort((a, b) => tickets[a] - tickets[b]);
  };
  const [preferences, priorities] = [0, 1].map(() => packLists(Array.from({ length: size }, order)));
  return Market.fromLists({ preferences, priorities, capacities: new Array<number>(size).fill(1) });
}

/** For each λ: twoStage, the four baselines and the gain; then, in a tree, oneAhead and its gain. */
async function runMarket(
  settings: ExperimentSettings,
  index: number,
  options: RunOptions,
): Promise<Estimate[][]> {
  const { size, leave, lambdas, samples, freshSamples, markets, seed, depth, branching } = settings;
  const random = seededRandom(seed, index);
  const problem = { market: randomMarket(size, random) };
  const model = new Model(problem);
  const rates = { leaveStudents: leave, leaveSchools: leave };
  const drawing = { count: samples, seed: Math.floor(random() * 2 ** 32) };
  const sample = sampled(rates, { ...drawing, depth, branching });
  const work = (depth ? 2 : 1) * samples + freshSamples;
  const after = (done: number): RunOptions => asPartOf(options, index * work + done, markets * work);
  const plans = await plansOf(model, sourceOf(problem, sample), lambdas, after(0));
  const shortPlans = depth
    ? await plansOf(model, sourceOf(problem, sampled(rates, drawing)), lambdas, after(samples))
    : [];

  const others = baselineFirstStages(model);
  const width = depth ? 6 : 5;
  const questions = plans.flatMap(({ lambda, matching }, row) =>
    [
      model.fixedFirstStage(matching),
      ...others,
      ...(depth ? [model.fixedFirstStage(shortPlans[row].matching)] : []),
    ].map((firstStage) => ({ firstStage, lambda, reference: width * row })),
  );
  const source = sourceOf(problem, fresh(sample, freshSamples));
  const { appraisals, excesses } = await appraise(model, source, questions, after(work - freshSamples));
  const values = appraisals.map(({ value, interval }) => ({ value, interval }));
  return plans.map((_, row) => [
    ...values.slice(width * row, width * row + 5),
    asBaselines(excesses.slice(width * row + 1)).firstStageOnly,
    ...(depth ? [values[width * row + 5], excesses[width * row + 5]] : []),
  ]);
}

/** Compares the plan with the four baselines on random markets, all on the same fresh scenarios. */
export async function experiment(
  given: Partial<ExperimentSettings> = {},
  options: RunOptions = {},
): Promise<Experiment> {
  refuseNearMisses(
    given,
    ['size', 'leave', 'lambdas', 'samples', 'freshSamples', 'markets', 'seed', 'depth', 'branching'],
    TwoStageError,
    'the settings',
  );
  const settings = {
    size: requireCount(given.size ?? 50, 'the size'),
    leave: given.leave ?? 0.25,
    lambdas: (given.lambdas ?? [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]).map((lambda) =>
      checkedLambda(lambda),
    ),
    samples: given.samples ?? 2000,
    freshSamples: given.freshSamples ?? 2000,
    markets: requireCount(given.markets ?? 1, 'the number of markets'),
    seed: given.seed ?? 0,
    ...((given.depth ?? 1) !== 1 && { depth: given.depth, branching: given.branching ?? 10 }),
  };
  if (given.branching !== undefined && settings.depth === undefined)
    throw new TwoStageError('`branching` needs a `depth` of 2 or more', {
      code: 'missing-option',
      option: 'depth',
    });
  if (settings.size > 5000) throw new TwoStageError(`the size must be at most 5000, not ${settings.size}`);
  if (settings.lambdas.length === 0) throw new TwoStageError('there are no values of lambda');
  const results: Estimate[][][] = [];
  for (let index = 0; index < settings.markets; index++)
    results.push(await runMarket(settings, index, options));
  const points = settings.lambdas.map((lambda, row) => {
    const overMarkets = (only: Estimate, column: number): Estimate =>
      results.length === 1 ? only : estimateOf(results.map((result) => result[row][column].value));
    const [twoStage, ...rest] = results[0][row].map(overMarkets);
    return {
      lambda,
      twoStage,
      ...asBaselines(rest),
      gain: rest[4],
      ...(settings.depth && { oneAhead: rest[5], depthGain: rest[6] }),
    };
  });
  return { settings, points };
}
