// A school with reserves is split into its open seats and one part for each reserve. A reserve ranks its
// group first and then everyone else, both in the school's order. Under `minimum` a student tries their own
// reserves, the open seats, and then the other reserves; under `over-and-above`, the open seats first.
// One with a guarantee is first in every part, and takes the seats that a shrinking school would lose: the open
// ones, and then the last reserve's.
// The split market has the same stable matchings as the choice rule, one for one.
import { type Lists, Market, ownersOf } from '@smcut/lattice';
import { OPEN, type ReservePlan } from './plan.js';

/**
 * The lists of the parts. A reserve has its school's list twice: members use their slot in the first copy and the
 * others in the second. Slots that nobody uses do no harm, and this way none has to be looked up.
 */
function prioritiesOf({ schoolCount, priorities }: Market, first: Int32Array): Lists {
  const start = new Int32Array(first[schoolCount] + 1);
  const listOf = (school: number): Int32Array =>
    priorities.items.subarray(priorities.start[school], priorities.start[school + 1]);
  for (let school = 0; school < schoolCount; school++) {
    for (let part = first[school]; part < first[school + 1]; part++)
      start[part + 1] = start[part] + (part > first[school] ? 2 : 1) * listOf(school).length;
  }
  const items = new Int32Array(start[first[schoolCount]]);
  for (let school = 0; school < schoolCount; school++) {
    const list = listOf(school);
    for (let at = start[first[school]]; at < start[first[school + 1]]; at += list.length) items.set(list, at);
  }
  return { start, items };
}

/** The students' lists of parts, with their slots there. */
function preferencesOf(
  whole: Market,
  plan: ReservePlan,
  firstParts: Int32Array,
  priorities: Lists,
): Lists & { slots: Int32Array } {
  // A kernel: it reads only constants.
  const [first, firstPartSlot] = [firstParts, priorities.start];
  const { start: firstEntry, items: schools } = whole.preferences;
  const { start: firstSlot, items: listed } = whole.priorities;
  const { slots: wholeSlots, studentCount } = whole;
  const { membership, guaranteed } = plan;
  const isMinimum = plan.rule === 'minimum';
  const start = new Int32Array(studentCount + 1);
  // Each entry that a school lists has one in each of its parts, so this is room enough.
  const items = new Int32Array((priorities.items.length + listed.length) / 2);
  const slots = new Int32Array(items.length);

  function split(student: number): void {
    let next = start[student];
    for (let entry = firstEntry[student], end = firstEntry[student + 1]; entry < end; entry++) {
      const slot = wholeSlots[entry];
      if (slot >= listed.length) continue;
      const school = schools[entry];
      const open = first[school];
      const reserves = first[school + 1] - open - 1;
      const place = slot - firstSlot[school];
      const length = firstSlot[school + 1] - firstSlot[school];
      if (guaranteed?.[entry]) {
        for (let turn = 0; turn <= reserves; turn++, next++) {
          items[next] = turn === 0 ? open : open + reserves + 1 - turn;
          slots[next] = firstPartSlot[items[next]] + place;
        }
        continue;
      }
      const groups = membership[entry];
      let ownCount = 0;
      for (let bits = groups; bits !== 0; bits &= bits - 1) ownCount++;
      // The open seats go after the student's own reserves or before them, and the other reserves last.
      const atOpen = isMinimum ? next + ownCount : next;
      items[atOpen] = open;
      slots[atOpen] = firstPartSlot[open] + place;
      let own = isMinimum ? next : next + 1;
      let other = next + ownCount + 1;
      for (let reserve = 0; reserve < reserves; reserve++) {
        const part = open + 1 + reserve;
        const isMember = (groups >> reserve) & 1;
        const target = isMember ? own++ : other++;
        items[target] = part;
        slots[target] = firstPartSlot[part] + place + (isMember ? 0 : length);
      }
      next += reserves + 1;
    }
    start[student + 1] = next;
  }

  for (let student = 0; student < studentCount; student++) split(student);
  return {
    start,
    items: items.subarray(0, start[studentCount]),
    slots: slots.subarray(0, start[studentCount]),
  };
}

export class Parts {
  /** School `b` is parts `first[b]` to `first[b + 1] - 1`, of which the first has the open seats. */
  readonly first: Int32Array;
  readonly market: Market;
  private readonly schoolOf: Int32Array;
  private allWholeEntries?: Int32Array;

  constructor(
    private readonly whole: Market,
    private readonly plan: ReservePlan,
  ) {
    this.first = new Int32Array(whole.schoolCount + 1);
    plan.reserves.forEach(
      (reserves, school) => (this.first[school + 1] = this.first[school] + 1 + reserves.length),
    );
    this.schoolOf = ownersOf(this.first);
    const priorities = prioritiesOf(whole, this.first);
    const { slots, ...preferences } = preferencesOf(whole, plan, this.first, priorities);
    const lists = { preferences, priorities, capacities: this.seats(whole.capacities) };
    this.market = Market.fromSlots(lists, slots);
  }

  /** The seats of each part, given those of each school. */
  seats(capacities: Float64Array): Float64Array {
    const seats = new Float64Array(this.first[capacities.length]);
    capacities.forEach((capacity, school) =>
      seats.set(this.plan.seatsAt(school, capacity), this.first[school]),
    );
    return seats;
  }

  /** The reserve that an entry of the split market is for, or OPEN. */
  reserveOf(entry: number): number {
    const part = this.market.preferences.items[entry];
    return part - this.first[this.schoolOf[part]] + OPEN;
  }

  /** The whole market's entry for one of the student's in the split market. Both may be -1. */
  wholeEntry(student: number, entry: number): number {
    if (entry < 0) return -1;
    const { start, items } = this.whole.preferences;
    const school = this.schoolOf[this.market.preferences.items[entry]];
    let own = start[student];
    while (items[own] !== school) own++;
    return own;
  }

  /** The same for every entry. */
  get wholeEntries(): Int32Array {
    if (this.allWholeEntries) return this.allWholeEntries;
    const { first, whole } = this;
    const entries = new Int32Array(this.market.slots.length);
    for (let entry = 0, next = 0; entry < whole.slots.length; entry++) {
      const school = whole.preferences.items[entry];
      for (let part = first[school]; whole.isAcceptable(entry) && part < first[school + 1]; part++)
        entries[next++] = entry;
    }
    return (this.allWholeEntries = entries);
  }
}
