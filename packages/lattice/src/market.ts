import type { ChoiceIn, MarketArrays, Seats, SplitOf } from './choice.js';
import { MarketError } from './errors.js';
import type { MarketInput } from './input.js';
import { crossReference, findEntries, NOT_LISTED } from './kernel/cross-reference.js';
import {
  UNPLACED,
  type MarketLists,
  type RankedLists,
  type SupervisedLists,
  type Supervisors,
} from './lists.js';
import { Names, type Agent } from './names.js';
import { inRows, seatsChoice, seatsOf, SEVERAL_SEATS } from './seats/rows.js';
import { listsOf, type MarketSpec } from './spec.js';
import { refuseNearMisses } from './spelling.js';
import { supervisedChoice } from './supervisors/choice.js';
import { supervisedLists } from './supervisors/lists.js';
import { breakTies, type Lottery, type TieOptions } from './ties.js';

export type Choice = ChoiceIn<Market>;
export type Split = SplitOf<Market>;

/** How a sub-market differs from its market. */
export interface MarketChanges {
  readonly absentStudents?: ArrayLike<Agent>;
  readonly absentSchools?: ArrayLike<Agent>;
  readonly capacities?: readonly { readonly school: Agent; readonly capacity: number }[];
}

const CHANGE_FIELDS = {
  absentStudents: ['absent'],
  absentSchools: ['closed'],
  capacities: ['capacity', 'seats'],
};

/** What a market shares with its sub-markets. */
interface Shared {
  readonly preferences: RankedLists;
  readonly priorities: RankedLists;
  readonly slots: Int32Array;
  readonly students: Names;
  readonly schools: Names;
  readonly lottery: Lottery | null;
  readonly supervisors?: Market['supervisors'];
  readonly choice?: Choice;
  /** With several seats, `students` are as given, and so are these lists. */
  readonly rows?: { readonly seats: Seats; readonly given: Market; ids?: readonly string[] };
}

function checkedLists({ start, items, ranks }: RankedLists, name: string): RankedLists {
  if (!(start instanceof Int32Array && items instanceof Int32Array)) {
    throw new MarketError(`${name} must be flat lists: see packLists`);
  }
  let ordered = start[0] === 0 && start[start.length - 1] === items.length;
  for (let list = 1; list < start.length && ordered; list++) ordered = start[list - 1] <= start[list];
  if (!ordered) throw new MarketError(`${name}.start must rise from 0 to the number of items`);
  if (ranks && ranks.length !== items.length)
    throw new MarketError(`${name}.ranks must have one rank an item`);
  if (items.length >= NOT_LISTED) throw new MarketError(`${name} has more than ${NOT_LISTED} items`);
  return { start, items, ranks };
}

function checkedCapacity(capacity: number, school: number, schools: Names): number {
  if (capacity >= 0 && Math.floor(capacity) === capacity) return capacity;
  throw new MarketError(
    `the capacity of "${schools.ids[school]}" must be a whole number, zero or more, not ${capacity}`,
    { code: 'bad-capacity' },
  );
}

/** A set would otherwise pass for an empty list, and one id for a list of its letters. */
function requireList(agents: ArrayLike<Agent>, name: keyof MarketChanges): void {
  if (typeof agents === 'string' || agents?.length === undefined)
    throw new MarketError(`${name} must be an array`, { option: name });
}

/** For the entry points, which JavaScript callers may hand a plain object. @throws MarketError */
export function checkedMarket(market: Market): Market {
  if (market?.slots) return market;
  throw new MarketError('expected a market: build one with Market.from or Market.fromLists');
}

/** For what has no meaning where a student holds several schools. @throws MarketError */
export function requireOneSeat(market: Market, what: string): void {
  if (checkedMarket(market).seats)
    throw new MarketError(`${what} cannot be combined with ${SEVERAL_SEATS}`, { code: 'rules-conflict' });
}

/**
 * Students and schools with their lists. It never changes.
 *
 * An *entry* is an index into `preferences.items`, and so stands for one student and one school.
 * A *slot* is an index into `priorities.items`. On both sides, lower is better.
 */
export class Market implements MarketArrays {
  readonly studentCount: number;
  readonly schoolCount: number;
  readonly preferences: RankedLists;
  readonly priorities: RankedLists;
  /** What was drawn to break ties in `Market.from`, if anything. */
  readonly lottery: Lottery | null;
  /** For each entry, the student's slot at that school. If it does not list them, a number past all slots. */
  readonly slots: Int32Array;
  /** With, for each entry, the student's index in `priorities.items` of the supervisors, or -1. */
  readonly supervisors?: Supervisors & { readonly positions: Int32Array };
  /** Present where schools do not simply take the first on their lists. */
  readonly choice?: Choice;
  /** Present if some student needs several seats. An index of a student is then a row, and an id means her first. */
  readonly seats?: Seats;

