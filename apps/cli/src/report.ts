// What the flags say of a report.
import type { Problem } from '@smcut/io';
import type { ReportOptions } from '@smcut/report/html';
import type { OfficeFlags } from './flags.js';

function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** A report without a title has no date unless asked, so that the same run gives the same file. */
export const reportOptionsOf = ({ title, date }: OfficeFlags): ReportOptions => ({
  heading: title,
  date: date ?? (title === undefined ? undefined : today()),
});

/** Notes quote what the files hold, and of that only a school's id is sure not to name a student. */
export function withoutNames(notes: readonly string[], problem?: Problem): string[] {
  const schools = new Set(problem?.lists.schoolIds.map((id) => JSON.stringify(id)));
  return notes.map((note) =>
    note.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => (schools.has(quoted) ? quoted : '"…"')),
  );
}
