/** A problem while it is being read, and the rules that hold whichever format it comes from. */
import type { Lists, RankedLists } from '@smcut/lattice';
import { limits } from '../limits.js';
import type { TableRole } from '../mapping.js';
import { type Log, quote, type Reporter } from '../notes.js';
import type { ReadOptions } from '../options.js';
import type { CostTable, CoupleList, PairTable, Period } from '../problem.js';
import { AttributesDraft } from './attributes.js';
import { fold, IdIndex, suggestion } from './ids.js';
import { type ListBuilder, positionsOf } from './lists.js';
import { RulesDraft } from './rules.js';
import { TwoStageDraft } from './stages.js';

/**
 * Each reads one part of a problem into the draft. The first stage of a problem file is a part of its own,
 * so that it stays when a table replaces the scenarios.
 */
export type Parts = Partial<Record<TableRole | 'firstStage', (draft: Draft) => void | Promise<void>>>;

export type ListRole = 'preferences' | 'priorities';

/** The seats of a school, or 0 after an error. `shown` is the value as the file has it. */
export function checkCapacity(seats: number | undefined, shown: string, reporter: Reporter): number {
  if (seats !== undefined && Number.isInteger(seats) && seats >= 0 && seats <= limits.capacity) return seats;
  reporter.error(`the capacity must be a whole number from 0 to ${limits.capacity}, not ${shown}`);
  return 0;
}

export class PairList {
  private readonly students: number[] = [];
  private readonly schools: number[] = [];

  /** Returns false, and adds nothing, if either id was not resolved. */
  add(student: number, school: number): boolean {
    if (student < 0 || school < 0) return false;
    this.students.push(student);
    this.schools.push(school);
    return true;
  }

  toTable(): PairTable {
    return { students: Int32Array.from(this.students), schools: Int32Array.from(this.schools) };
  }
}

export class Draft {
  students: IdIndex = new IdIndex('student');
  schools: IdIndex = new IdIndex('school');
  readonly capacities: number[] = [];
  /** With gaps. */
  readonly minimums: number[] = [];
  /** With gaps. */
  readonly needs: number[] = [];
  couples?: readonly CoupleList[];
  periods?: readonly Period[];
  readonly activities: (string | null)[] = [];
  private readonly activitySpellings = new Map<string, string>();
  readonly lists: Partial<Record<ListRole, RankedLists>> = {};
  /** Where each side's lists came from. */
  readonly origins: Partial<Record<ListRole, string>> = {};
  /** Schools that give no priorities, as opposed to an empty list, and so tie their applicants. */
  readonly unranked = new Set<number>();
  /** Schools that a table of priorities has no row for. They take nobody, unless students' numbers order them. */
  readonly leftOut = new Set<number>();
  readonly siblings: Int32Array[] = [];
  costs: CostTable | null = null;
  choiceNumbers?: Lists;
  readonly forced = new PairList();
  readonly forbidden = new PairList();
  readonly twoStage = new TwoStageDraft();
  readonly rules = new RulesDraft();
  readonly attributes = { students: new AttributesDraft(), schools: new AttributesDraft() };
  private readonly siblingKeys = new Set<string>();

  constructor(
    readonly options: ReadOptions,
    readonly log: Log,
    /** The parts that the input has. */
    readonly has: Parts,
  ) {}

  /** Who owns the lists of a role, and whom they list. */
  sides(role: ListRole): { owners: IdIndex; items: IdIndex } {
    const { students, schools } = this;
    return role === 'preferences'
      ? { owners: students, items: schools }
      : { owners: schools, items: students };
  }

  addSchool(id: string, capacity: number, activity: string | null, reporter: Reporter): void {
    this.schools.define(id, reporter);
    this.capacities.push(this.options.seats ?? capacity);
    this.activities.push(activity && this.spellingOf(activity, reporter));
  }

