import type { Problem } from '@smcut/io';
import type { Wording } from '../wording.js';

export interface DocumentOptions {
  /** The one that was solved. With it, the sheet of a matching also gives each student's rank. */
  readonly problem?: Problem;
  /** For advice that names an option. @defaultValue the library's name for it, between backticks */
  readonly wording?: Wording;
  /** False names no student: of a result with a matching, only totals, rules and schools are kept. @defaultValue true */
  readonly names?: boolean;
}
