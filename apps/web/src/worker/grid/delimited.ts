/** The cells of CSV text, with their places in it, so that some can be changed and all else stay as it is. */
import type { Cell, Grid } from './grid.js';

const SEPARATORS = ['\t', ';', ',', '|'];

/** The one that parts the first lines most often, outside quotes. */
function separatorOf(text: string): string {
  const head = text
    .slice(0, 20_000)
    .replace(/"[^"]*"/g, '')
    .split(/[\r\n]+/, 20);
  const counts = SEPARATORS.map((each) => head.filter((line) => line.includes(each)).length);
  return SEPARATORS[counts.indexOf(Math.max(...counts))];
}

export function delimitedGrid(text: string, separator = separatorOf(text)): Grid {
  const pattern = new RegExp(
    `( *"(?:[^"]|"")*" *|[^${separator}\\r\\n]*)([${separator}]|\\r\\n?|\\n|$)`,
    'g',
  );
  const cells: (Cell & { start: number; end: number })[] = [];
  let [row, column] = [1, 1];
  for (const { 1: raw, 2: after, index: start } of text.matchAll(pattern)) {
    const inner = /^ *"([^]*)" *$/.exec(raw)?.[1].replaceAll('""', '"') ?? raw;
    if (raw !== '') cells.push({ row, column, text: inner.trim(), start, end: start + raw.length });
    [row, column] = after === separator ? [row, column + 1] : [row + 1, 1];
  }
  return {
    cells,
    rewritten(change) {
      // The mark says that it is Unicode now, whatever it was.
      const parts = ['\ufeff'];
      let copied = 0;
      for (const cell of cells) {
        const next = change(cell);
        if (next === cell.text) continue;
        parts.push(text.slice(copied, cell.start), `"${next.replaceAll('"', '""')}"`);
        copied = cell.end;
      }
      return new TextEncoder().encode(parts.join('') + text.slice(copied));
    },
  };
}
