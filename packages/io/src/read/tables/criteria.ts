/** The columns that tell of a student, in whichever table they stand: tier, score, rank, lottery, groups and family. */
import type { Criterion } from '@smcut/admissions';
import type { Draft } from '../../build/draft.js';
import { fold, isSpreadsheetError } from '../../build/ids.js';
import type { CriteriaDraft } from '../../build/rules.js';
import { isNumeric } from '../../decode/numbers.js';
import type { Columns } from '../../infer/columns.js';
import { share } from '../../infer/header.js';
import { tickIn } from '../../infer/languages.js';
import type { Table } from '../../infer/table.js';
import { criterionIn, fit, meansBlank, names, ordinalIn, wordsOf } from '../../infer/vocabulary.js';
import { quote } from '../../notes.js';
import { Families } from './families.js';
import { membersIn } from './siblings.js';

const ROLES = { tier: 'tier', score: 'merit score', rank: 'merit rank', lottery: 'lottery' } as const;

const answerIn = (cell: string): boolean | undefined =>
  /^[01]([.,]0+)?$/.test(cell) ? cell[0] === '1' : tickIn(cell);
const isAnswer = (cell: string): boolean => answerIn(cell) !== undefined;

/** A tier may be written `Tier 2`. */
export const tierIn = (cell: string): number | undefined =>
  /^\p{L}{1,10} ?\d+$/u.test(cell) ? ordinalIn(cell) : undefined;

function holdsNumbers(columns: Columns, name: Criterion, column: number): boolean {
  const values = columns.values(column).filter((cell) => !meansBlank(cell));
  const isNumber = (cell: string): boolean =>
    isNumeric(cell) || (name === 'tier' && tierIn(cell) !== undefined);
  return values.length === 0 || share(values, isNumber) > 0.5;
}

/** The free columns whose header names this criterion, and whose cells can be one. */
export const columnsFor = (columns: Columns, name: Criterion, among = columns.free()): number[] =>
  among.filter(
    (column) =>
      criterionIn(columns.names[column] ?? '') === ROLES[name] && holdsNumbers(columns, name, column),
  );

/** Numbers in one row of a table, for a student or for one application. */
export class NumberColumns {
  readonly numbers: [Criterion, column: number][] = [];

  constructor(private readonly table: Table) {}

  /** `row` is that of `target`. */
  read(cells: readonly string[], student: string, target: CriteriaDraft, row: number): void {
    const { table } = this;
    for (const [name, column] of this.numbers) {
      const cell = cells[column];
      if (!cell || meansBlank(cell)) continue;
      const number = table.number(cell, column) ?? (name === 'tier' ? tierIn(cell) : undefined);
      if (number === undefined)
        table.reporter.error(`the ${ROLES[name]} must be a number, not ${quote(cell)}`);
      else if (!target.set(name, row, number))
        table.reporter.error(`student ${quote(student)} has two values of ${ROLES[name]}`);
    }
  }
}

/**
 * By the column of a choice, the numbers that hold for it alone: `Tier 2` or `Choice 2 lottery` beside `Choice 2`.
 * It takes two choices with the same kind of number. Their columns are left unclaimed until `claim` is called.
 */
export function numbersOfChoices(
  columns: Columns,
  choices: readonly number[],
): { byChoice: Map<number, NumberColumns>; taken: Set<number>; claim(): void } {
  const header = (column: number): string => columns.names[column] ?? '';
  const byChoice = new Map<number, NumberColumns>();
  const roles = new Map<number, (typeof ROLES)[Criterion]>();
  for (const name of ['tier', 'score', 'lottery'] as const) {
    const own = [...columns.free(), ...columns.columnsWith(ROLES[name])].filter(
      (column) =>
        criterionIn(header(column).replace(/\d+(st|nd|rd|th)?|choice|_/gi, ' ')) === ROLES[name] &&
        holdsNumbers(columns, name, column),
    );
    const pairs = choices.flatMap((choice) => {
      const [column, rival] = own.filter(
        (each) => ordinalIn(header(each)) === (ordinalIn(header(choice)) ?? NaN),
      );
      // `Score 1` and `Score 2` that stand together, apart from the choices, are two tests.
      const isBeside =
        name !== 'score' ||
        (Math.abs(column - choice) <= 3 &&
          own.length === choices.length &&
          !own.includes(column + 1) &&
          !own.includes(column - 1));
      return column !== undefined && rival === undefined && isBeside ? [[choice, column]] : [];
    });
    for (const [choice, column] of pairs.length > 1 ? pairs : []) {
      const numbers = byChoice.get(choice) ?? new NumberColumns(columns.table);
      byChoice.set(choice, numbers);
      numbers.numbers.push([name, column]);
      roles.set(column, ROLES[name]);
      columns.release(column);
    }
  }
  return {
    byChoice,
    taken: new Set(roles.keys()),
    claim: () => roles.forEach((role, column) => columns.claim(column, role)),
  };
}

