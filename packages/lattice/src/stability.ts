// Written from the definition, so that it can vouch for the algorithms.
import type { Verdicts } from './choice.js';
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

const pairOf = ({ market }: Matching, student: number, school: number): Pair => ({
  student: market.studentIds[student],
  school: market.schoolIds[school],
});

/** Counts each school's students, and notes the slot of its worst. */
function takeRoll(matching: Matching, seated: Int32Array, bar: Int32Array): Stability['blockingAgents'] {
  const { entries, schools } = matching;
  const { slots, absent } = matching.market;
  const found: Stability['blockingAgents'] = [];
  for (let student = 0; student < schools.length; student++) {
    const school = schools[student];
    if (school < 0) continue;
    const slot = entries[student] >= 0 ? slots[entries[student]] : slotByScanning(matching, student);
    if (entries[student] < 0 || absent[student])
      found.push({ ...pairOf(matching, student, school), agent: 'student' });
    if (slot === NOT_LISTED) found.push({ ...pairOf(matching, student, school), agent: 'school' });
    seated[school]++;
    bar[school] = Math.max(bar[school], slot);
  }
  return found;
}

/** @param bar A school wants every student whose slot is below it, unless there are `verdicts`. */
function blockingPairsOf(matching: Matching, weak: boolean, bar: Int32Array, verdicts?: Verdicts): Pair[] {
  const { market, entries } = matching;
  const { slots, absent } = market;
  const { start, items } = market.preferences;
  const found: Pair[] = [];
  for (let student = 0; student < entries.length; student++) {
    if (absent[student]) continue;
    const first = start[student];
    const last = start[student + 1];
    const own = entries[student];
    const end = own < 0 ? last : weak ? first + market.studentRank(student, own) - 1 : own;
    for (let entry = first; entry < end; entry++) {
      const isWanted = verdicts
        ? slots[entry] !== NOT_LISTED && verdicts.wouldTake(student, entry)
        : slots[entry] < bar[items[entry]];
      if (isWanted) found.push(pairOf(matching, student, items[entry]));
    }
  }
  return found;
}

/** Finds everything that keeps a matching from being stable, in one pass over the lists. */
export function checkStability(matching: Matching, options: StabilityOptions = {}): Stability {
  refuseNearMisses(options, ['weak'], MarketError);
  const { weak = false } = options;
  const { market } = matching;
  const { priorities, capacities } = market;
  const [seated, bar] = [new Int32Array(market.schoolCount), new Int32Array(market.schoolCount)];
  const blockingAgents = takeRoll(matching, seated, bar);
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
  const blockingPairs = blockingPairsOf(matching, weak, bar, verdicts);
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
