import { InputError, type Problem } from '@smcut/io';
import { type Matching, Sublattice } from '@smcut/lattice';
import type { Evaluation, Plan, RunOptions, Scenarios, TwoStageProblem } from '@smcut/two-stage';
import { certified, startClock } from '../../job.js';
import { type WaitlistOptions, withRows } from '../../outcomes/assignment.js';
import { changesBetween, outcomeOf } from '../../outcomes/outcome.js';
import { numbersOf } from '../../outcomes/overview.js';
import {
  type ConstraintOptions,
  countOf,
  type InfeasibleResult,
  unlessInfeasible,
} from '../../policy/constraints.js';
import { planFor, type PolicyOptions } from '../../policy/job-plan.js';
import { type History, matchingFrom, scenarioOf, stageBefore, stepsOf } from '../../rounds/stage.js';
import { type CostOptions, type Library, loadLibrary, modelOf, type StreamOptions } from './model.js';
import type { Baselines, LambdaPoint, TwoStageResult } from './result.js';
import { type Draw, drawOf, type SampleOptions } from './sampling.js';

export interface TwoStageOptions
  extends WaitlistOptions, ConstraintOptions, CostOptions, SampleOptions, StreamOptions, PolicyOptions {
  /** With several, the result is that of the first, and has a `sweep`. @defaultValue the problem's */
  readonly lambdas?: readonly number[];
  /** Also value the usual first stages, and hindsight. @defaultValue false */
  readonly baselines?: boolean;
  /** Also give each student's chance of a worse seat. @defaultValue false */
  readonly risk?: boolean;
  /** Also give the second stage of this one of the problem's scenarios, from 1, or the round that a history leads to. */
  readonly scenario?: History;
  /** Evaluate this stable first stage instead: for each student a school or -1, as `readMatching` gives it. */
  readonly given?: Int32Array;
}

const OPTIONS = [
  'lambdas',
  'firstCost',
  'secondCost',
  'baselines',
  'risk',
  'scenario',
  'given',
  'waitlists',
  'leaveStudents',
  'leaveSchools',
  'arriveStudents',
  'arriveSchools',
  'capacityShock',
  'samples',
  'epsilon',
  'alpha',
  'freshSamples',
  'replications',
  'depth',
  'branching',
  'seed',
  'threads',
  'onProgress',
] as const;

/** One job's passes over its scenarios. */
interface Work {
  readonly library: Library;
  readonly model: TwoStageProblem;
  readonly draw: Draw | null;
  /** The scenarios that values are measured on. */
  readonly judged: Scenarios;
  /** The options for the next pass, which is over this many scenarios. */
  pass(count: number): RunOptions;
}

interface Valued {
  readonly matching: Matching;
  readonly point: Omit<LambdaPoint, 'eliminated'>;
  readonly risks?: Float64Array;
}

const sizeOf = (scenarios: Scenarios): number => ('count' in scenarios ? scenarios.count : scenarios.length);

/** Makes one run of progress out of passes that add up to `total`. */
function passesOf({ onProgress, signal, threads }: RunOptions, total: number): Work['pass'] {
  let end = 0;
  return (count) => {
    const before = end;
    end += count;
    return {
      signal,
      threads,
      onProgress: onProgress && (({ done }) => onProgress({ done: before + done, total })),
    };
  };
}

async function baselinesAt({ library, model, judged, pass }: Work, lambda: number): Promise<Baselines> {
  const found = await library.baselines({ ...model, lambda }, judged, pass(sizeOf(judged)));
  return {
    studentOptimal: found.studentOptimal.value,
    schoolOptimal: found.schoolOptimal.value,
    firstStageOnly: found.firstStageOnly.value,
    hindsight: found.hindsight.value,
  };
}

/** A plan's own figures stand only where it has seen every scenario there is. */
async function valueOf(
  work: Work,
  first: Plan | Pick<Plan, 'lambda' | 'matching'>,
  options: TwoStageOptions,
): Promise<Valued> {
  const { library, model, draw, judged, pass } = work;
  const { lambda, matching } = first;
  const plan = 'value' in first ? first : null;
  const measured: Omit<Evaluation, 'risks'> & Partial<Evaluation> =
    plan && !draw && !options.risk
      ? { ...plan, interval: null }
      : await library.evaluate({ ...model, lambda }, matching, judged, pass(sizeOf(judged)));
  const { value, firstCost, secondCost, downgrades, interval, risks } = measured;
  const point = {
    ...{ value, firstCost, secondCost, downgrades, lambda },
    interval: interval && ([...interval] as [number, number]),
    inSampleValue: plan && draw && plan.value,
    ...(options.baselines && { baselines: await baselinesAt(work, lambda) }),
  };
  return { matching: certified(matching), point, risks };
}

