import { columnKey } from '@smcut/admissions';
import { holdsNames, type Mapping, type TableMapping } from '@smcut/io';
import type { Fact } from '@smcut/report';

/** A matrix, or a table with a list in each column, has too many columns of one kind to name. */
const MOST_ALIKE = 12;

function placeOf({ file, sheet }: TableMapping): string {
  return sheet === undefined ? (file ?? '') : `${file}, sheet ${sheet}`;
}

type Telling = NonNullable<Parameters<typeof describeMapping>[1]>;

function columnsOf(
  { columns = [], layout, table }: TableMapping,
  { samples = true, used = [] }: Telling,
): string[] {
  const keys = new Set(used.map(columnKey));
  const isId = ({ role }: (typeof columns)[number]): boolean => role === 'numbers' || layout === 'columns';
  const shown = new Set(columns.filter(isId).slice(0, samples ? MOST_ALIKE : 0));
  const useOf = (header = ''): string => {
    if (keys.has(columnKey(header))) return 'used by name';
    return (table === 'students' || table === 'preferences') && holdsNames(header)
      ? 'kept as the name'
      : 'ignored';
  };
  const lines = columns
    .filter((each) => !isId(each) || shown.has(each))
    .map(({ column, header, role, sample }) => {
      const name = header === undefined ? `column ${column}` : JSON.stringify(header);
      const use = role === 'ignored' ? useOf(header) : role;
      return `${name} → ${use}${samples && sample !== undefined ? `, such as ${JSON.stringify(sample.slice(0, 40))}` : ''}`;
    });
  return lines.length < columns.length ? [...lines, 'and more columns headed by ids'] : lines;
}

/** How the tables were read: a fact for each, followed by one without a label for each of its columns. */
export function mappingFacts({ tables }: Mapping, telling: Telling = {}): Fact[] {
  return tables.flatMap((entry): Fact[] => {
    const { table = 'ignored', layout } = entry;
    const label = table === 'ignored' ? 'Not read' : `${table[0].toUpperCase()}${table.slice(1)} table`;
    return [
      [label, `${placeOf(entry)}${layout ? ` (${layout})` : ''}`],
      ...columnsOf(entry, telling).map((line): Fact => ['', line]),
    ];
  });
}

/**
 * The same as a line for each table. Without `samples` it has no student's data.
 * `used` are the further columns that a policy or an option reads, though they have no role.
 */
export function describeMapping(
  { tables }: Mapping,
  telling: { samples?: boolean; used?: readonly string[] } = {},
): string[] {
  return tables.map((entry) => {
    const [[label, place], ...columns] = mappingFacts({ tables: [entry] }, telling);
    return [`${label}: ${place}`, ...columns.map(([, line]) => line)].join('; ');
  });
}