export class CriteriaColumns {
  private readonly own: NumberColumns;
  private readonly groups: number[];
  private readonly family: number;
  private readonly siblings: number[];
  private readonly needs: number;
  /** The groups that have seats, by their words. */
  private readonly reserved: ReadonlyMap<string, string>;
  /** For each column whose header is itself a group, that group. */
  private readonly groupInHeader = new Map<number, string>();
  /** Those of them that only their answers made a group, so that nothing else may stand there. */
  private readonly asked = new Set<number>();
  /** Siblings are resolved in the end, as they may come in later rows. */
  private readonly families = new Families();
  private readonly named = new Map<string, Set<string>>();

  /** Claims, of the free columns `among`, those for these criteria, for groups, and for families if no table has them. */
  constructor(
    private readonly columns: Columns,
    private readonly draft: Draft,
    wanted: readonly Criterion[] = ['tier', 'score', 'rank', 'lottery'],
    among = columns.free(),
  ) {
    this.own = new NumberColumns(columns.table);
    for (const name of wanted) {
      const [column, rival] =
        columns.columnsWith(ROLES[name]).length > 0
          ? columns.columnsWith(ROLES[name])
          : columnsFor(columns, name, among);
      // Beside priorities, such numbers order nobody, and doubt about them need not stop the reading.
      if (rival !== undefined && (name === 'lottery' || !draft.has.priorities))
        columns.failBetween(column, rival, ROLES[name]);
      if (column !== undefined && rival === undefined)
        this.own.numbers.push([name, columns.claim(column, ROLES[name])]);
    }
    const claimWhere = (
      role: 'group' | 'family' | 'sibling' | 'needs',
      test: (header: string, column: number) => boolean,
    ): number[] => {
      const free = new Set(columns.free());
      for (const column of among)
        if (free.has(column) && test((columns.names[column] ?? '').replace(/\s*\d+$/, ''), column))
          columns.claim(column, role);
      return columns.columnsWith(role);
    };
    // Special needs are written in words, or as 0 and 1.
    [this.needs = -1] = claimWhere(
      'needs',
      (header, column) =>
        wanted.includes('rank') &&
        /^(needs|(seats|places|courses|electives) (needed|wanted))$/.test(wordsOf(header).join(' ')) &&
        share(columns.values(column), isNumeric) > 0.5 &&
        !columns.everyCell(column, (cell) => !(Number(cell) > 1)),
    );
    const takesKin = !draft.has.siblings && wanted.includes('rank');
    const reserved = new Map(draft.rules.reserves.map(({ group }) => [wordsOf(group).join(), group]));
    this.reserved = reserved;
    const filled = (column: number): string[] => columns.values(column).filter((cell) => !meansBlank(cell));
    this.groups = claimWhere('group', (header, column) => {
      if (fit(header, 'group') < Infinity) return true;
      const values = filled(column);
      const isAsked =
        this.isReserved(columns.names[column] ?? '') &&
        (values.length === 0 || values.some(isAnswer)) &&
        !values.some((cell) => isNumeric(cell) && !isAnswer(cell));
      if (isAsked) this.asked.add(column);
      return isAsked;
    });
    // Under any header, the one column that names the groups with seats is theirs.
    const naming = (column: number): boolean =>
      columns
        .values(column)
        .some((cell) => !isNumeric(cell) && this.isReserved(cell) && !draft.schools.has(cell)) &&
      !columns.values(column).every(isAnswer);
    const holders = columns.free().filter((column) => among.includes(column) && naming(column));
    if (
      this.groups.length === 0 &&
      holders.length === 1 &&
      wanted.includes('rank') &&
      !draft.options.attributes?.length
    ) {
      columns.noteReading(`${columns.label(holders[0])} as the group`);
      this.groups.push(columns.claim(holders[0], 'group'));
    }
    for (const column of this.groups) {
      const header = columns.names[column] ?? '';
      // Among zones, N is a name.
      const values = filled(column);
      const areNames =
        !this.asked.has(column) &&
        (values.some((cell) => this.isReserved(cell) && isAnswer(cell)) ||
          (!values.some((cell) => cell.length > 1 && tickIn(cell) && !/^s[iíì]$/i.test(cell)) &&
            !values.every(isAnswer) &&
            !this.isReserved(header)));
      if (fit(header, 'group') === Infinity && !areNames)
        this.groupInHeader.set(column, reserved.get(wordsOf(header).join()) ?? header);
    }
    [this.family = -1] = claimWhere(
      'family',
      (header) => takesKin && /^(family|household)[ _-]?(id|code|number|no)?$/i.test(header),
    );
    const [student] = [...columns.columnsWith('student'), ...columns.columnsWith('first name')];
    const namesOthers = (column: number): boolean => {
      const students = new Set(columns.values(student).map(fold));
      return columns.values(column).some((cell) => cell.length > 1 && students.has(fold(cell)));
    };
    this.siblings = claimWhere(
      'sibling',
      (header, column) =>
        takesKin && wordsOf(header).some((word) => names(word, 'sibling')) && namesOthers(column),
    );
  }

