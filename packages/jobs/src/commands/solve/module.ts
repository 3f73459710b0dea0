// The user's own objective, minimised through its cut digraph.
import type { Problem } from '@smcut/io';
import { Matching, type Sublattice } from '@smcut/lattice';
import {
  type Certificate,
  type CheckOptions as Limits,
  checkRepresentability,
  type Expansion,
  minimize,
  tryExpansion,
} from '@smcut/representability';
import { startClock } from '../../job.js';
import { conflict } from '../../mechanisms/records.js';
import type { ModuleOutcome } from '../../modules/facts.js';
import type { Seats } from '../../modules/seats.js';
import { badModule, type ObjectiveModule, WatchedModule } from '../../modules/watched.js';
import { objectiveNamed } from '../../objectives/records.js';
import { overviewOf } from '../../outcomes/overview.js';
import { alternativeTo } from '../../outcomes/projects.js';
import { refuseObstacles } from '../../policy/commands.js';
import { type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { planFor } from '../../policy/job-plan.js';
import type { Compiled } from '../../policy/plan.js';
import type { CheckResult } from '../check/run.js';
import { SOLVE_OPTIONS, type SolveOptions, type SolveResult, solveResultOf } from './run.js';

export interface SolveModuleOptions extends SolveOptions, Limits {}

/** Past this many matchings, the default budget of the checker could only sample them. */
const MOST_LISTED = 250_000;

/** Ends the solve early, with an answer of no. */
class Refusal extends Error {
  constructor(readonly result: CheckResult | InfeasibleResult) {
    super(result.kind);
  }
}

interface Finding extends Pick<CheckResult, 'examined' | 'feasible' | 'tolerance'> {
  readonly proved: boolean;
  readonly certificate?: Certificate;
  readonly expansion?: Expansion | null;
}

function examine(allowed: Sublattice, { box }: WatchedModule, limits: Limits): Finding {
  const isListable = allowed.count({ budget: 20_000 }).count <= (limits.budget ?? MOST_LISTED);
  const found = isListable ? checkRepresentability(allowed, box, limits) : null;
  if (found && found.verdict !== 'unrefuted') return { ...found, proved: true };
  if (box.feasible)
    throw badModule(
      'only a look at every stable matching can tell which are "feasible", and there are too many; raise `budget`, or drop that export and use `forced`, `forbidden` or `rankCaps`',
      'too-many-matchings',
    );
  const trial = tryExpansion(allowed, box.objective, limits);
  const examined = (found?.examined ?? 0) + trial.calls;
  return { ...trial, examined, feasible: examined, proved: false };
}

/** Beyond a lattice no cut applies, so the module's values guide a search. Only a look at every matching proves it. */
async function searched(
  plan: Compiled,
  module: ObjectiveModule<Seats>,
  options: SolveModuleOptions,
  stopClock: () => void,
): Promise<SolveResult | InfeasibleResult> {
  const watched = new WatchedModule(plan.problem, plan.market, module);
  const { objective, feasible: isFeasible = () => true } = watched.box;
  const seen = { all: 0 };
  const leading = [
    {
      name: 'feasible',
      evaluate: (matching: Matching) => (seen.all++, Number(!watched.explaining(() => isFeasible(matching)))),
    },
    {
      name: 'module',
      evaluate: (matching: Matching) =>
        watched.explaining(() => (isFeasible(matching) ? objective(matching) : 0)),
    },
  ];
  const found = await plan.solve({ ...options, leading });
  stopClock();
  const [{ matching, optimal }, baseline] = [found.best, found.lattice.studentOptimal];
  const slip = watched.failedLookups().at(0);
  if (slip) throw badModule(slip.message, slip.code);
  if (!isFeasible(matching) && !optimal)
    throw badModule('found no matching that is "feasible"; a longer `timeLimit` may find one', 'none-found');
  if (!isFeasible(matching))
    return { kind: 'infeasible', conflict: ['"feasible" in the module'], matching: null };
  const outcome = {
    value: objective(matching),
    studentOptimalValue: isFeasible(baseline) ? objective(baseline) : null,
    proved: optimal,
    examined: seen.all,
    constant: watched.isConstant,
    slips: watched.slips(),
  };
  const price = await alternativeTo(plan, found, { ...options, leading });
  return Object.assign(solveResultOf(plan, found, options), { module: outcome }, price);
}

/**
 * The stable matching that is best by a module's objective, and then by `objectives`. If the module is shown
 * not to be representable on the matchings that the constraints allow, the result is that of `check`.
 */
export async function solveModule(
  given: Problem,
  module: ObjectiveModule<Seats>,
  options: SolveModuleOptions = {},
): Promise<SolveResult | CheckResult | InfeasibleResult> {
  const { budget, seed, tolerance } = options;
  const stopClock = startClock(options);
  refuseObstacles(['module'], given);
  const { plan, stamp } = planFor(
    'solve',
    given,
    options,
    [...SOLVE_OPTIONS, 'budget', 'seed', 'tolerance'],
    [{ what: '`module`', option: 'module', needs: 'lattice', isChoice: true }],
  );
  if (plan.searches)
    return unlessInfeasible(async () =>
      Object.assign(await searched(plan, module, options, stopClock), stamp),
    );
  const { problem } = plan;
  const [first] = plan.objectives;
  if (objectiveNamed(first).usesTies)
    throw conflict(`"${first}" must come first, and so cannot be combined with \`module\``, 'objectives');
  let solved:
    { outcome: ModuleOutcome; tolerance: number; objective: (matching: Matching) => number } | undefined;

  function narrow(allowed: Sublattice): Sublattice {
    const { market, poset } = allowed;
    const watched = new WatchedModule(problem, market, module);
    const found = watched.explaining(() => examine(allowed, watched, { budget, seed, tolerance }));
    const { certificate, expansion, proved, examined, feasible } = found;
    if (plan.policy.improve && watched.box.feasible)
      throw conflict(
        '`improve` cannot keep to what the module calls "feasible"; use `forced`, `forbidden` or `rankCaps`',
        'improve',
      );
    const slip = watched.failedLookups().at(0);
    if (slip) throw badModule(slip.message, slip.code);
    const doubts = { constant: watched.isConstant, slips: watched.slips() };
    if (certificate)
      throw new Refusal({
        kind: 'check',
        verdict: 'not-representable',
        representable: false,
        linear: false,
        violated: certificate.violated,
        certificate,
        minimum: null,
        examined,
        feasible,
        tolerance: found.tolerance,
        ...overviewOf(problem, market),
        matching: null,
        ...doubts,
      });
    if (!expansion)
      throw new Refusal({ kind: 'infeasible', conflict: ['"feasible" in the module'], matching: null });

    const best = minimize(expansion.lattice, expansion);
    const { objective, feasible: isFeasible = () => true } = watched.box;
    const baseline: Matching = poset.matchingOf(new Uint8Array(poset.count));
    const outcome = {
      value: objective(best.matching),
      studentOptimalValue: isFeasible(baseline) ? objective(baseline) : null,
      proved,
      examined,
      ...doubts,
    };
    solved = { objective, outcome, tolerance: Math.max(best.tolerance, found.tolerance) };
    return best.optima;
  }

  try {
    return await unlessInfeasible(async () => {
      const found = await plan.solve({ ...options, narrow });
      stopClock();
      const result = solveResultOf(plan, found, options);
      const { outcome, objective, tolerance: own } = solved as NonNullable<typeof solved>;
      return Object.assign(
        result,
        {
          optimal: result.optimal && outcome.proved,
          tolerance: Math.max(result.tolerance, own),
          module: found.start ? { ...outcome, value: objective(found.best.matching) } : outcome,
        },
        stamp,
      );
    });
  } catch (error) {
    if (error instanceof Refusal) return error.result;
    throw error;
  }
}
