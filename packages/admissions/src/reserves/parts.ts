// A school with reserves is split into its open seats and one part for each reserve. A reserve ranks its
// group first and then everyone else, both in the school's order. Under `minimum` a student tries their own
// reserves, the open seats, and then the other reserves; under `over-and-above`, the open seats first.
// The split market has the same stable matchings as the choice rule, one for one.
import { Market } from '@smcut/lattice';
import { OPEN, type ReservePlan } from './plan.js';

export class Parts {
  /** School `b` is parts `first[b]` to `first[b + 1] - 1`, of which the first has the open seats. */
  readonly first: Int32Array;
  readonly market: Market;
  /** For each entry of the split market, that of the whole. */
  readonly wholeEntries: Int32Array;

  constructor(
    private readonly whole: Market,
    private readonly plan: ReservePlan,
  ) {
    const { schoolCount } = whole;
    this.first = new Int32Array(schoolCount + 1);
    plan.reserves.forEach(
      (reserves, school) => (this.first[school + 1] = this.first[school] + 1 + reserves.length),
    );
    const { priorities, slotsOf, layerStart } = this.splitPriorities();
    const start = this.entryStarts();
    const [items, slots] = [
      new Int32Array(start[whole.studentCount]),
      new Int32Array(start[whole.studentCount]),
    ];
    this.wholeEntries = new Int32Array(items.length);
    this.splitPreferences(items, slots, slotsOf, layerStart);
    this.market = Market.fromSlots(
      { preferences: { start, items }, priorities, capacities: this.seats(whole.capacities) },
      slots,
    );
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
    const school = this.whole.preferences.items[this.wholeEntries[entry]];
    return this.market.preferences.items[entry] - this.first[school] + OPEN;
  }

  private entryStarts(): Int32Array {
    const { first } = this;
    const { slots, studentCount, preferences, priorities } = this.whole;
    const start = new Int32Array(studentCount + 1);
    for (let student = 0, entry = 0, count = 0; student < studentCount; start[++student] = count) {
      for (const end = preferences.start[student + 1]; entry < end; entry++)
        if (slots[entry] < priorities.items.length)
          count += first[preferences.items[entry] + 1] - first[preferences.items[entry]];
    }
    return start;
  }

  /** Slot `s` of a school with `n` parts has its `n` new slots side by side, from `layerStart[school] + n × s`. */
  private splitPriorities(): {
    priorities: Market['priorities'];
    slotsOf: Int32Array;
    layerStart: Float64Array;
  } {
    const { first } = this;
    const { slots, schoolCount, priorities } = this.whole;
    const { membership } = this.plan;
    const groupsAt = new Int32Array(priorities.items.length);
    for (let entry = 0; entry < slots.length; entry++)
      if (membership[entry] !== 0 && slots[entry] < groupsAt.length)
        groupsAt[slots[entry]] = membership[entry];
    const start = new Int32Array(first[schoolCount] + 1);
    for (let school = 0; school < schoolCount; school++)
      for (let part = first[school]; part < first[school + 1]; part++)
        start[part + 1] = start[part] + priorities.start[school + 1] - priorities.start[school];
    const [items, slotsOf] = [
      new Int32Array(start[first[schoolCount]]),
      new Int32Array(start[first[schoolCount]]),
    ];
    const layerStart = new Float64Array(schoolCount);
    for (let school = 0; school < schoolCount; school++) {
      const [from, end, count] = [
        priorities.start[school],
        priorities.start[school + 1],
        first[school + 1] - first[school],
      ];
      layerStart[school] = start[first[school]] - count * from;
      for (let part = 0; part < count; part++) {
        const group = (1 << part) >> 1;
        let member = start[first[school] + part];
        let other = member;
        for (let slot = from; group !== 0 && slot < end; slot++) other += (groupsAt[slot] >> (part - 1)) & 1;
        for (let slot = from, at = start[first[school]] + part; slot < end; slot++, at += count) {
          const own = groupsAt[slot] & group ? member++ : other++;
          items[own] = priorities.items[slot];
          slotsOf[at] = own;
        }
      }
    }
    return { priorities: { start, items }, slotsOf, layerStart };
  }

  private splitPreferences(
    items: Int32Array,
    slots: Int32Array,
    slotsOf: Int32Array,
    layerStart: Float64Array,
  ): void {
    const { first, wholeEntries, whole } = this;
    const { membership, rule } = this.plan;
    const schools = whole.preferences.items;
    const listed = whole.priorities.items.length;
    let next = 0;
    for (let entry = 0; entry < schools.length; entry++) {
      if (whole.slots[entry] >= listed) continue;
      const open = first[schools[entry]];
      const count = first[schools[entry] + 1] - open;
      const at = layerStart[schools[entry]] + count * whole.slots[entry];
      // As bits by part: the parts to try first, second and last.
      const own = membership[entry] << 1;
      let wanted = rule === 'minimum' ? own : 1;
      let then = rule === 'minimum' ? 1 : own;
      for (
        let last = ~(own | 1) & ~(-1 << count);
        (wanted | then | last) !== 0;
        wanted = then, then = last, last = 0
      ) {
        for (; wanted !== 0; wanted &= wanted - 1) {
          const part = 31 - Math.clz32(wanted & -wanted);
          items[next] = open + part;
          slots[next] = slotsOf[at + part];
          wholeEntries[next++] = entry;
        }
      }
    }
  }
}
