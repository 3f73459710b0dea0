import { CodedError } from '@smcut/lattice';
import type { Mapping } from './mapping.js';

/** Something to tell the user about a file. */
export interface Note {
  /** `info`: how the file was read. `warning`: worth checking. `error`: only in an `InputError`. */
  readonly level: 'info' | 'warning' | 'error';
  readonly file?: string;
  /** A row, line or field: `row 4`, `students[2].id`. */
  readonly place?: string;
  readonly message: string;
  /** How often it happened in this file. The place and message are those of the first time. */
  readonly count: number;
  /** The kind of note, for programs. */
  readonly code?: string;
  /** The option that the message advises or blames. The message names it between backticks. */
  readonly option?: string;
}

/** The first option that a message names, outside users' quoted text. */
function optionIn(message: string): string | undefined {
  return /`([a-z][A-Za-z]*)[`:]/.exec(message.replace(/"(?:[^"\\]|\\.)*"/g, ''))?.[1];
}

/** A kind as a code. After a colon it may have users' text, which tells notes apart but is no part of the code. */
const codeOf = (kind: string): string => kind.split(':')[0].toLowerCase().replaceAll(' ', '-');

/** For a note without a kind. Were its code made from its message, rewording that would break programs. */
const GENERAL_CODES = { info: 'remark', warning: 'doubt', error: 'bad-input' };

/** A note as one line: file, place and cause. */
export function formatNote({ file, place, message, count }: Note): string {
  const where = [file, place].filter(Boolean).join(', ');
  return `${where && `${where}: `}${message}${count > 1 ? ` (and ${count - 1} more like it)` : ''}`;
}

const MOST_PROBLEMS = 20;

/** Input that cannot be used. The message has a line for each problem. */
export class InputError extends CodedError {
  override readonly name = 'InputError';
  /** The first twenty problems found. */
  readonly problems: readonly Note[];
  /** From `readProblem`: how far it had come in reading the tables, to be shown and corrected. */
  mapping?: Mapping;

  constructor(problems: readonly Note[] | string, details: { code?: string; option?: string } = {}) {
    const all: readonly Note[] =
      typeof problems === 'string'
        ? [{ level: 'error', message: problems, count: 1, option: optionIn(problems), ...details }]
        : problems;
    const first = all.slice(0, MOST_PROBLEMS);
    const rest = all.length > first.length ? [`Stopped after ${MOST_PROBLEMS} problems.`] : [];
    super([...first.map(formatNote), ...rest].join('\n'), {
      code: all.at(0)?.code,
      option: all.at(0)?.option,
    });
    this.problems = first;
  }
}

/** Text from a file, made short and safe to print. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

type Tally = Omit<Note, 'count'> & { count: number };

/** Collects the notes and problems of one reading, one of each kind for each file. */
export class Log {
  readonly notes: Tally[] = [];
  readonly problems: Tally[] = [];

  /** A reporter for `file`. `locate` is asked for the current place only when there is news. */
  at(file?: string, locate?: () => string | undefined): Reporter {
    return new Reporter(this, file, locate);
  }

  throwProblems(): void {
    if (this.problems.length > 0) throw new InputError(this.problems);
  }
}

/** Reports on one file. Messages that can be frequent are functions, called the first time only. */
export class Reporter {
  private readonly kinds = new Map<string, Tally>();

  constructor(
    private readonly log: Log,
    readonly file?: string,
    private readonly locate?: () => string | undefined,
  ) {}

  info(kind: string, describe?: () => string): void {
    this.add('info', kind, describe);
  }

  warn(kind: string, describe?: () => string): void {
    this.add('warning', kind, describe);
  }

  /** Records a problem and goes on, unless there are too many by now. */
  error(kind: string, describe?: () => string): void {
    this.add('error', kind, describe);
    if (this.log.problems.length > MOST_PROBLEMS) this.log.throwProblems();
  }

  /** Records a problem after which nothing more can be read. */
  fail(message: string): never {
    this.add('error', message);
    throw new InputError(this.log.problems);
  }

  /** A reporter for a fixed place in the same file, or for the file as a whole. */
  at(place?: string): Reporter {
    return this.log.at(this.file, () => place);
  }

  private add(level: Note['level'], kind: string, describe?: () => string): void {
    const earlier = this.kinds.get(kind);
    if (earlier) {
      earlier.count++;
      return;
    }
    const message = describe?.() ?? kind;
    const note: Tally = {
      level,
      file: this.file,
      place: this.locate?.(),
      message,
      count: 1,
      code: describe ? codeOf(kind) : GENERAL_CODES[level],
    };
    const option = optionIn(message);
    if (option !== undefined) Object.assign(note, { option });
    this.kinds.set(kind, note);
    (level === 'error' ? this.log.problems : this.log.notes).push(note);
  }
}

/** The message of whatever a library threw, on one line. */
export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/[\s\p{Cc}]+/gu, ' ').slice(0, 200);
}