  /** `NA` is no blank where seats are reserved for it. */
  private isReserved(cell: string): boolean {
    return this.reserved.has(wordsOf(cell).join());
  }

  get isEmpty(): boolean {
    return (
      this.own.numbers.length + this.groups.length + this.siblings.length === 0 &&
      this.family < 0 &&
      this.needs < 0
    );
  }

  /** Reads one row. `row` is that of `target`, or -1 for none. */
  read(cells: readonly string[], student: string, target: CriteriaDraft, row: number): void {
    const { reporter } = this.columns.table;
    const isFilled = (column: number): boolean => Boolean(cells[column]) && !meansBlank(cells[column]);
    if (row >= 0) this.own.read(cells, student, target, row);
    if (target === this.draft.rules.students) this.readNeeds(cells, row);
    const groups = this.groups
      .filter((column) => isFilled(column) || (cells[column] && this.isReserved(cells[column])))
      .flatMap((column) => this.groupsIn(cells[column], column));
    if (groups.length > 0 && row >= 0)
      target.join(row, this.draft.rules.groupNames.spellAll(groups, reporter));
    const add = (sets: Map<string, Set<string>>, key: string, value: string): unknown =>
      sets.set(key, (sets.get(key) ?? new Set<string>()).add(value));
    if (isFilled(this.family)) this.families.add(cells[this.family], student);
    for (const column of this.siblings.filter(isFilled)) add(this.named, student, cells[column]);
  }

  readNeeds(cells: readonly string[], student: number): void {
    const { table } = this.columns;
    const cell = cells[this.needs];
    if (cell && !meansBlank(cell))
      this.draft.setNeeds(
        student,
        table.number(cell, this.needs),
        `${quote(cell)}; if ${this.columns.label(this.needs)} counts no seats, ignore it with \`columns\``,
        table.reporter,
      );
  }

  /** A numbered column holds one group. Any other may list several, or say yes or no to the group in its header. */
  private groupsIn(cell: string, column: number): string[] {
    const header = this.columns.names[column] ?? '';
    if (/^group \d+$/.test(header)) return [cell];
    const group = this.groupInHeader.get(column);
    if (group !== undefined && isAnswer(cell)) return answerIn(cell) ? [group] : [];
    if (isSpreadsheetError(cell) || this.asked.has(column))
      this.columns.table.reporter.error(
        `${this.columns.label(column)} has ${quote(cell)}; write ${this.asked.has(column) ? 'yes or no' : 'a group'}, or leave it blank`,
      );
    return cell
      .split(/[;,|\n]/)
      .map((part) => part.trim())
      .filter(Boolean);
  }

  /** Call it once all students are known. */
  addSiblings(): void {
    const { draft } = this;
    const reporter = this.columns.table.reporter.at();
    this.families.addTo(draft, reporter);
    // Siblings name each other, and are one group for all that.
    const groups = new Map<string, string[]>();
    for (const [student, cells] of this.named) {
      const group = [student, ...[...cells].flatMap((cell) => membersIn(cell, draft.students))];
      groups.set(group.map(fold).sort().join('\n'), group);
    }
    for (const group of groups.values()) draft.addSiblings(group, reporter);
  }
}
