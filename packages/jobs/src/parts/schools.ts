/** Each school's seats, cut-offs, roster and waiting list. */
import type { Mark, Queue } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import {
  type Block,
  type Blocks,
  type Column,
  counted,
  type Fact,
  field,
  figure,
  listed,
  section,
  type Table,
  table,
} from '@smcut/report';
import type { Assignment, SchoolOutcome } from '../outcomes/assignment.js';
import { type Applicant, applicantsOf } from './applicants.js';
import type { DocumentOptions } from './context.js';
import { credentialColumns, credentialWords, hasMerits, policyWords } from './credentials.js';

/** A report holds this many lines of rosters, and as many of waiting lists. */
const MOST_LINES = 60_000;
/** With more students, a report's rosters start folded. */
const MOST_UNFOLDED = 300;

/** A whole school, or one kind of its seats. */
interface SeatsRow extends Queue {
  readonly school: string;
  readonly kind: 'all' | 'open' | 'reserved';
  readonly reserve: string | null;
}

interface Line extends Applicant {
  /** From 1, in the school's order. */
  readonly place: number;
  /** On a roster, the reserve whose seat is held. On a waiting list, the place in the queue for each reserve. */
  readonly reserve: string | null;
  /** What a mechanism put them ahead by. */
  readonly advantage: string | null;
}

/** Of fewer students than this, a report without names tells nothing. */
export const FEWEST_UNNAMED = 5;

const sum = <Item>(items: readonly Item[], count: (item: Item) => number): number =>
  items.reduce((total, item) => total + count(item), 0);

const emptySeats = ({ seats, filled }: Queue): number => Math.max(0, seats - filled);

/** An exact distance would point to a house. */
const blurred = (marks: readonly Mark[]): Mark[] =>
  marks.map((mark) => (mark.unit && mark.value ? { ...mark, value: Math.ceil(10 * mark.value) / 10 } : mark));

export function waitingFact({ schools }: Assignment): Fact | undefined {
  if (!schools) return undefined;
  const queues = schools.filter(({ waiting }) => waiting.length > 0);
  const entries = counted(
    sum(queues, ({ waiting }) => waiting.length),
    'name',
  );
  const waiting = queues.length > 0 ? `${entries} on ${counted(queues.length, 'list')}` : 'nobody';
  return ['Waiting', `${waiting}; ${counted(sum(schools, emptySeats), 'seat')} empty`];
}

/** Reserved seats that their group did not fill count as open, so a school's rows add up. */
function seatsRows({ reserves, lastOpen = null, ...whole }: SchoolOutcome): SeatsRow[] {
  const all: SeatsRow = { ...whole, kind: 'all', reserve: null };
  if (!reserves) return [all];
  const held = sum(reserves, ({ filled }) => filled);
  return [
    all,
    ...reserves.map(({ group, ...queue }): SeatsRow => ({
      ...all,
      ...queue,
      kind: 'reserved',
      reserve: group,
    })),
    { ...all, kind: 'open', seats: whole.seats - held, filled: whole.filled - held, lastAdmitted: lastOpen },
  ];
}

export class SchoolTables {
  private readonly applicant: ReturnType<typeof applicantsOf>;
  private readonly names: boolean;
  private readonly hasReserves: boolean;
  private advantages?: Map<string, string>;
  private readonly made: Partial<Record<'admitted' | 'waiting', Line[][]>> = {};

  constructor(
    private readonly schools: readonly SchoolOutcome[],
    private readonly result: Assignment & { readonly waived?: readonly unknown[]; readonly weak?: boolean },
    { problem, names = true }: DocumentOptions,
  ) {
    this.applicant = applicantsOf(problem);
    this.names = names;
    this.hasReserves = schools.some(({ reserves }) => reserves);
  }

  /** For the summary and the workbook. */
  sheets(): Blocks {
    const { names } = this;
    const queues = table({
      title: 'Waiting lists',
      only: 'summary',
      rows: this.schools.filter(({ waiting }) => waiting.length > 0),
      columns: [field('school', 'School'), { title: 'In order', show: ({ waiting }) => listed(waiting, 4) }],
    });
    return [
      { ...this.seatsTable(), only: 'summary', sheet: 'schools' },
      names && queues,
      names && this.sheet('rosters', 'admitted'),
      names && this.sheet('waiting', 'waiting'),
    ];
  }