  /** For the school that was added last. */
  setMinimum(least: number | undefined, shown: string, reporter: Reporter): void {
    const school = this.capacities.length - 1;
    if (least === undefined || !Number.isInteger(least) || least < 0)
      return reporter.error(`the minimum must be a whole number, zero or more, not ${shown}`);
    if (least > this.capacities[school])
      reporter.warn(
        'minimum',
        () =>
          `school ${quote(this.schools.ids[school])} has a minimum of ${least} and fewer seats, so it cannot run`,
      );
    if (least > 0) this.minimums[school] = least;
  }

  setNeeds(student: number, seats: number | undefined, shown: string, reporter: Reporter): void {
    if (seats === undefined || !Number.isInteger(seats) || seats < 1 || seats > limits.needs)
      reporter.error(`a student needs a whole number of seats from 1 to ${limits.needs}, not ${shown}`);
    else if ((this.needs[student] ?? seats) !== seats)
      reporter.error(
        `student ${quote(this.students.ids[student])} needs both ${this.needs[student]} and ${seats} seats`,
      );
    else if (student >= 0) this.needs[student] = seats;
  }

  /** `Music` and `music ` are one activity, spelt as it first was. */
  private spellingOf(activity: string, reporter: Reporter): string {
    const key = fold(activity);
    const first = this.activitySpellings.get(key) ?? activity;
    this.activitySpellings.set(key, first);
    if (first !== activity)
      reporter.info('loose activity', () => `read ${quote(activity)} as activity ${quote(first)}`);
    return first;
  }

  setLists(
    role: ListRole,
    builder: ListBuilder,
    file: string | undefined,
    owners = this.sides(role).owners,
  ): void {
    const { items } = this.sides(role);
    const reporter = this.log.at(file);
    this.origins[role] = file;
    builder.keepsNumbers = role === 'preferences';
    this.lists[role] = builder.build(owners.ids.length, items.ids.length, (owner, item) =>
      reporter.warn('repeat', () => {
        const [who, whom] = [owners.ids[owner], items.ids[item]].map(quote);
        return `${owners.side} ${who} lists ${whom} twice; it keeps its first place`;
      }),
    );
    this.choiceNumbers ??= builder.written;
  }

  /** Drops those who are not in the market, and the group if fewer than two are left. */
  addSiblings(ids: readonly string[], reporter: Reporter): void {
    const members = new Set<number>();
    for (const id of ids) {
      if (this.students.has(id)) members.add(this.students.resolve(id, reporter));
      else {
        const hint = (): string => suggestion(id, this.students.ids);
        reporter.warn('stranger', () => `sibling ${quote(id)} is not in the market and is dropped${hint()}`);
      }
    }
    if (members.size < 2) return;
    const group = Int32Array.from(members);
    const key = group.slice().sort().join();
    if (this.siblingKeys.has(key)) reporter.warn('the same siblings were listed before, and count twice');
    this.siblingKeys.add(key);
    this.siblings.push(group);
  }

  /** Keeps one entry for each pair. Two different costs for a pair are an error. */
  setCosts(pairs: PairList, costs: readonly number[], reporter: Reporter): void {
    const { students, schools } = pairs.toTable();
    const firstEntry = new Int32Array(this.schools.ids.length).fill(-1);
    const repeated = new Uint8Array(costs.length);
    for (const entry of positionsOf(students, this.students.ids.length).items) {
      const first = firstEntry[schools[entry]];
      if (first < 0 || students[first] !== students[entry]) {
        firstEntry[schools[entry]] = entry;
        continue;
      }
      repeated[entry] = 1;
      const pair = `${quote(this.students.ids[students[entry]])} at ${quote(this.schools.ids[schools[entry]])}`;
      if (costs[first] === costs[entry]) reporter.warn('repeat', () => `the cost of ${pair} is given twice`);
      else reporter.error(`${pair} has two costs, ${costs[first]} and ${costs[entry]}`);
    }
    const isFirst = (_: number, entry: number): boolean => !repeated[entry];
    this.costs = {
      students: students.filter(isFirst),
      schools: schools.filter(isFirst),
      costs: Float64Array.from(costs.filter(isFirst)),
    };
  }
}
