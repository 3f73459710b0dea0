import type { Literal, Sublattice } from '@smcut/lattice';
import type { Group } from './families.js';

/** A student's chain of stable seats, by activity. An unplaced student's one step has activity -1. */
export interface Path {
  readonly activities: readonly number[];
  readonly literals: readonly Literal[];
}

/** What the stable matchings allow one family, taken alone. */
export interface Prospect extends Group {
  readonly paths: readonly Path[];
  /** The activities that all members share in some matching. */
  readonly shared: ReadonlySet<number>;
  /** Whether they are together in some matchings and perhaps not in others. */
  readonly open: boolean;
}

/** For each step of one member's path, the least steps that it forces on all the members. */
function forcedBy({ literals }: Path, paths: readonly Path[], lattice: Sublattice): number[][] {
  const eliminated = new Uint8Array(literals.length > 1 ? lattice.metaRotationCount : 0);
  let steps = paths.map(() => 0);
  // Each step requires the one before, so one search of the order serves them all.
  return literals.map((literal) => {
    if (literal >= 0) lattice.eliminate(literal, eliminated);
    return (steps = steps.map((step, i) => {
      while (step + 1 < paths[i].literals.length && eliminated[paths[i].literals[step + 1]]) step++;
      return step;
    }));
  });
}

/** Moves each member down to their next seat in the activity, which may push others on, until none need move. */
function canShare(paths: readonly Path[], forced: readonly number[][][], activity: number): boolean {
  for (let steps = paths.map(() => 0); ;) {
    const wanted = paths.map(({ activities }, i) => activities.indexOf(activity, steps[i]));
    if (wanted.includes(-1)) return false;
    if (wanted.every((step, i) => step === steps[i])) return true;
    steps = paths.map((_, member) => Math.max(...wanted.map((step, i) => forced[i][step][member])));
  }
}

export function prospectOf(lattice: Sublattice, group: Group, activityOf: Int32Array): Prospect {
  const schools = lattice.market.preferences.items;
  const paths = group.members.map((student) => {
    const { entries, literals } = lattice.chainOf(lattice.market.studentAt(student));
    return { activities: entries.map((entry) => (entry < 0 ? -1 : activityOf[schools[entry]])), literals };
  });
  const forced = paths.map((path) => forcedBy(path, paths, lattice));
  const shared = new Set(
    [...new Set(paths[0].activities)].filter(
      (activity) => activity >= 0 && canShare(paths, forced, activity),
    ),
  );
  const unchanging = paths.every(({ activities }) =>
    activities.every((activity) => activity === activities[0]),
  );
  return { ...group, paths, shared, open: shared.size > 0 && !unchanging };
}
