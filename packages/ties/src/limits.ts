// Which matchings a search ranges over, beyond what their market says.
import { checkStability, type Matching } from '@smcut/lattice';

export interface Limits {
  /** For each school. It has no student or at least this many, and below that it blocks with nobody. */
  readonly minimums?: ArrayLike<number>;
  /** Whether only the limits matter. */
  readonly allowUnstable?: boolean;
}

export function loadsOf({ market, schools }: Matching): Int32Array {
  const loads = new Int32Array(market.schoolCount);
  for (const school of schools) if (school >= 0) loads[school]++;
  return loads;
}

export function admits({ minimums, allowUnstable }: Limits, matching: Matching): boolean {
  const {
    blockingPairs,
    blockingAgents,
    overCapacity,
    overLimit = [],
  } = checkStability(matching, { weak: true });
  const loads = loadsOf(matching);
  const isShort = (school: number): boolean => loads[school] < (minimums?.[school] ?? 0);
  return (
    blockingAgents.length + overCapacity.length + overLimit.length === 0 &&
    loads.every((load, school) => load === 0 || !isShort(school)) &&
    (allowUnstable || blockingPairs.every(({ school }) => isShort(matching.market.schoolIndex(school))))
  );
}
