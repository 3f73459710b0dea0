import type { LotteryOptions, ReserveRule } from '@smcut/admissions';
import type { ReadAhead } from './decode/bytes/ahead.js';
import type { ColumnRole, Mapping, TableRole } from './mapping.js';

/** A file in memory. Its name tells its format and is used in messages. */
export interface NamedBytes {
  readonly name: string;
  /**
   * `readProblem` takes the bytes of a table once, when its turn comes, and does not keep them. With a getter
   * that loads the file, a table can be freed once it is read. One whose name says too little is also taken
   * beforehand, to see what it is.
   */
  readonly bytes: Uint8Array;
  /** For a large CSV file, what `readAhead` makes of it, afresh on each call. `bytes` is then seldom needed. */
  readonly ahead?: (known?: Uint8Array) => Promise<ReadAhead | null>;
}

/** The files of a problem. One named for a role replaces that part of `files`, or adds it. */
export interface ProblemInput extends Readonly<Partial<Record<TableRole, NamedBytes>>> {
  /** A problem file, a workbook, or the files of a folder, which are recognised by name and contents. */
  readonly files?: readonly NamedBytes[];
  /** What `lotteryTable` wrote, or a result that carries its lottery. It breaks the ties in place of a draw. */
  readonly lottery?: NamedBytes;
}

/** `long`: a pair a row. `wide`: a list a row. `matrix`: a number for each student and school. `columns`: a list a column. */
export type Layout = 'long' | 'wide' | 'matrix' | 'columns';

/** Messages name an option between backticks. */
export interface ReadOptions extends LotteryOptions {
  /**
   * Numbers are scores: higher is better, and 0 or blank is unacceptable. `true` applies to both sides.
   * A column headed `rank` or `score` is always what it says.
   * @defaultValue false
   */
  readonly scores?: boolean | 'preferences' | 'priorities';
  /** The header of the column of the schools table to group schools by. @defaultValue 'activity' */
  readonly activityColumn?: string;
  /** A label such as `windows-1250`, for files that are not Unicode. @defaultValue detected */
  readonly encoding?: string;
  /** The decimal mark of numbers such as `1,234`. @defaultValue detected */
  readonly decimal?: 'point' | 'comma';
  /** @defaultValue detected */
  readonly preferencesLayout?: Layout;
  /** @defaultValue detected */
  readonly prioritiesLayout?: Layout;
  /** What the rows of a priorities matrix stand for. @defaultValue detected */
  readonly matrixRows?: 'students' | 'schools';
  /** `groups`: `student, sibling…`. `families`: `family, student`. @defaultValue detected */
  readonly siblingsLayout?: 'groups' | 'families';
  /** @defaultValue what the problem says, or 'minimum' */
  readonly reserveRule?: ReserveRule;
  /** Gives every school this many seats, with or without a table of schools. */
  readonly seats?: number;
  /** Any part of how the tables are read. `readProblem` returns the whole of it. @defaultValue detected */
  readonly mapping?: Mapping;
  /** Short for a mapping: the role of the column with each header, in whichever table has it. */
  readonly columns?: Readonly<Record<string, ColumnRole>>;
  /** Short for a mapping: the sheet of each table. */
  readonly sheet?: Readonly<Partial<Record<TableRole, string>>>;
  /** Of a form that was sent more than once, keep the latest. @defaultValue false, and it is refused */
  readonly latest?: boolean;
  /** What follows a school's id in Glasgow text: a capacity, or in a one-to-one market its list. @defaultValue detected */
  readonly glasgow?: 'capacities' | 'one-to-one';
  /** The further columns that will be used, as by a policy. All are kept, but these raise no doubt. */
  readonly attributes?: readonly string[];
  /** Called as the reading of each part begins. */
  readonly onPart?: (part: TableRole) => void;
  /** How many different schools a student may hold, unless the input says for that student. @defaultValue 1 */
  readonly needs?: number;
  /** Whether a policy will order the applicants, so that a lack of priorities needs no note. @defaultValue false */
  readonly isRanked?: boolean;
}
