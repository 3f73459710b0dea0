// A school with reserves is split into its open seats and one part for each reserve. A reserve ranks its
// group first and then everyone else, both in the school's order. Under `minimum` a student tries their own
// reserves, the open seats, and then the other reserves; under `over-and-above`, the open seats first.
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

/** Students are split a few at a time, so that the engine compiles the loop whole, and early. */
const STRETCH = 256;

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
    const { schoolCount, studentCount } = whole;
    this.first = new Int32Array(schoolCount + 1);
    plan.reserves.forEach(
      (reserves, school) => (this.first[school + 1] = this.first[school] + 1 + reserves.length),
    );
    this.schoolOf = ownersOf(this.first);
    const priorities = prioritiesOf(whole, this.first);
    // Each entry that a school lists has one in each of its parts, so this is room enough.
    const [items, slots] = [0, 1].map(
      () => new Int32Array((priorities.items.length + whole.priorities.items.length) / 2),
    );
    const start = new Int32Array(studentCount + 1);
    for (let student = 0; student < studentCount; student += STRETCH)
      this.split(student, Math.min(studentCount, student + STRETCH), { start, items }, slots, priorities);
    const preferences = { start, items: items.subarray(0, start[studentCount]) };
    const lists = { preferences, priorities, capacities: this.seats(whole.capacities) };
    this.market = Market.fromSlots(lists, slots.subarray(0, start[studentCount]));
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

  private split(
    from: number,
    to: number,
    { start, items }: Lists,
    slots: Int32Array,
    priorities: Lists,
  ): void {
    const { first, whole } = this;
    const { membership, rule } = this.plan;
    const isMinimum = rule === 'minimum';
    const schools = whole.preferences.items;
    const listed = whole.priorities.items.length;
    for (let student = from, next = start[from]; student < to; start[++student] = next) {
      for (
        let entry = whole.preferences.start[student];
        entry < whole.preferences.start[student + 1];
        entry++
      ) {
        const slot = whole.slots[entry];
        if (slot >= listed) continue;
        const school = schools[entry];
        const open = first[school];
        const reserves = first[school + 1] - open - 1;
        const place = slot - whole.priorities.start[school];
        const length = priorities.start[open + 1] - priorities.start[open];
        let ownCount = 0;
        for (let bits = membership[entry]; bits !== 0; bits &= bits - 1) ownCount++;
        // The open seats go after the student's own reserves or before them, and the other reserves last.
        const atOpen = isMinimum ? next + ownCount : next;
        items[atOpen] = open;
        slots[atOpen] = priorities.start[open] + place;
        for (
          let reserve = 0, own = isMinimum ? next : next + 1, other = next + ownCount + 1;
          reserve < reserves;
          reserve++
        ) {
          const part = open + 1 + reserve;
          const isMember = (membership[entry] >> reserve) & 1;
          const target = isMember ? own++ : other++;
          items[target] = part;
          slots[target] = priorities.start[part] + place + (isMember ? 0 : length);
        }
        next += reserves + 1;
      }
    }
  }
}
