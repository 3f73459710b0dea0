import { decodeText, formatOf, type NamedBytes } from '@smcut/io';
import { delimitedGrid } from './delimited.js';
import type { Grid } from './grid.js';
import { sheetGrid } from './sheet.js';

/** Undefined unless the file is CSV or .xlsx. */
export async function gridOf(
  file: NamedBytes,
  encoding: string | undefined,
  pickSheet: (titles: string[]) => number,
): Promise<Grid | undefined> {
  if (String.fromCharCode(...file.bytes.subarray(0, 4)) === 'PK\x03\x04') {
    try {
      return sheetGrid(file.bytes, pickSheet);
    } catch {
      // The reader has better words for a damaged workbook.
      return undefined;
    }
  }
  if (['xlsx', 'json', 'yaml'].includes(formatOf(file.name) ?? '')) return undefined;
  return delimitedGrid((await decodeText(file, { encoding })).text);
}