  /** For the report. */
  appendix(): Blocks {
    const students = sum(this.schools, ({ filled }) => filled);
    const lead = [
      this.hasReserves &&
        'Reserved seats that their group does not fill are open to all, and are counted among the open seats too.',
      this.result.waived?.length &&
        'Under the waivers, the last admitted is no cut-off: some who wait are ahead of them, and consented to be passed.',
      this.result.weak &&
        'The lottery did not settle every tie, so a place in it is no cut-off: some who wait may have drawn an earlier one.',
    ]
      .filter(Boolean)
      .join(' ');
    const seats = section('Schools', lead, { ...this.seatsTable(), pageRows: MOST_LINES });
    // A line of a roster tells of one child, whom a lottery number, a score or a reserve would identify.
    if (!this.names) return [seats];
    const [rosters, queues] = [
      this.listings('admitted', 'Admitted'),
      this.listings('waiting', 'Waiting list'),
    ];
    const folds = this.schools.map(({ school, seats, filled, waiting }, index): Block => ({
      kind: 'fold',
      title: school,
      note: `${figure(filled)} of ${counted(seats, 'seat')} filled, ${figure(waiting.length)} waiting`,
      open: students <= MOST_UNFOLDED,
      tables: [rosters[index], queues[index]],
    }));
    return [
      seats,
      section(
        'Rosters and waiting lists',
        'Each is in the school’s order. “Choice” is the student’s rank of the school.',
        ...folds,
      ),
    ];
  }

  /** For each school that turned someone away, who came last in each kind of seat, and with what. */
  cutoffs({ lists }: Problem): string[][] {
    const { start, items, ranks } = lists.priorities;
    const placeOn = (school: number, student: string): string => {
      const list = items.subarray(start[school], start[school + 1]);
      const place = list.findIndex((index) => lists.studentIds[index] === student);
      return `no. ${figure(ranks?.[start[school] + place] ?? place + 1)} on its list`;
    };
    return this.schools.map((outcome, index) =>
      seatsRows(outcome).flatMap(({ school, kind, reserve, lastAdmitted, waiting }) => {
        if (lastAdmitted === null || waiting.length === 0 || (kind === 'all' && outcome.reserves)) return [];
        const last = this.applicant(lastAdmitted, school);
        const numbers = [...(hasMerits(last) ? [] : [placeOn(index, lastAdmitted)]), ...this.wordsOf(last)];
        const seats = { all: '', open: 'Open seats: ', reserved: `For ${reserve}: ` }[kind];
        return `${seats}${lastAdmitted} (${numbers.join(', ')})`;
      }),
    );
  }

  /** The first school's waiting list and roster. */
  lists(): Table[] {
    return [this.listings('waiting', 'Waiting list')[0], this.listings('admitted', 'Admitted')[0]];
  }

  private advantageOf({ student, school }: Pick<Applicant, 'student' | 'school'>): string | null {
    this.advantages ??= new Map(
      this.schools.flatMap(
        (each) =>
          each.advantages?.map((own) => [`${each.school}\n${own.student}`, own.reason] as const) ?? [],
      ),
    );
    return this.advantages.get(`${school}\n${student}`) ?? null;
  }

  private wordsOf(last: Applicant): string[] {
    const advantage = this.advantageOf(last);
    const hasNone = !advantage && Boolean(last.marks?.length) && policyWords(last).length === 0;
    return [
      ...(advantage ? [advantage] : hasNone ? ['none of the priorities'] : []),
      ...credentialWords(last),
    ];
  }

  /** Anyone can work out a lottery number from an id, so only the tenth of the draw in which it falls is told. */
  private namelessCutoff({ school, filled, waiting, kind }: SeatsRow, last: Applicant): string {
    if (filled < FEWEST_UNNAMED || (waiting.length === 0 && kind !== 'all')) return '';
    if (last.marks?.length) {
      if (waiting.length === 0) return '';
      if (last.guarantee) return 'a guarantee';
      // What comes after the line that decided is no cut-off, and would only help to tell who the child is.
      const next = this.applicant(waiting[0], school).marks;
      const line = last.marks.findIndex(
        (mark, index) => JSON.stringify(mark) !== JSON.stringify(next?.[index]),
      );
      if (line >= 0)
        return this.wordsOf({
          student: last.student,
          school,
          rank: null,
          marks: blurred(last.marks.slice(0, line + 1)),
        }).join(', ');
    }
    const { lottery, drawn } = last;
    const share = drawn ? drawn.place / drawn.of : lottery === undefined ? NaN : this.shareOfDraw(lottery);
    const marks = last.marks && blurred(last.marks);
    const words = this.wordsOf({ ...last, marks, lottery: undefined, position: undefined });
    return [
      ...words,
      ...(share > 0 ? [`a place in the first ${10 * Math.ceil(10 * share)}% of the lottery`] : []),
    ].join(', ');
  }

