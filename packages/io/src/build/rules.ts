/** An office's rules while they are being read. */
import type { Criteria, Criterion, Reserve, ReserveRule } from '@smcut/admissions';
import { groupBy, type Lists, type RankedLists } from '@smcut/lattice';
import { fold, IdIndex, suggestion } from './ids.js';
import { quote, type Reporter } from '../notes.js';

export const criteria: readonly Criterion[] = ['tier', 'score', 'rank', 'lottery'];
export const reserveRules: readonly ReserveRule[] = ['minimum', 'over-and-above'];

const NO_GROUPS: readonly string[] = [];

/** Numbers and groups for rows that are students, or applications. A row may have none. */
export class CriteriaDraft {
  readonly numbers: Partial<Record<Criterion, number[]>> = {};
  groups?: (readonly string[] | undefined)[];

  /** Returns false if the row has another number already. */
  set(name: Criterion, row: number, value: number): boolean {
    const column = (this.numbers[name] ??= []);
    while (column.length <= row) column.push(NaN);
    if (!Number.isNaN(column[row])) return column[row] === value;
    column[row] = value;
    return true;
  }

  join(row: number, groups: readonly string[]): void {
    const column = (this.groups ??= []);
    while (column.length <= row) column.push(undefined);
    const earlier = column[row];
    column[row] = earlier ? [...new Set([...earlier, ...groups])] : groups;
  }
}

/** Spells each group as it first was, and shares one array among all who are in the same groups. */
class GroupNames {
  private readonly spellings = new Map<string, string>();
  private readonly shared = new Map<string, readonly string[]>();

  spell(group: string, reporter: Reporter): string {
    const first = this.spellings.get(fold(group)) ?? group;
    this.spellings.set(fold(group), first);
    if (first !== group) reporter.info('loose group', () => `read ${quote(group)} as group ${quote(first)}`);
    return first;
  }

  spellAll(groups: readonly string[], reporter: Reporter): readonly string[] {
    const key = groups.join('\n');
    const known = this.shared.get(key) ?? [...new Set(groups.map((group) => this.spell(group, reporter)))];
    this.shared.set(key, known);
    return known;
  }
}

export class RulesDraft {
  readonly students = new CriteriaDraft();
  /** Row `i` is for `applicants[i]` at `appliedTo[i]`. */
  readonly applications = new CriteriaDraft();
  readonly applicants: number[] = [];
  readonly appliedTo: number[] = [];
  readonly groupNames = new GroupNames();
  readonly reserves: Reserve[] = [];
  reserveRule?: ReserveRule;
  /** Whether the tiers came with the priorities, which are then in their order already. */
  tiersAreListed = false;
  readonly supervisors = new IdIndex('supervisor');
  readonly supervisorCapacities: (number | undefined)[] = [];
  /** By school, with gaps. */
  readonly supervisorOf: number[] = [];
  /** Of the supervisors who have a list. */
  supervisorLists?: { readonly lists: RankedLists; readonly given: Set<number> };
  private readonly reserved: Map<string, number>[] = [];

  addApplication(student: number, school: number): number {
    this.applicants.push(student);
    return this.appliedTo.push(school) - 1;
  }

  addReserve(school: number, name: string, seats: number, capacity: number, reporter: Reporter): void {
    const group = this.groupNames.spell(name, reporter);
    const own = (this.reserved[school] ??= new Map<string, number>());
    if (group === '') return reporter.error('the reserve has no group');
    if (own.has(group)) return reporter.error(`the school has two reserves for ${quote(group)}`);
    const total = [...own.set(group, seats).values()].reduce((sum, each) => sum + each);
    if (total > capacity) reporter.error(`the school reserves ${total} seats, but has only ${capacity}`);
    this.reserves.push({ school, group, seats });
  }

  setReserveRule(text: string, reporter: Reporter): void {
    this.reserveRule = reserveRules.find((rule) => rule === text.trim().toLowerCase().replace(/[ _]/g, '-'));
    if (!this.reserveRule)
      reporter.error(
        `reserveRule must be "minimum" or "over-and-above", not ${quote(text)}${suggestion(text, reserveRules)}`,
      );
  }

  /** The supervisor of this name or nearly so, who is added if there is none. */
  supervisorNamed(id: string, reporter: Reporter): number {
    return this.supervisors[this.supervisors.has(id) ? 'resolve' : 'define'](id, reporter);
  }

