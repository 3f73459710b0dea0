// Free seats for those who have none. Giving the best pair first is deferred acceptance in which both sides go by the
// same measure, so no table of pairs is needed: a student looks for the best school that would keep them.
import { type Matching, refuseNearMisses } from '@smcut/lattice';
import { RulesError } from '../errors.js';
import type { Admissions } from '../rules.js';
import { rulebookFor } from './rulebook.js';

interface Holder {
  readonly student: number;
  readonly key: number;
  /** Between equal keys. */
  readonly ticket: number;
}

const isAhead = (a: Holder, b: Holder): boolean => a.key < b.key || (a.key === b.key && a.ticket < b.ticket);

/** A heap with the worst on top. Returns whoever no longer fits. */
function admit(heap: Holder[], seats: number, holder: Holder): Holder | undefined {
  const displaced = heap.length < seats ? undefined : heap[0];
  let hole = displaced ? 0 : heap.length;
  for (let next; ; hole = next) {
    if (displaced) {
      next = 2 * hole + 1;
      if (next + 1 < seats && isAhead(heap[next], heap[next + 1])) next++;
      if (next >= seats || isAhead(heap[next], holder)) break;
    } else if (hole === 0 || isAhead(holder, heap[(next = (hole - 1) >> 1)])) break;
    heap[hole] = heap[next as number];
  }
  heap[hole] = holder;
  return displaced;
}

export interface FallbackOptions {
  /** For each school, the seats that it has given outside the matching. */
  readonly taken?: ArrayLike<number>;
  /** Whether the student may be sent to the school. @defaultValue always */
  readonly allows?: (student: number, school: number) => boolean;
  /** All students, luckiest first, for pairs that are equal by the measure. @defaultValue input order */
  readonly order?: Int32Array;
}

/**
 * For each student, the school that the rules' fallback gives them, or -1. A school that they applied to and that
 * has room has refused them, and is passed over.
 */
export function fallbackSeats(
  admissions: Admissions,
  { market, schools }: Matching,
  options: FallbackOptions = {},
): Int32Array {
  refuseNearMisses(options, ['taken', 'allows', 'order'], RulesError);
  const seats = new Int32Array(schools.length).fill(-1);
  const stated = admissions.rules?.policy?.stated;
  const book = stated && rulebookFor(admissions, stated);
  if (!book?.fallback) return seats;
  const [{ key: keyOf }, { taken, allows, order = seats.map((_, student) => student) }] = [
    book.fallback,
    options,
  ];
  const free = market.capacities.map((capacity, school) => capacity - (taken?.[school] ?? 0));
  for (const school of schools) if (school >= 0) free[school]--;
  const open = Int32Array.from(free.keys()).filter((school) => free[school] > 0);
  const heaps = Array.from(free, (): Holder[] => []);
  const bars = new Float64Array(free.length).fill(Infinity);
  const { start, items } = market.preferences;

  function propose({ student, ticket }: Pick<Holder, 'student' | 'ticket'>): Holder | undefined {
    let [best, least] = [-1, Infinity];
    for (let i = 0; i < open.length; i++) {
      const school = open[i];
      const key = keyOf(student, school);
      if (key > bars[school] || (best >= 0 && key >= least)) continue;
      if (key === bars[school] && heaps[school].length >= free[school] && ticket > heaps[school][0].ticket)
        continue;
      if (
        book?.failedBy(student, school) !== -1 ||
        items.subarray(start[student], start[student + 1]).includes(school)
      )
        continue;
      if (allows?.(student, school) ?? true) [best, least] = [school, key];
    }
    seats[student] = best;
    if (best < 0) return undefined;
    const displaced = admit(heaps[best], free[best], { student, key: least, ticket });
    if (heaps[best].length >= free[best]) bars[best] = heaps[best][0].key;
    return displaced;
  }

  order.forEach((student, ticket) => {
    if (schools[student] >= 0 || market.absent[student]) return;
    for (let next = propose({ student, ticket }); next;) next = propose(next);
  });
  return seats;
}