  private constructor(
    private readonly shared: Shared,
    /** For each school, its seats. An absent school has none. */
    readonly capacities: Float64Array,
    /** 1 for each student who is not in this sub-market. */
    readonly absent: Uint8Array,
  ) {
    this.studentCount = absent.length;
    this.schoolCount = shared.schools.count;
    this.preferences = shared.preferences;
    this.priorities = shared.priorities;
    this.lottery = shared.lottery;
    this.slots = shared.slots;
    if (shared.supervisors) this.supervisors = shared.supervisors;
    if (shared.choice) this.choice = shared.choice;
    if (shared.rows) this.seats = shared.rows.seats;
  }

  /** Builds a market from plain objects, in arrays or keyed by id, breaking any ties. */
  static from(spec: MarketSpec | MarketInput, ties?: TieOptions): Market {
    const { lists, lottery } = breakTies(listsOf(spec), ties);
    return Market.build(lists, lottery);
  }

  /** Builds a market from integer lists, which it keeps: do not change them. Ties stay in the order given. */
  static fromLists(lists: SupervisedLists): Market {
    refuseNearMisses(
      lists,
      ['preferences', 'priorities', 'capacities', 'studentIds', 'schoolIds', 'supervisors', 'needs'],
      MarketError,
      'the lists',
    );
    return Market.build(lists, null);
  }

  /** For algorithms: as `fromLists`, where the `slots` are known already. They are not checked. */
  static fromSlots(lists: SupervisedLists, slots: Int32Array): Market {
    return Market.build(lists, null, slots);
  }

  private static build(lists: SupervisedLists, lottery: Lottery | null, knownSlots?: Int32Array): Market {
    const preferences = checkedLists(lists.preferences, 'preferences');
    const own = checkedLists(lists.priorities, 'priorities');
    const supervised = lists.supervisors && supervisedLists(lists, lists.supervisors);
    const priorities = supervised?.priorities ?? own;
    const students = new Names(
      'student',
      preferences.start.length - 1,
      lists.studentIds,
      lists.numericIds?.students,
    );
    const schools = new Names(
      'school',
      priorities.start.length - 1,
      lists.schoolIds,
      lists.numericIds?.schools,
    );
    if (lists.capacities.length !== schools.count) {
      throw new MarketError(`there are ${lists.capacities.length} capacities for ${schools.count} schools`);
    }
    const capacities = Float64Array.from(lists.capacities, (seats, school) =>
      checkedCapacity(seats, school, schools),
    );
    const slots = knownSlots ?? crossReference(preferences, priorities, students, schools);
    const supervisors = supervised && {
      ...(lists.supervisors as Supervisors),
      positions: supervised.positions,
    };
    const choice = supervisors && supervisedChoice<Market>(supervisors, supervisors.positions);
    const shared = { preferences, priorities, slots, students, schools, lottery, supervisors, choice };
    return new Market(shared, capacities, new Uint8Array(students.count)).withNeeds(lists.needs);
  }

  get studentIds(): readonly string[] {
    const { students, rows } = this.shared;
    return rows
      ? (rows.ids ??= Array.from(rows.seats.owners, (student) => students.ids[student]))
      : students.ids;
  }

  get schoolIds(): readonly string[] {
    return this.shared.schools.ids;
  }

  /** What `fromLists` takes, for building a market that is much like this one. */
  get lists(): Required<MarketLists> & SupervisedLists {
    const { preferences, priorities, capacities, studentIds, schoolIds, supervisors } = this;
    if (this.shared.rows) {
      const {
        given,
        seats: { start },
      } = this.shared.rows;
      return {
        ...given.lists,
        capacities,
        needs: start.subarray(1).map((end, student) => end - start[student]),
      };
    }
    const [students, schools] = [this.shared.students.isNumeric, this.shared.schools.isNumeric];
    return {
      preferences,
      priorities,
      capacities,
      studentIds,
      schoolIds,
      supervisors,
      ...((students || schools) && { numericIds: { students, schools } }),
    };
  }

  /** Names the student of an index for any call that takes one, even where a number would be read as an id. */
  studentAt(index: number): Agent {
    return this.shared.students.isNumeric ? this.studentIds[index] : index;
  }

  /** The same for a school. */
  schoolAt(index: number): Agent {
    return this.shared.schools.agentAt(index);
  }

  /** @throws MarketError if there is no such student. */
  studentIndex(student: Agent): number {
    const { students } = this.shared;
    if (!this.seats) return students.indexOf(student);
    return typeof student === 'number' && !students.isNumeric
      ? students.checked(student, this.studentCount)
      : this.seats.start[students.indexOf(student)];
  }

  /** The indices of the student's rows. Without several seats there is one. */
  rowsOf(student: Agent): number[] {
    const [row, { seats }] = [this.studentIndex(student), this];
    if (!seats) return [row];
    const [first, end] = seats.start.subarray(seats.owners[row]);
    return Array.from({ length: end - first }, (_, seat) => first + seat);
  }

  /** @throws MarketError if there is no such school. */
  schoolIndex(school: Agent): number {
    return this.shared.schools.indexOf(school);
  }

