import type Papa from 'papaparse';
import { limits } from '../limits.js';
import type { Reporter } from '../notes.js';
import { checkSize, type Decoding, openText } from '../text.js';
import type { RowSource } from './table.js';

/**
 * Text that a spreadsheet would take for a formula. It is written after an apostrophe, which reading
 * removes. Leading apostrophes count too, so that the two steps undo each other.
 */
export const FORMULA = /^'*[=+\-@\t\r]/;

/** On equal evidence the first wins: commas also occur in names and numbers. */
const SEPARATORS = ['\t', ';', ',', '|'];

type Parse = (text: string, isPartial: boolean) => Papa.ParseResult<string[]> & { rest: string };

function parserFor(papa: typeof Papa, delimiter: string): Parse {
  const parser = new papa.Parser({ delimiter, newline: '\n', fastMode: false });
  // The parser sees a quote only at the very start of a cell, so spaces before one have to go.
  const paddedQuote = new RegExp(`(^|[\\n${delimiter}]) *("[^"]*(?:""[^"]*)*"?)`, 'g');
  return (text, isPartial) => {
    const tight = text.includes(' "') ? text.replace(paddedQuote, '$1$2') : text;
    const result = parser.parse(tight, 0, isPartial) as Papa.ParseResult<string[]>;
    return { ...result, rest: tight.slice(result.meta.cursor) };
  };
}

/** The separator that splits the most rows of `sample` cleanly. */
function detectSeparator(papa: typeof Papa, sample: string): string {
  const declared = /^"?sep=([\t;,|])/i.exec(sample);
  if (declared) return declared[1];
  const scores = SEPARATORS.map((separator) => {
    const { data, errors } = parserFor(papa, separator)(sample, false);
    const faults = errors.filter(({ code }) => code === 'InvalidQuotes').length;
    return data.filter((cells) => cells.length > 1).length - faults;
  });
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : ',';
}

function restoreFormulas(cells: string[]): void {
  cells.forEach((cell, i) => {
    if (cell[0] === "'" && FORMULA.test(cell)) cells[i] = cell.slice(1);
  });
}

/** Opens separated values, in any encoding and with any separator. */
export async function openCsv(bytes: Uint8Array, decoding: Decoding, reporter: Reporter): Promise<RowSource> {
  checkSize(bytes, limits.fileBytes, reporter);
  const { default: papa } = await import('papaparse');
  const chunks = await openText(bytes, decoding, reporter);
  const [sample] = chunks;
  const separator = detectSeparator(papa, sample.slice(0, 1 << 14));
  const parse = parserFor(papa, separator);

  const scan: RowSource['scan'] = (visit) => {
    let number = 0;
    let pending = '';
    /** Visits the whole rows of `pending`, and tells whether to stop. */
    const flush = (isPartial: boolean): boolean => {
      const mayHaveFormulas = pending.includes("'");
      const { data, errors, rest } = parse(pending, isPartial);
      pending = rest;
      const faultyRow = errors[0]?.row ?? -1;
      for (let i = 0; i < data.length; i++) {
        number++;
        if (i === faultyRow) reporter.at(`row ${number}`).fail('a quote is not closed, or has text after it');
        if (mayHaveFormulas) restoreFormulas(data[i]);
        if (visit(data[i], number)) return true;
      }
      return false;
    };
    // Waiting for an unfinished row to double keeps a very long one from being parsed over and over.
    let enough = 0;
    for (const chunk of chunks) {
      pending += chunk;
      if (pending.length < enough) continue;
      if (flush(true)) return;
      enough = 2 * pending.length;
      if (pending.length > limits.rowLength) {
        reporter
          .at(`row ${number + 1}`)
          .fail(`over ${limits.rowLength} characters in one row; is a quote not closed?`);
      }
    }
    flush(false);
  };
  return { name: reporter.file ?? '', pointIsDecimal: separator === ';' ? 'unknown' : 'usually', scan };
}
