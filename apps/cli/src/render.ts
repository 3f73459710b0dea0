import { type Problem, writeCsv, writeWorkbook } from '@smcut/io';
import { posetDot, type Result, tablesOf } from '@smcut/jobs';

export const DATA_FORMATS = ['csv', 'xlsx', 'json'];
export const REPORT_FORMATS = [...DATA_FORMATS, 'html'];

/** The graph in a result, as text, if it was asked for. */
export function graphOf(result: Result): string | null {
  if (result.kind === 'lattice') return result.poset ? posetDot(result.poset) : null;
  return result.kind === 'check' ? (result.digraph ?? null) : null;
}

const BATCH_ITEMS = 10_000;

/** A result's JSON, with long lists in batches, as the whole may be too long for one string. */
export function* jsonPieces(result: Result): Generator<string> {
  let pending = '{';
  for (const [key, value] of Object.entries(result) as [string, unknown][]) {
    if (value === undefined) continue;
    pending += `${pending === '{' ? '' : ','}"${key}":`;
    if (!Array.isArray(value) || value.length <= BATCH_ITEMS) {
      pending += JSON.stringify(value);
      continue;
    }
    for (let first = 0; first < value.length; first += BATCH_ITEMS) {
      const items = JSON.stringify(value.slice(first, first + BATCH_ITEMS)).slice(1, -1);
      yield `${first === 0 ? `${pending}[` : ','}${items}`;
    }
    pending = ']';
  }
  yield `${pending}}\n`;
}

/** The contents of a file in this format, or null if the result has nothing for one. */
export async function render(
  result: Result,
  format: string,
  problem?: Problem,
  title?: string,
): Promise<string | Uint8Array | null> {
  if (format === 'json') return Buffer.concat(Array.from(jsonPieces(result), (piece) => Buffer.from(piece)));
  if (result.kind === 'infeasible') return null;
  switch (format) {
    case 'csv':
      return writeCsv(tablesOf(result, problem)[0]);
    case 'xlsx':
      return writeWorkbook(tablesOf(result, problem));
    case 'html':
      return (await import('@smcut/jobs/report')).renderReport(result, { title });
    case 'svg':
      return result.kind === 'experiment'
        ? (await import('@smcut/jobs/report')).experimentChart(result)
        : null;
    default:
      return graphOf(result);
  }
}