  /** The entry for the school in the student's list, or -1. */
  entryOf(student: Agent, school: Agent): number {
    const { start, items } = this.preferences;
    const [owner, wanted] = [this.studentIndex(student), this.schoolIndex(school)];
    for (let entry = start[owner]; entry < start[owner + 1]; entry++)
      if (items[entry] === wanted) return entry;
    return UNPLACED;
  }

  /** `entryOf` for many pairs of indices at once, in one pass over the lists. */
  entriesOf(students: Int32Array, schools: Int32Array): Int32Array {
    if (students.length !== schools.length)
      throw new MarketError('there must be one school for each student');
    for (let pair = 0; pair < students.length; pair++) {
      this.shared.students.checked(students[pair], this.studentCount);
      this.shared.schools.checked(schools[pair]);
    }
    return findEntries(this.preferences, this.schoolCount, students, schools);
  }

  /** Whether the entry's school lists the student back. */
  isAcceptable(entry: number): boolean {
    return this.slots[entry] !== NOT_LISTED;
  }

  /** The student's rank of one of their entries, from 1. The rank of -1, no school, is the list's length + 1. */
  studentRank(student: number, entry: number): number {
    const { start, ranks } = this.preferences;
    if (entry < 0) return start[student + 1] - start[student] + 1;
    return ranks ? ranks[entry] : entry - start[student] + 1;
  }

  /** The school's rank of the entry's student, from 1. If it does not list them, its list's length + 1. */
  schoolRank(entry: number): number {
    const { start, ranks } = this.priorities;
    const school = this.preferences.items[entry];
    const slot = this.slots[entry];
    if (slot === NOT_LISTED) {
      const supervisor = this.supervisors?.of[school] ?? -1;
      const theirs = this.supervisors?.priorities.start;
      return (
        1 +
        (theirs && supervisor >= 0
          ? theirs[supervisor + 1] - theirs[supervisor]
          : start[school + 1] - start[school])
      );
    }
    return ranks ? ranks[slot] : slot - start[school] + 1;
  }

  /**
   * This market with only the entries that have 1 in the mask. The others are as if their school did not list
   * the student. It shares the lists, so indices and ranks stay.
   */
  restrictedTo(mask: ArrayLike<number>): Market {
    if (mask?.length !== this.slots.length)
      throw new MarketError(`the mask must have a 0 or 1 for each of ${this.slots.length} entries`);
    const slots = this.slots.slice();
    for (let entry = 0; entry < slots.length; entry++) if (!mask[entry]) slots[entry] = NOT_LISTED;
    return this.withSlots(this.priorities, slots);
  }

  /**
   * For algorithms: this market with its schools' lists in another order, and the `slots` to match. They are not checked.
   * @throws MarketError if there are supervisors, whose order is their own.
   */
  withSlots(priorities: RankedLists, slots: Int32Array): Market {
    if (this.supervisors && priorities !== this.priorities)
      throw new MarketError("the lists of supervisors' schools cannot be reordered", {
        code: 'rules-conflict',
      });
    const marketWith = (choice?: Choice): Market =>
      new Market({ ...this.shared, priorities, slots, choice }, this.capacities, this.absent);
    return marketWith(this.choice?.reordered?.(marketWith()) ?? this.choice);
  }

  /** This market with schools that choose in another way, as `@smcut/admissions` makes for reserved seats. */
  withChoice(choice: Choice): Market {
    if (this.choice)
      throw new MarketError(`${choice.name} cannot be combined with ${this.choice.name}`, {
        code: 'rules-conflict',
      });
    return new Market({ ...this.shared, choice }, this.capacities, this.absent);
  }

  /** This market with a row for each seat that a student needs. If none needs more than one, it is returned as it is. */
  withNeeds(needs?: ArrayLike<number>): Market {
    const seats = needs && seatsOf(needs, this.preferences, this.shared.students);
    if (!seats || seats.owners.length === this.studentCount) return this;
    const { shared } = this.withChoice(seatsChoice(seats));
    const absent = Uint8Array.from(seats.owners, (student) => this.absent[student]);
    return new Market(
      { ...shared, ...inRows(this, seats), rows: { seats, given: this } },
      this.capacities,
      absent,
    );
  }

  /** This market with some agents away or other capacities. It shares the lists, so indices and ranks stay. */
  subMarket(changes: MarketChanges): Market {
    refuseNearMisses(changes, CHANGE_FIELDS, MarketError, 'the changes');
    const { absentStudents = [], absentSchools = [], capacities: changed = [] } = changes;
    requireList(absentStudents, 'absentStudents');
    requireList(absentSchools, 'absentSchools');
    const absent = this.absent.slice();
    const capacities = this.capacities.slice();
    for (const { school, capacity } of changed) {
      const index = this.schoolIndex(school);
      capacities[index] = checkedCapacity(capacity, index, this.shared.schools);
    }
    for (let i = 0; i < absentStudents.length; i++)
      for (const row of this.rowsOf(absentStudents[i])) absent[row] = 1;
    for (let i = 0; i < absentSchools.length; i++) capacities[this.schoolIndex(absentSchools[i])] = 0;
    return new Market(this.shared, capacities, absent);
  }
}
