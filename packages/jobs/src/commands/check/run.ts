import { InputError, type Problem } from '@smcut/io';
import type { Move, Pair, Placement } from '@smcut/lattice';
import {
  type Certificate,
  checkCertificate,
  type CheckOptions as Limits,
  checkRepresentability,
  CutDigraph,
  expand,
  type Expansion,
  minimize,
  pairWeights,
  type Verdict,
} from '@smcut/representability';
import { certified, startClock } from '../../job.js';
import type { MechanismOptions } from '../../mechanisms/records.js';
import type { Doubts } from '../../modules/facts.js';
import type { Seats } from '../../modules/seats.js';
import { type ObjectiveModule, WatchedModule } from '../../modules/watched.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';

export interface CheckOptions extends PolicyOptions, MechanismOptions, Limits {
  /** Include Definitions 13 and 14. @defaultValue false */
  readonly differentials?: boolean;
  /** Include Theorem 4's pair weights. @defaultValue false */
  readonly weights?: boolean;
  /** Include Definition 15's digraph, as text in this format. */
  readonly digraph?: 'dot' | 'dimacs';
}

/** Meta-rotations and rotations are numbered from 1. */
export interface Differentials {
  /** The value of the feasible matching that students like best. */
  readonly base: number;
  readonly first: { metaRotation: number; rotations: number[]; moves: Move[]; value: number }[];
  /** Those that are not zero. */
  readonly second: { metaRotations: [number, number]; value: number }[];
}

export interface CheckResult extends Overview, Partial<Doubts>, Stamp {
  readonly kind: 'check';
  readonly verdict: Verdict['verdict'];
  /** Null when the budget ran out before a fault was found. */
  readonly representable: boolean | null;
  readonly linear: boolean | null;
  readonly violated: Certificate['violated'] | null;
  readonly certificate: Certificate | null;
  /** Null unless the problem is representable and some matching is feasible. */
  readonly minimum: number | null;
  readonly examined: number;
  readonly feasible: number;
  readonly tolerance: number;
  /** These three are there on request, and null where the verdict leaves none. */
  readonly differentials?: Differentials | null;
  readonly weights?: (Pair & { cost: number })[] | null;
  readonly digraph?: string | null;
  /** A matching of least value. */
  readonly matching: Placement[] | null;
}

function differentialsOf({
  lattice,
  base,
  firstDifferentials,
  secondDifferentials,
}: Expansion): Differentials {
  return {
    base,
    first: firstDifferentials.map((value, meta) => ({
      metaRotation: meta + 1,
      rotations: Array.from(lattice.rotationsOf(meta), (rotation) => rotation + 1),
      moves: lattice.movesOf(meta),
      value,
    })),
    second: secondDifferentials.map(({ first, second, value }) => ({
      metaRotations: [first + 1, second + 1],
      value,
    })),
  };
}

function drawn(expansion: Expansion, format: 'dot' | 'dimacs'): string {
  const digraph = CutDigraph.of(expansion);
  return format === 'dot' ? digraph.toDot() : digraph.toDimacs();
}

/** Decides whether an objective is minimum cut representable on this market. The problem's own constraints play no part. */
export function check(
  given: Problem,
  module: ObjectiveModule<Seats>,
  options: CheckOptions = {},
): CheckResult {
  const stopClock = startClock(options);
  const { plan, stamp } = planFor('check', given, options, [
    'budget',
    'seed',
    'tolerance',
    'differentials',
    'weights',
    'digraph',
  ]);
  const { problem, lattice } = plan.open();
  const watched = new WatchedModule(problem, lattice.market, module);
  const { box } = watched;
  const found = watched.explaining(() => checkRepresentability(lattice, box, options));
  const { verdict, examined, feasible, tolerance } = found;
  const certificate = 'certificate' in found ? found.certificate : null;
  const audit = certificate && checkCertificate(lattice.market, box, certificate, { tolerance });
  if (audit && !audit.valid)
    throw new InputError(
      `the module gives different answers for the same matching: on a second look, ${audit.reason}`,
      { code: 'inconsistent-objective', option: 'module' },
    );
  const expansion = 'expansion' in found ? found.expansion : null;
  const best = expansion && certified(minimize(expansion.lattice, expansion).matching);
  stopClock();

  const differentials = (): Differentials | null => {
    // Without a feasible set to respect, any objective has differentials.
    const known = expansion ?? (box.feasible ? null : expand(lattice, box.objective, options));
    return known && differentialsOf(known);
  };
  const undecided = verdict === 'unrefuted';
  return {
    kind: 'check',
    verdict,
    representable: undecided ? null : verdict === 'representable',
    linear: undecided ? null : 'linear' in found && found.linear,
    violated: certificate?.violated ?? null,
    certificate,
    minimum: best && box.objective(best),
    examined,
    feasible,
    tolerance,
    ...overviewOf(problem, lattice.market),
    ...(options.differentials && { differentials: differentials() }),
    ...(options.weights && { weights: expansion && pairWeights(expansion.lattice, expansion) }),
    ...(options.digraph && { digraph: expansion && drawn(expansion, options.digraph) }),
    matching: best && best.toJSON(),
    constant: watched.isConstant,
    slips: watched.slips(),
    ...stamp,
  };
}
