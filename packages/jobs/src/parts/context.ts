import type { Problem } from '@smcut/io';
import { reword, type Wording } from '../wording.js';

export interface DocumentOptions {
  /** The one that was solved. With it, the sheet of a matching also gives each student's rank. */
  readonly problem?: Problem;
  /** For advice that names an option. @defaultValue the library's name for it, between backticks */
  readonly wording?: Wording;
  /** False names no student: of a result with a matching, only totals, rules and schools are kept. @defaultValue true */
  readonly names?: boolean;
}

/** Advice that names options, in the app's words. */
export const advice = (text: string, { wording }: DocumentOptions): string =>
  wording ? reword(text, wording) : text;
