// The order of the rotations where there are supervisors. A rotation requires:
//
// 1. the previous one at each of its schools, so a school's rosters still form a chain (Lemma 17);
// 2. if a supervisor's limit displaces a student, all that displaced the supervisor's worse students;
// 3. for each school that one of its students skips, whatever lifted a bar past them. That is the school's
//    bar or the supervisor's. Whichever passed first passes first in every order: were the supervisor's
//    first, the school could only fill through displacements that come after it, by 2.
import type { MarketArrays } from '../choice.js';
import { type Lists, packLists } from '../lists.js';

interface Step {
  readonly from: number;
  readonly to: number;
  /** Whether the supervisor's limit displaced the student, rather than the school's. */
  readonly byLimit: boolean;
}

interface Departure {
  readonly rotation: number;
  readonly position: number;
  readonly byLimit: boolean;
}

export class SupervisedOrder {
  private readonly required: number[][] = [];
  private readonly firstSchoolBars: Int32Array;
  private readonly firstLimitBars: Int32Array;
  /** By school. */
  private readonly latest: number[] = [];
  private readonly raises: { rotation: number; bar: number }[][] = [];
  /** By supervisor. */
  private readonly departures: Departure[][] = [];

  /** The bars are those of the student-optimal matching, and go on changing in place. */
  constructor(
    private readonly market: MarketArrays,
    private readonly supervisorOf: Int32Array,
    private readonly positions: Int32Array,
    private readonly schoolBars: Int32Array,
    private readonly limitBars: Int32Array,
  ) {
    this.firstSchoolBars = schoolBars.slice();
    this.firstLimitBars = limitBars.slice();
  }

  /** Adds the rotation that is about to be eliminated. */
  add(steps: readonly Step[]): void {
    const { latest, positions, supervisorOf } = this;
    const schools = this.market.preferences.items;
    const required = new Set<number | undefined>();
    for (const { from, to, byLimit } of steps) {
      required.add(latest[schools[from]]).add(latest[schools[to]]);
      if (byLimit) for (const earlier of this.clearing(from)) required.add(earlier);
      for (let entry = from + 1; entry < to; entry++)
        for (const earlier of this.barring(entry)) required.add(earlier);
    }
    const rotation = this.required.push([...required].filter((earlier) => earlier !== undefined)) - 1;
    for (const { from, to, byLimit } of steps) {
      latest[schools[from]] = latest[schools[to]] = rotation;
      const supervisor = supervisorOf[schools[from]];
      if (supervisor >= 0)
        (this.departures[supervisor] ??= []).push({ rotation, position: positions[from], byLimit });
    }
  }

  /** The latest rotation may have raised this school's bar. */
  noteBar(school: number): void {
    (this.raises[school] ??= []).push({ rotation: this.required.length - 1, bar: this.schoolBars[school] });
  }

  lists(): Lists {
    return packLists(this.required);
  }

  /** The rotations that rid the entry's supervisor of all worse students, less those that rule 2 implies. */
  private clearing(entry: number): number[] {
    const all = this.departures[this.supervisorOf[this.market.preferences.items[entry]]] ?? [];
    const worse = all.filter(({ position }) => position > this.positions[entry]);
    const cleared = worse.findLast(({ byLimit }) => byLimit)?.position ?? Infinity;
    return worse.filter(({ position }) => position <= cleared).map(({ rotation }) => rotation);
  }

  /** The rotations after which the entry's school would no longer take the student. */
  private barring(entry: number): number[] {
    const school = this.market.preferences.items[entry];
    const supervisor = this.supervisorOf[school];
    const slot = this.market.slots[entry];
    const isPast = (bars: Int32Array): boolean =>
      supervisor >= 0 && bars[supervisor] <= this.positions[entry];
    if (this.firstSchoolBars[school] <= slot || isPast(this.firstLimitBars)) return [];
    const bySchool = this.raises[school]?.find(({ bar }) => bar <= slot)?.rotation ?? Infinity;
    const bySupervisor = isPast(this.limitBars) ? this.clearing(entry) : [Infinity];
    return bySupervisor.every((rotation) => rotation < bySchool) ? bySupervisor : [bySchool];
  }
}