function secondStageOf(
  { library, model }: Work,
  problem: Problem,
  first: Valued,
  scenario: History,
): TwoStageResult['secondStage'] {
  const history = [...stepsOf(scenario)];
  let [before, matching] = [first.matching, first.matching];
  for (let depth = 1; depth <= history.length; depth++) {
    const sofar = history.slice(0, depth);
    const round = { ...model, lambda: first.point.lambda, firstStage: stageBefore(problem, sofar) };
    [before, matching] = [matching, library.reassign(round, matching, scenarioOf(problem, sofar)).matching];
  }
  return {
    scenario: history[0],
    moved: changesBetween(before, matching),
    matching: certified(matching).toJSON(),
    ...(history.length > 1 && { history }),
  };
}

function shapeOf(scenarios: Scenarios): NonNullable<TwoStageResult['tree']> {
  if ('count' in scenarios) {
    const { count, depth = 1, branching = 1 } = scenarios;
    const levels = Array.from({ length: depth }, (_, level) => count * branching ** level);
    return { depth, nodes: levels.reduce((total, level) => total + level) };
  }
  let [depth, nodes] = [0, 0];
  for (let level = scenarios; level.length > 0; level = level.flatMap((each) => each.scenarios ?? []))
    [depth, nodes] = [depth + 1, nodes + level.length];
  return { depth, nodes };
}

function risksOf({ matching: { market }, risks = new Float64Array() }: Valued): TwoStageResult['risk'] {
  return market.studentIds.flatMap((student, index) =>
    market.absent[index] ? [] : { student, chance: risks[index] },
  );
}

async function planAndValue(read: Problem, options: TwoStageOptions): Promise<TwoStageResult> {
  const { plan, stamp } = planFor('two-stage', read, options, OPTIONS);
  const { problem, requirements } = plan;
  const { given, scenario, replications, risk } = options;
  const lambdas = options.lambdas?.length ? options.lambdas : [problem.twoStage.lambda];
  const library = await loadLibrary();

  if (scenario !== undefined) scenarioOf(problem, scenario);
  if (given && options.epsilon !== undefined)
    throw new InputError('`epsilon` sizes the sample for a plan; to evaluate a first stage, give `samples`', {
      code: 'conflicting-options',
      option: 'epsilon',
    });

  const stopClock = startClock(options);
  const model = { ...modelOf(library, plan, options), ...requirements };
  const draw = drawOf(library, problem, { ...model, lambda: Math.max(...lambdas) }, options);
  const { fitted, fresh: judged } = draw ?? {
    fitted: problem.twoStage.scenarios,
    fresh: problem.twoStage.scenarios,
  };
  const valuations =
    lambdas.length * (Number(Boolean(given ?? draw ?? risk)) + Number(Boolean(options.baselines)));
  const replicated = 2 * (replications ?? 0) * sizeOf(fitted);
  const pass = passesOf(options, (given ? 0 : sizeOf(fitted)) + valuations * sizeOf(judged) + replicated);
  const work = { library, model, draw, judged, pass };

  const fixed = given && matchingFrom(model.market.subMarket(problem.twoStage.firstStage), given);
  const plans = fixed ? [] : await library.sweepLambda(model, fitted, lambdas, pass(sizeOf(fitted)));
  const valued: Valued[] = [];
  for (const first of fixed ? lambdas.map((lambda) => ({ lambda, matching: fixed })) : plans)
    valued.push(await valueOf(work, first, options));
  const [main] = valued;
  const gap =
    draw && replications
      ? await library.optimalityGap({ ...model, lambda: lambdas[0] }, main.matching, draw.fitted, {
          replications,
          ...pass(replicated),
        })
      : null;
  stopClock();

  const lattice = Sublattice.of(main.matching.market);
  const sweep = valued.map(({ point, matching }) => ({
    ...point,
    eliminated: numbersOf(lattice.closedSetOf(matching) ?? new Uint8Array()),
  }));
  const tree = shapeOf(given ? judged : fitted);
  const fields = {
    kind: 'two-stage' as const,
    ...sweep[0],
    given: given !== undefined,
    scenarios: sizeOf(given ? judged : fitted),
    sampling: draw && {
      ...draw.sampling,
      ...(gap && { gap: { bound: gap.bound, replications: gap.replications, unseen: gap.unseen } }),
    },
    tolerance: Math.max(0, ...plans.map(({ tolerance }) => tolerance)),
    constraints: countOf(requirements),
    ...outcomeOf(problem, lattice, main.matching),
    ...(sweep.length > 1 && { sweep }),
    ...(risk && { risk: risksOf(main) }),
    ...(scenario !== undefined && { secondStage: secondStageOf(work, problem, main, scenario) }),
    ...(tree.depth > 1 && { tree }),
  };
  return withRows(fields, main.matching, problem, { waitlists: options.waitlists }, stamp);
}

/** The first stage that does best over the scenarios, or the worth of a given one. */
export function twoStage(
  problem: Problem,
  options: TwoStageOptions = {},
): Promise<TwoStageResult | InfeasibleResult> {
  return unlessInfeasible(() => planAndValue(problem, options));
}
