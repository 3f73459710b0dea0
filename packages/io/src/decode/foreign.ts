/** Lists in the forms of other tools, as the rows of a table. */
import { isFields, show } from '../read/document/cursor.js';
import { limits } from '../limits.js';
import { quote, type Reporter } from '../notes.js';
import type { RowSource } from '../infer/table.js';

function sourceOf(reporter: Reporter, rows: () => Iterable<string[]>): RowSource {
  const scan: RowSource['scan'] = (visit) => {
    let number = 0;
    for (const cells of rows()) if (visit(cells, ++number)) return;
  };
  return { name: reporter.file ?? '', pointIsDecimal: 'always', scan };
}

/** An empty list has a row too, or its owner would be lost. */
function listRows(owner: string, ties: readonly (readonly string[])[]): string[][] {
  return ties.length === 0
    ? [[owner, '', '']]
    : ties.flatMap((tie, place) => tie.map((item) => [owner, item, String(place + 1)]));
}

/**
 * PrefLib's orders. Each stands for as many students as its count, who are numbered from 1. An alternative goes by
 * its name, unless `isSchool` knows more of the numbers than of the names.
 */
export function prefLibRows(text: string, reporter: Reporter, isSchool: (id: string) => boolean): RowSource {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, i) => ({ text: line.trim(), number: i + 1 }))
    .filter((line) => line.text);
  // The older form opens with the number of alternatives, a line for each, and a line of totals.
  const preamble = /^\d+$/.test(lines[0].text) ? Number(lines[0].text) + 2 : 0;
  const pattern = preamble > 0 ? /^(\d+),(.*)/ : /^#\s*ALTERNATIVE\sNAME\s(\d+):(.*)/i;
  const named = (preamble > 0 ? lines.slice(1, preamble - 1) : lines)
    .map((line) => pattern.exec(line.text))
    .filter((match) => match !== null);
  const names = new Map(named.map(([, number, name]) => [number, name.trim()]));
  const byName =
    new Set(names.values()).size === names.size &&
    [...names.values()].filter(isSchool).length >= [...names.keys()].filter(isSchool).length;
  const orders = lines
    .slice(preamble)
    .filter((line) => !line.text.startsWith('#'))
    .map((line) => {
      const [, count, order] =
        /^(\d+) *[:,]([\d\s,{}]*)$/.exec(line.text) ??
        reporter.at(`line ${line.number}`).fail('expected a count and an order, as in "2: 1,{2,3}"');
      const ties = (order.match(/\{[^}]*\}|\d+/g) ?? []).map((tie) =>
        (tie.match(/\d+/g) ?? []).map((id) => (byName && names.get(id)) || id),
      );
      return { count: Number(count), ties: ties.filter((tie) => tie.length > 0) };
    });
  const total = orders.reduce((sum, { count }) => sum + count, 0);
  const declared = /^# *NUMBER VOTERS: *(\d+)/im.exec(text)?.[1];
  if (total > limits.students) reporter.fail(`more than the limit of ${limits.students} students`);
  if (declared !== undefined && Number(declared) !== total)
    reporter.fail(`${declared} voters are declared, but the counts add up to ${total}`);
  reporter.info(`read ${orders.length} orders as the lists of ${total} students, numbered from 1`);
  return sourceOf(reporter, function* () {
    yield ['student', 'school', 'rank'];
    let student = 0;
    for (const { count, ties } of orders)
      for (let i = 0; i < count; i++) yield* listRows(String(++student), ties);
  });
}

const KEYED_HEADERS: Readonly<Record<string, string[]>> = {
  preferences: ['student', 'school', 'rank'],
  priorities: ['school', 'student', 'rank'],
  schools: ['school', 'capacity'],
  supervisors: ['supervisor', 'capacity'],
};

/** JSON or YAML with a list, or a capacity, under each id. */
export function keyedRows(root: unknown, wanted: string, reporter: Reporter): RowSource {
  const header = KEYED_HEADERS[wanted];
  const isWhole = isFields(root) && 'students' in root && 'schools' in root;
  if (!header || !isFields(root) || isWhole)
    return reporter.fail(
      `the ${wanted} must be a CSV file or a workbook${header ? ', or JSON that is keyed by id' : ''}`,
    );
  const textOf = (id: string, value: unknown): string =>
    typeof value === 'string' || typeof value === 'number'
      ? String(value)
      : reporter.fail(
          `${quote(id)} has ${show(value)} where ${header.length > 2 ? 'an id' : 'a capacity'} belongs`,
        );
  const rows = Object.entries(root).flatMap(([id, value]) => {
    if (header.length === 2) return [[id, textOf(id, value)]];
    if (!Array.isArray(value)) return reporter.fail(`${quote(id)} has ${show(value)} where a list belongs`);
    return listRows(
      id,
      value.map((entry: unknown) => [entry].flat().map((item) => textOf(id, item))),
    );
  });
  return sourceOf(reporter, () => [header, ...rows].map((cells) => [...cells]));
}
