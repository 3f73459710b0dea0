/** The libraries name an option between backticks, as `scores` or `decimal: point`. Each app has its own words. */
import { formatNote, InputError, type Note } from '@smcut/io';
import { CodedError } from '@smcut/lattice';

/** An app's words for an option, such as a flag or a control's label. Undefined if it has none. */
export type Wording = (option: string, value?: string) => string | undefined;

/** Users' text is between double quotes, and is matched first so that nothing inside it is taken for an option. */
const QUOTED_OR_OPTION = /"(?:[^"\\\n]|\\.)*"|`([a-z][A-Za-z]*)(?:: ([^`\n]+))?`/g;

/** Puts the options that a message names into an app's words. All else stays as it is. */
export function reword(message: string, wording: Wording): string {
  return message.replace(
    QUOTED_OR_OPTION,
    (span, option?: string, value?: string) => (option && wording(option, value)) ?? span,
  );
}

/** A note as one line, in an app's words. The name of its file is left alone. */
export const rewordNote = (note: Note, wording: Wording): string =>
  formatNote({ ...note, message: reword(note.message, wording) });

const isInputError = (error: unknown): error is InputError => CodedError.is(error) && 'problems' in error;

/** The message of whatever was thrown, in an app's words. */
export function rewordError(error: unknown, wording: Wording): string {
  if (!isInputError(error)) return reword(error instanceof Error ? error.message : String(error), wording);
  const rest = error.message.slice(error.problems.map(formatNote).join('\n').length);
  return error.problems.map((note) => rewordNote(note, wording)).join('\n') + rest;
}
