/** The schools that students chose, beside those that have seats. */
import { findId, type Problem, readProblem, type TableMapping } from '@smcut/io';
import type { Data } from '../work.js';
import { bytesOf } from './read.js';

export interface SchoolSeats {
  readonly school: string;
  readonly applicants: number;
  /** Missing if no table has this school. */
  readonly seats?: number;
}

const NOBODY = {
  name: 'preferences.csv',
  bytes: new TextEncoder().encode('student,choice 1,choice 2\nnobody,,\n'),
};

/** Only the table of schools, whatever is wrong with the others. */
export async function schoolsAlone(data: Data, { file, sheet }: TableMapping): Promise<Problem | undefined> {
  const upload = data.files.find(({ name }) => name === file);
  if (!upload) return undefined;
  const { seats, decimal, encoding } = data.settings;
  const tables = data.corrections.filter((entry) => entry.table === 'schools' && entry.file === undefined);
  const reading = await readProblem(
    { schools: await bytesOf(upload), preferences: NOBODY },
    { seats, decimal, encoding, mapping: { tables }, sheet: sheet ? { schools: sheet } : {} },
  ).catch(() => undefined);
  return reading?.problem;
}

function indexIn(problem: Problem | undefined, school: string): number | undefined {
  try {
    return problem && findId(problem, 'school', school);
  } catch {
    return undefined;
  }
}

export function seatsBeside(chosen?: Problem, known?: Problem): SchoolSeats[] {
  const rows: { school: string; applicants: number; seats?: number }[] =
    known?.lists.schoolIds.map((school, index) => ({
      school,
      applicants: 0,
      seats: known.lists.capacities[index],
    })) ?? [];
  const rowOf = (chosen?.lists.schoolIds ?? []).map(
    (school, index) =>
      (chosen === known ? index : indexIn(known, school)) ?? rows.push({ school, applicants: 0 }) - 1,
  );
  for (const school of chosen?.lists.preferences.items ?? []) rows[rowOf[school]].applicants++;
  return rows;
}
