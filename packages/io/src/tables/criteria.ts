/** The columns that tell of a student, in whichever table they stand: tier, score, rank, lottery, groups and family. */
import type { Criterion } from '@smcut/admissions';
import type { Draft } from '../draft.js';
import { fold } from '../ids.js';
import { quote } from '../notes.js';
import { isNumeric } from '../numbers.js';
import type { CriteriaDraft } from '../rules.js';
import { criterionIn, fit, meansBlank, ordinalIn } from '../vocabulary.js';
import type { Columns } from './columns.js';
import { share } from './header.js';
import { membersIn } from './siblings.js';

const ROLES = { tier: 'tier', score: 'merit score', rank: 'merit rank', lottery: 'lottery' } as const;

/** A tier may be written `Tier 2`. */
export const tierIn = (cell: string): number | undefined =>
  /^\p{L}{1,10} ?\d+$/u.test(cell) ? ordinalIn(cell) : undefined;

/** The free columns whose header names this criterion, and whose cells can be one. */
export function columnsFor(columns: Columns, name: Criterion, among = columns.free()): number[] {
  const isNumber = (cell: string): boolean =>
    isNumeric(cell) || (name === 'tier' && tierIn(cell) !== undefined);
  return among.filter((column) => {
    const values = columns.values(column).filter((cell) => !meansBlank(cell));
    return (
      criterionIn(columns.names[column] ?? '') === ROLES[name] &&
      (values.length === 0 || share(values, isNumber) > 0.5)
    );
  });
}

export class CriteriaColumns {
  private readonly numbers: [Criterion, column: number][] = [];
  private readonly groups: number[];
  private readonly family: number;
  private readonly siblings: number[];
  /** By folded name, and by student. Siblings are resolved in the end, as they may come in later rows. */
  private readonly families = new Map<string, Set<string>>();
  private readonly named = new Map<string, Set<string>>();

  /** Claims, of the free columns `among`, those for these criteria, for groups, and for families if no table has them. */
  constructor(
    private readonly columns: Columns,
    private readonly draft: Draft,
    wanted: readonly Criterion[] = ['tier', 'score', 'rank', 'lottery'],
    among = columns.free(),
  ) {
    for (const name of wanted) {
      const [column, rival] =
        columns.columnsWith(ROLES[name]).length > 0
          ? columns.columnsWith(ROLES[name])
          : columnsFor(columns, name, among);
      // Beside priorities, such numbers order nobody, and doubt about them need not stop the reading.
      if (rival !== undefined && (name === 'lottery' || !draft.has.priorities))
        columns.failBetween(column, rival, ROLES[name]);
      if (column !== undefined && rival === undefined)
        this.numbers.push([name, columns.claim(column, ROLES[name])]);
    }
    const claimWhere = (
      role: 'group' | 'family' | 'sibling',
      test: (header: string, column: number) => boolean,
    ): number[] => {
      const free = new Set(columns.free());
      for (const column of among)
        if (free.has(column) && test((columns.names[column] ?? '').replace(/\s*\d+$/, ''), column))
          columns.claim(column, role);
      return columns.columnsWith(role);
    };
    const takesKin = !draft.has.siblings && wanted.includes('rank');
    this.groups = claimWhere('group', (header) => fit(header, 'group') < Infinity);
    [this.family = -1] = claimWhere(
      'family',
      (header) => takesKin && /^(family|household)[ _-]?(id|code|number|no)?$/i.test(header),
    );
    this.siblings = columns.columnsWith('sibling');
  }

  get isEmpty(): boolean {
    return this.numbers.length + this.groups.length + this.siblings.length === 0 && this.family < 0;
  }

  /** Reads one row. `row` is that of `target`, or -1 for none. */
  read(cells: readonly string[], student: string, target: CriteriaDraft, row: number): void {
    const { table } = this.columns;
    const { reporter } = table;
    const isFilled = (column: number): boolean => Boolean(cells[column]) && !meansBlank(cells[column]);
    for (const [name, column] of row < 0 ? [] : this.numbers) {
      if (!isFilled(column)) continue;
      const number =
        table.number(cells[column], column) ?? (name === 'tier' ? tierIn(cells[column]) : undefined);
      if (number === undefined)
        reporter.error(`the ${ROLES[name]} must be a number, not ${quote(cells[column])}`);
      else if (!target.set(name, row, number))
        reporter.error(`student ${quote(student)} has two values of ${ROLES[name]}`);
    }
    const groups = this.groups.filter(isFilled).flatMap((column) => this.groupsIn(cells[column], column));
    if (groups.length > 0 && row >= 0)
      target.join(row, this.draft.rules.groupNames.spellAll(groups, reporter));
    const add = (sets: Map<string, Set<string>>, key: string, value: string): unknown =>
      sets.set(key, (sets.get(key) ?? new Set<string>()).add(value));
    if (isFilled(this.family)) add(this.families, fold(cells[this.family]), student);
    for (const column of this.siblings.filter(isFilled)) add(this.named, student, cells[column]);
  }

  /** A numbered column holds one group. Any other may list several, or say yes or no to the group in its header. */
  private groupsIn(cell: string, column: number): string[] {
    const header = this.columns.names[column] ?? '';
    if (/^group \d+$/.test(header)) return [cell];
    if (fit(header, 'group') === Infinity && /^(y(es)?|true|x|1)$/i.test(cell)) return [header];
    if (fit(header, 'group') === Infinity && /^(no?|false|0)$/i.test(cell)) return [];
    return cell
      .split(/[;,|\n]/)
      .map((part) => part.trim())
      .filter(Boolean);
  }

  /** Call it once all students are known. */
  addSiblings(): void {
    const { draft } = this;
    const reporter = this.columns.table.reporter.at();
    for (const members of this.families.values()) draft.addSiblings([...members], reporter);
    // Siblings name each other, and are one group for all that.
    const groups = new Map<string, string[]>();
    for (const [student, cells] of this.named) {
      const group = [student, ...[...cells].flatMap((cell) => membersIn(cell, draft.students))];
      groups.set(group.map(fold).sort().join('\n'), group);
    }
    for (const group of groups.values()) draft.addSiblings(group, reporter);
  }
}