  setSupervisorCapacity(supervisor: number, capacity: number, reporter: Reporter): void {
    const earlier = this.supervisorCapacities[supervisor] ?? capacity;
    if (earlier !== capacity)
      reporter.error(
        `supervisor ${quote(this.supervisors.ids[supervisor])} has two capacities, ${earlier} and ${capacity}`,
      );
    this.supervisorCapacities[supervisor] = capacity;
  }
}

type Columns = { -readonly [Name in keyof Criteria]: Criteria[Name] };

/** For each row of applications, its entry, or -1 if the student did not apply there. */
function entriesOf(
  { applicants, appliedTo }: RulesDraft,
  { start, items }: Lists,
  schoolCount: number,
): Int32Array {
  const rows = groupBy(start.length - 1, applicants);
  const entries = new Int32Array(applicants.length);
  const entryAt = new Int32Array(schoolCount).fill(-1);
  for (let student = 0; applicants.length > 0 && student + 1 < start.length; student++) {
    for (let entry = start[student]; entry < start[student + 1]; entry++) entryAt[items[entry]] = entry;
    for (let i = rows.start[student]; i < rows.start[student + 1]; i++) {
      const entry = entryAt[appliedTo[rows.items[i]]];
      entries[rows.items[i]] = entry >= start[student] ? entry : -1;
    }
  }
  return entries;
}

/** Each student's value, if all their entries have the same. */
function perStudent<T>({ start }: Lists, byEntry: ArrayLike<T>, none: T): T[] | null {
  const values: T[] = [];
  for (let student = 0; student + 1 < start.length; student++) {
    values.push(start[student] < start[student + 1] ? byEntry[start[student]] : none);
    for (let entry = start[student] + 1; entry < start[student + 1]; entry++)
      if (!Object.is(byEntry[entry], values[student])) return null;
  }
  return values;
}

/** The criteria as columns. What is the same in all of each student's applications becomes the student's own. */
export function criteriaOf(
  draft: RulesDraft,
  preferences: Lists,
  ids: { studentIds: readonly string[]; schoolIds: readonly string[] },
  reporter: Reporter,
): { students: Criteria; applications?: Criteria } {
  const { studentIds, schoolIds } = ids;
  const [students, applications]: Columns[] = [{}, {}];
  const entries = entriesOf(draft, preferences, schoolIds.length);
  const pair = (row: number): string =>
    `${quote(studentIds[draft.applicants[row]])} at ${quote(schoolIds[draft.appliedTo[row]])}`;
  const unlisted = entries.indexOf(-1);
  if (unlisted >= 0)
    reporter.info(
      `some numbers or groups are for a school that the student does not list, such as ${pair(unlisted)}`,
    );
  for (const name of criteria) {
    const [own, applied] = [draft.students.numbers[name], draft.applications.numbers[name]];
    if (own) students[name] = Float64Array.from(studentIds, (_, student) => own[student] ?? NaN);
    if (!applied) continue;
    const byEntry = new Float64Array(preferences.items.length).fill(NaN);
    applied.forEach((value, row) => {
      if (entries[row] < 0 || Number.isNaN(value)) return;
      const earlier = byEntry[entries[row]];
      if (earlier !== value && !Number.isNaN(earlier))
        reporter.error(`${pair(row)} has two values of ${name}, ${earlier} and ${value}`);
      byEntry[entries[row]] = value;
    });
    const shared = own ? null : perStudent(preferences, byEntry, NaN);
    if (shared) students[name] = Float64Array.from(shared);
    else applications[name] = byEntry;
  }
  const [own, applied] = [draft.students.groups, draft.applications.groups];
  if (own) students.groups = studentIds.map((_, student) => own[student] ?? NO_GROUPS);
  if (applied) {
    const byEntry = new Array<readonly string[]>(preferences.items.length).fill(NO_GROUPS);
    applied.forEach((groups, row) => {
      const earlier = byEntry[entries[row]];
      if (groups && earlier)
        byEntry[entries[row]] =
          earlier.length > 0 ? draft.groupNames.spellAll([...earlier, ...groups], reporter) : groups;
    });
    const shared = own ? null : perStudent(preferences, byEntry, NO_GROUPS);
    if (shared) students.groups = shared;
    else applications.groups = byEntry;
  }
  return Object.keys(applications).length > 0 ? { students, applications } : { students };
}
