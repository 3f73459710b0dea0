/** Words about a result, for any medium. All of it is plain text, and may hold users' ids. */
export interface Summary {
  readonly headline: string;
  readonly facts: readonly Fact[];
  readonly sections: readonly Section[];
}

export type Fact = readonly [label: string, text: string];

export interface Section {
  readonly title: string;
  readonly columns?: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many further rows were left out. */
  readonly more: number;
}

/** The first few of the items, as rows. */
export function section<Item>(
  title: string,
  columns: readonly string[] | undefined,
  items: readonly Item[],
  rowOf: (item: Item, index: number) => string[],
  most = 10,
): Section {
  const shown = items.length <= most + 2 ? items : items.slice(0, most);
  return { title, columns, rows: shown.map(rowOf), more: items.length - shown.length };
}

/** Leaves out the facts that do not apply and the sections that are empty. */
export function summary(
  headline: string,
  facts: readonly (Fact | false | null | undefined)[],
  sections: readonly (Section | false | null | undefined)[] = [],
): Summary {
  return {
    headline,
    facts: facts.flatMap((fact) => (fact ? [fact] : [])),
    sections: sections.flatMap((part) => (part && part.rows.length > 0 ? [part] : [])),
  };
}

// Not Intl, which takes longer to load than a small market takes to solve.
const grouped = (text: string): string =>
  text.replace(/\d{4,}/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));

/** With thousands marked, and at most four decimals unless the number is tiny. */
export function figure(value: number): string {
  if (value !== 0 && (Math.abs(value) < 0.01 || Math.abs(value) >= 1e15))
    return String(Number(value.toPrecision(3)));
  const [whole, decimals] = String(Number(value.toFixed(4))).split('.');
  return decimals ? `${grouped(whole)}.${decimals}` : grouped(whole);
}

/** With thousands marked, and two decimals. */
export const fixed = (value: number): string => grouped(value.toFixed(2));

/** A count in decimal, which may have thousands of digits. */
export function bigFigure(digits: string): string {
  return digits.length <= 15
    ? grouped(digits)
    : `${digits[0]}.${digits.slice(1, 3)} × 10^${digits.length - 1}`;
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${figure(count)} ${count === 1 ? one : many}`;

export function ordinal(rank: number): string {
  const ending = Math.floor(rank / 10) % 10 === 1 ? undefined : ['th', 'st', 'nd', 'rd'][rank % 10];
  return `${figure(rank)}${ending ?? 'th'}`;
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export function listed(items: readonly string[], most = 6): string {
  const rest = items.length - most;
  return rest > 1 ? `${items.slice(0, most).join(', ')} and ${figure(rest)} more` : items.join(', ');
}

/** Spells out what a terminal would obey: control characters, and those that reorder text. */
export function printable(text: string): string {
  return text.replace(
    /[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const NUMERIC = /^([+-]?\d[\d,.e+-]*%?( ± [\d,.e-]+)?)?$/;

function aligned(table: readonly (readonly string[])[], headerRows = 0): string[] {
  const rows = table.map((row) => row.map(printable));
  const layout = (rows[0] ?? []).map((_, column) => ({
    width: rows.reduce((width, row) => Math.max(width, row[column].length), 0),
    numeric: headerRows > 0 && rows.every((row, index) => index < headerRows || NUMERIC.test(row[column])),
  }));
  const padded = (cell: string, column: number): string =>
    layout[column].numeric ? cell.padStart(layout[column].width) : cell.padEnd(layout[column].width);
  return rows.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd());
}

/** A summary as lines of text that are safe to print on a terminal. */
export function formatSummary({ headline, facts, sections }: Summary): string {
  const blocks = sections.map(({ title, columns, rows, more }) => [
    printable(title),
    ...(columns ? aligned([columns, ...rows], 1) : aligned(rows)),
    ...(more > 0 ? [`  … and ${figure(more)} more`] : []),
  ]);
  return [[printable(headline)], aligned(facts), ...blocks]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
