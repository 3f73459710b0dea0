import type Papa from 'papaparse';
import { limits } from '../limits.js';
import type { Reporter } from '../notes.js';
import { plainRows } from './bytes/cells.js';
import { checkSize, type Decoding, openLazily, openText } from './text.js';
import type { ReadAhead } from './bytes/ahead.js';
import type { RowSource } from '../infer/table.js';

/**
 * Text that a spreadsheet would take for a formula. It is written after an apostrophe, which reading
 * removes. Leading apostrophes count too, so that the two steps undo each other.
 */
export const FORMULA = /^'*[=+\-@\t\r]/;

/** On equal evidence the first wins: commas also occur in names and numbers. */
const SEPARATORS = ['\t', ';', ',', '|'];

type Parse = (
  text: string,
  isPartial: boolean,
) => Pick<Papa.ParseResult<string[]>, 'data' | 'errors'> & { rest: string };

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

/** Cells between spaces. One in quotes or brackets may have spaces in it. */
const parseSpaced: Parse = (text, isPartial) => {
  const lines = text.split('\n');
  const rest = isPartial ? (lines.pop() ?? '') : '';
  const data = lines.map((line) =>
    (line.match(/"[^"]*"|\([^()]*\)|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1')),
  );
  return { data, errors: [], rest };
};

/** `ana: north, south`, as an owner and a list. */
const parseLabelled: Parse = (text, isPartial) => {
  const lines = text.split('\n');
  const rest = isPartial ? (lines.pop() ?? '') : '';
  return { data: lines.map((line) => /^([^:]*):(.*)/.exec(line)?.slice(1) ?? [line]), errors: [], rest };
};

/** Whether every line opens with an owner of its own and a colon. */
function isLabelled(sample: string): boolean {
  const lines = sample
    .split('\n')
    .slice(0, 100)
    .filter((line) => line.trim());
  const owners = lines.map((line) => /^([^,;|\t":]+):( |$)/.exec(line)?.[1]);
  return lines.length > 1 && !owners.includes(undefined) && new Set(owners).size === lines.length;
}

const OWN_PARSERS: Partial<Record<string, Parse>> = { ' ': parseSpaced, ':': parseLabelled };

/** A row this long that is nearly all separators is no table. */
const MOST_SEPARATORS = 2_000_000;

/** Whether a quoted cell holds lines with as many separators as a row has, as when two ditto marks pair up. */
function swallowsRows(cells: string[], separator: string): boolean {
  return cells.some(
    (cell) =>
      cell.includes('\n') &&
      cell
        .split('\n')
        .slice(1)
        .some((line) => line.split(separator).length >= Math.max(2, cells.length)),
  );
}

/** The separator that splits the most rows of `sample` cleanly. */
function detectSeparator(papa: typeof Papa, sample: string, allowsSpaces: boolean): string {
  const declared = /^"?sep=([\t;,|])/i.exec(sample);
  if (declared) return declared[1];
  if (allowsSpaces && isLabelled(sample)) return ':';
  const scores = SEPARATORS.map((separator) => {
    const { data, errors } = parserFor(papa, separator)(sample, false);
    const faults = errors.filter(({ code }) => code === 'InvalidQuotes').length;
    return data.filter((cells) => cells.length > 1).length - faults;
  });
  const best = Math.max(...scores);
  if (best > 0) return SEPARATORS[scores.indexOf(best)];
  return allowsSpaces && /\S +\S/.test(sample) ? ' ' : ',';
}

function restoreFormulas(cells: string[]): void {
  cells.forEach((cell, i) => {
    if (cell[0] === "'" && FORMULA.test(cell)) cells[i] = cell.slice(1);
  });
}

/** Opens separated values, in any encoding and with any separator. Spaces are the last resort, as a lone column of names has them too. */
export async function openCsv(
  file: Uint8Array | (ReadAhead & { load(): Uint8Array }),
  decoding: Decoding,
  reporter: Reporter,
  allowsSpaces = false,
): Promise<RowSource> {
  const ahead = 'head' in file ? file : undefined;
  const load = (): Uint8Array => ('head' in file ? file.load() : file);
  if (!ahead) checkSize(load(), limits.fileBytes, reporter);
  const { default: papa } = await import('papaparse');
  const chunks = ahead ? openLazily(ahead.head, load) : await openText(load(), decoding, reporter);
  const [sample] = chunks;
  const separator = detectSeparator(papa, sample.slice(0, 1 << 14), allowsSpaces);
  const parse = OWN_PARSERS[separator] ?? parserFor(papa, separator);
  const doubted = new Set<number>();

  const cellsOf = (row: string): string[] => {
    const [cells = []] = parse(row, false).data;
    restoreFormulas(cells);
    return cells;
  };
  const raw =
    chunks.encoding === 'utf-8' && !OWN_PARSERS[separator]
      ? { load, separator: separator.charCodeAt(0), scanned: ahead?.scanned, cellsOf }
      : undefined;
  const scan: RowSource['scan'] = (visit) => {
    let number = 0;
    let pending = '';
    /** Visits the whole rows of `pending`, and tells whether to stop. */
    const flush = (isPartial: boolean): boolean => {
      const mayHaveFormulas = pending.includes("'");
      const hasQuotes = pending.includes('"');
      const { data, errors, rest } = parse(pending, isPartial);
      pending = rest;
      const faultyRow = errors[0]?.row ?? -1;
      for (let i = 0; i < data.length; i++) {
        number++;
        if (i === faultyRow) reporter.at(`row ${number}`).fail('a quote is not closed, or has text after it');
        if (hasQuotes && !doubted.has(number) && swallowsRows(data[i], separator)) {
          doubted.add(number);
          reporter
            .at(`row ${number}`)
            .warn('a quoted cell holds what look like rows; if its quotes are ditto marks, remove them');
        }
        if (mayHaveFormulas) restoreFormulas(data[i]);
        if (visit(data[i], number)) return true;
      }
      return false;
    };
    // Waiting for an unfinished row to double keeps a very long one from being parsed over and over.
    let [enough, separators] = [0, 0];
    for (const chunk of (raw && !ahead && plainRows(load(), raw.separator, restoreFormulas)) || chunks) {
      if (typeof chunk !== 'string') {
        if (visit(chunk, ++number)) return;
        continue;
      }
      pending += chunk;
      separators =
        chunk.includes('\n') || chunk.replaceAll(separator, '').length > chunk.length / 10
          ? 0
          : separators + chunk.length;
      if (separators > MOST_SEPARATORS)
        reporter.at(`row ${number + 1}`).fail('the row has millions of empty cells');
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
  return { name: reporter.file ?? '', pointIsDecimal: separator === ';' ? 'unknown' : 'usually', scan, raw };
}