  private shareOfDraw(number: number): number {
    const { tickets = [] } = this.result;
    return tickets.filter(({ lottery = Infinity }) => lottery <= number).length / tickets.length;
  }

  private seatsTable(): Table {
    const rows = this.schools.flatMap(seatsRows);
    const lastOf = ({ lastAdmitted, school }: SeatsRow): Applicant | undefined =>
      lastAdmitted === null ? undefined : this.applicant(lastAdmitted, school);
    const cutoffOf = (row: SeatsRow): string => {
      const last = lastOf(row);
      return !last ? '' : this.names ? this.wordsOf(last).join(', ') : this.namelessCutoff(row, last);
    };
    const hasAdvantages = this.schools.some(({ advantages }) => advantages);
    const count = (title: string, value: (row: SeatsRow) => number): Column<SeatsRow> => ({
      title,
      field: title.toLowerCase(),
      numeric: true,
      value,
    });
    const cutoffs = credentialColumns(rows, lastOf, 'last ');
    return table({
      title: 'Schools',
      rows,
      columns: [
        field('school', 'School'),
        this.hasReserves && {
          ...field('kind', 'Kind'),
          show: ({ kind, reserve }) => (reserve === null ? kind : `for ${reserve}`),
        },
        this.hasReserves && field('reserve'),
        count('Seats', ({ seats }) => seats),
        count('Filled', ({ filled }) => filled),
        count('Empty', emptySeats),
        count('Waiting', ({ waiting }) => waiting.length),
        this.names && { ...field('lastAdmitted', 'Last admitted'), field: 'last admitted' },
        (cutoffs.length > 0 || hasAdvantages) && {
          title: this.names ? 'With' : 'The last admitted had',
          show: cutoffOf,
        },
        ...(this.names ? cutoffs.map((column) => ({ ...column, title: undefined })) : []),
        hasAdvantages &&
          this.names && {
            field: 'last ahead by',
            value: ({ lastAdmitted: student, school }) => student && this.advantageOf({ student, school }),
          },
      ],
    });
  }

  private lines(list: 'admitted' | 'waiting'): Line[][] {
    return (this.made[list] ??= this.makeLines(list));
  }

  private makeLines(list: 'admitted' | 'waiting'): Line[][] {
    const held = new Map(this.result.reservedSeats?.map(({ student, group }) => [student, group]));
    return this.schools.map(({ school, reserves = [], [list]: students }) => {
      const queued = new Map<string, string>();
      for (const { group, waiting } of list === 'waiting' ? reserves : []) {
        waiting.forEach((student, index) =>
          queued.set(
            student,
            `${queued.has(student) ? `${queued.get(student)}; ` : ''}${group}: ${index + 1}`,
          ),
        );
      }
      return students.map((student, index) => ({
        ...this.applicant(student, school),
        place: index + 1,
        advantage: this.advantageOf({ student, school }),
        reserve: (list === 'waiting' ? queued : held).get(student) ?? null,
      }));
    });
  }

  private columns(list: 'admitted' | 'waiting', sample: readonly Line[]): Column<Line>[] {
    return [
      field('school'),
      { ...field('place', 'No.'), numeric: true },
      ...(this.names ? [field('student', 'Student')] : []),
      { ...field('rank', 'Choice'), numeric: true },
      ...credentialColumns(sample, (line) => line),
      ...(this.hasReserves ? [field('reserve', list === 'waiting' ? 'No. for a reserve' : 'Reserve')] : []),
      ...(this.schools.some(({ advantages }) => advantages)
        ? [{ ...field('advantage', 'Ahead by'), field: 'ahead by' }]
        : []),
    ];
  }

  /** Its columns depend on its rows, so neither is made for a summary. */
  private sheet(sheet: string, list: 'admitted' | 'waiting'): Table {
    const rows = (): Line[] => this.lines(list).flat();
    const columns = (): Column<Line>[] => this.columns(list, rows());
    return {
      kind: 'table',
      sheet,
      rows,
      get columns() {
        return columns();
      },
    };
  }

  private listings(list: 'admitted' | 'waiting', title: string): Table[] {
    const lines = this.lines(list);
    const isWhole = sum(lines, ({ length }) => length) <= MOST_LINES;
    const pageRows = isWhole ? Infinity : Math.ceil(MOST_LINES / lines.length);
    return lines.map((rows) =>
      table({ title, rows, pageRows, dense: true, sheet: list, columns: this.columns(list, rows) }),
    );
  }
}
