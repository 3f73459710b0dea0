/** The files that the steps give. */
import { InputError, type OutputTable, writeCsv, writeWorkbook } from '@smcut/io';
import { describeMapping, explainAll, tablesOf } from '@smcut/jobs';
import { renderReport } from '@smcut/jobs/report';
import { noteText } from '../advice.js';
import { asControl } from '../controls.js';
import { readingFor } from '../policy.js';
import type { Course } from '../work.js';
import { offersOf, readingOf, subjectOf } from './rounds.js';

export type Download =
  'matching' | 'schools' | 'rosters' | 'waiting' | 'offers' | 'couples' | 'loads' | 'reasons' | 'workbook';

export interface ReportRequest {
  readonly heading?: string;
  readonly date: string;
  readonly names: boolean;
}

export const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

export const csvOf = async (table: OutputTable): Promise<Blob> => blobOf(await writeCsv(table));

export async function download(course: Course, what: Download): Promise<Blob> {
  if (what === 'reasons') return csvOf(tablesOf(await explainAll(...(await subjectOf(course))))[0]);
  const { result, problem } = await offersOf(course);
  const tables = tablesOf(result, problem);
  if (what === 'workbook') return blobOf(await writeWorkbook(tables));
  const table = tables.find(({ name }) => name === what);
  if (!table) throw new InputError('This round has nothing to put in that file.');
  return csvOf(table);
}

/** What is said of the files quotes their contents, so a report without names leaves it out. */
export async function report(course: Course, request: ReportRequest): Promise<Blob> {
  const { result, problem } = await offersOf(course);
  const { mapping, notes } = await readingOf(course);
  const files = request.names && {
    title: course.data.files.map(({ name }) => name).join(', '),
    notes: [
      ...describeMapping(mapping, { used: readingFor(course.policy).attributes }),
      ...notes.map((note) => noteText(note, true)),
    ],
  };
  return new Blob([renderReport(result, { ...request, ...files, problem, wording: asControl })]);
}
