import { writeCsv, writeWorkbook } from '@smcut/io';
import type { Result } from '@smcut/jobs';
import { type Document, formatSummary, type Section, sheetsOf, summaryOf } from '@smcut/report';
import type { ReportOptions } from '@smcut/report/html';
import { jsonPieces } from './json.js';
import type { Timings } from './timings.js';

export const DATA_FORMATS = ['csv', 'xlsx', 'json'];
export const REPORT_FORMATS = [...DATA_FORMATS, 'html'];

/** A market of this many students fits on the screen. */
const MOST_SEATS_SHOWN = 20;

interface TextOptions {
  /** Show the seats, or how to get them. */
  readonly seats: boolean;
  readonly timings?: Timings;
}

function seatsSection(result: Result): Section | null {
  if (result.kind === 'explanations')
    return { title: 'For a row for every student, add --out letters.csv or --json.', rows: [], more: 0 };
  if (!('standing' in result) || result.market.students === 0) return null;
  if (result.market.students > MOST_SEATS_SHOWN)
    return { title: "For every student's seat, add --out seats.csv or --json.", rows: [], more: 0 };
  const rows = result.matching.map((row) => [
    row.student,
    ...('period' in row ? [String(row.period)] : []),
    row.school ?? 'no seat',
  ]);
  return {
    title: 'Seats',
    columns: ['Student', ...(result.market.periods ? ['Period'] : []), 'School'],
    rows,
    more: 0,
  };
}

/** A result for a person at a terminal. */
export function textOf(result: Result, document: Document, { seats, timings }: TextOptions): string {
  const { headline, facts, sections } = summaryOf(document);
  const clock = timings?.toString();
  const last = seats && seatsSection(result);
  return formatSummary({
    headline,
    facts: clock ? [...facts, ['Time', clock]] : facts,
    sections: last ? [...sections, last] : sections,
  });
}

/** For each format that only one command writes, its contents, or nothing if this answer has none. */
export type OwnFormats = Partial<Record<string, () => string | null | undefined | Promise<string>>>;

/** The contents of a file in this format, or null if the result has nothing for one. */
export async function render(
  result: Result,
  document: Document,
  format: string,
  { own, ...report }: ReportOptions & { readonly own: OwnFormats },
): Promise<string | Uint8Array | null> {
  if (format === 'json') return Buffer.concat(Array.from(jsonPieces(result), (piece) => Buffer.from(piece)));
  if (result.kind === 'infeasible') return null;
  switch (format) {
    case 'csv':
      return writeCsv(sheetsOf(document)[0]);
    case 'xlsx':
      return writeWorkbook(sheetsOf(document));
    case 'html':
      return (await import('@smcut/report/html')).renderReport(document, {
        ...report,
        source: `smcut ${result.kind}`,
      });
    default:
      return (await own[format]?.()) ?? null;
  }
}
