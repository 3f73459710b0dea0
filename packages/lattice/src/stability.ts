// Written from the definition, so that it can vouch for the algorithms.
import { MarketError } from './errors.js';
import { NOT_LISTED } from './kernel/cross-reference.js';
import type { Matching, Pair } from './matching.js';
import { refuseNearMisses } from './spelling.js';

export interface Stability {
  /** True when all the lists below are empty. */
  readonly stable: boolean;
  /** A student and a school who would both rather be together, by student and then by preference. */
  readonly blockingPairs: Pair[];
  /** Matched pairs with a blocking agent: one who does not list the other, or a student who is absent. */
  readonly blockingAgents: (Pair & { agent: 'student' | 'school' })[];
  readonly overCapacity: { school: string; students: number; capacity: number }[];
  /** Present if the market has supervisors. */
  readonly overLimit?: { supervisor: string; students: number; capacity: number }[];
}

export interface StabilityOptions {
  /** Count a pair only if both gain in rank, however ties were broken. @defaultValue false */
  readonly weak?: boolean;
}

/** Finds everything that keeps a matching from being stable, in one pass over the lists. */
export function checkStability(matching: Matching, options: StabilityOptions = {}): Stability {
  refuseNearMisses(options, ['weak'], MarketError);
  const { weak = false } = options;
  const { market, entries, schools } = matching;
  const { preferences, priorities, slots, capacities, absent } = market;
  const pair = (student: number, school: number): Pair => ({
    student: market.studentIds[student],
    school: market.schoolIds[school],
  });

  const blockingAgents: Stability['blockingAgents'] = [];
  const seated = new Int32Array(market.schoolCount);
  // A school wants every student whose slot is below its bar.
  const bar = new Int32Array(market.schoolCount);
  for (let student = 0; student < schools.length; student++) {
    const school = schools[student];
    if (school < 0) continue;
    const slot = entries[student] >= 0 ? slots[entries[student]] : slotByScanning(matching, student);
    if (entries[student] < 0 || absent[student])
      blockingAgents.push({ ...pair(student, school), agent: 'student' });
    if (slot === NOT_LISTED) blockingAgents.push({ ...pair(student, school), agent: 'school' });
    seated[school]++;
    bar[school] = Math.max(bar[school], slot);
  }

  const overCapacity: Stability['overCapacity'] = [];
  capacities.forEach((capacity, school) => {
    const students = seated[school];
    if (students > capacity) overCapacity.push({ school: market.schoolIds[school], students, capacity });
    if (students < capacity) bar[school] = NOT_LISTED;
    else if (weak && priorities.ranks && students > 0 && bar[school] !== NOT_LISTED) {
      bar[school] = priorities.start[school] + priorities.ranks[bar[school]] - 1;
    }
  });

  const verdicts = market.choice?.judge(matching, weak);
  const blockingPairs: Pair[] = [];
  for (let student = 0; student < schools.length; student++) {
    if (absent[student]) continue;
    const first = preferences.start[student];
    const own = entries[student];
    const end = weak || own < 0 ? first + market.studentRank(student, own) - 1 : own;
    for (let entry = first; entry < end; entry++) {
      const isWanted = verdicts
        ? slots[entry] !== NOT_LISTED && verdicts.wouldTake(student, entry)
        : slots[entry] < bar[preferences.items[entry]];
      if (isWanted) blockingPairs.push(pair(student, preferences.items[entry]));
    }
  }
  const overLimit = verdicts?.overLimit;
  const stable =
    blockingPairs.length + blockingAgents.length + overCapacity.length === 0 && !overLimit?.length;
  return { stable, blockingPairs, blockingAgents, overCapacity, ...(overLimit && { overLimit }) };
}

function slotByScanning({ market, schools }: Matching, student: number): number {
  const { start, items } = market.priorities;
  const first = start[schools[student]];
  const position = items
    .subarray(first, start[schools[student] + 1])
    .indexOf(market.rowsOf(market.studentAt(student))[0]);
  return position < 0 ? NOT_LISTED : first + position;
}
