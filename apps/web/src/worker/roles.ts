/** The roles of columns, as a file to read a later export with. */
import { type ColumnMapping, type Mapping, type TableMapping, withoutSamples } from '@smcut/io';
import type { Data, Upload } from '../work.js';
import { layoutOf, readOnce } from './read.js';

const isUsed = ({ role }: ColumnMapping): boolean => role !== 'ignored';

/**
 * Only the columns that the user set aside are saved as not used. Others that had no use this time, such as
 * a timestamp or an e-mail address, are needed once a form is sent twice.
 */
export async function mappingFile(data: Data): Promise<Blob> {
  const found = withoutSamples((await readOnce(data)).mapping).tables;
  const setAside = data.corrections.flatMap(({ table, columns = [] }) =>
    columns.every(isUsed) ? [] : { table, columns: columns.filter((column) => !isUsed(column)) },
  );
  const tables = [
    ...found.map((entry) => ({ ...entry, columns: entry.columns?.filter(isUsed) })),
    ...setAside,
  ];
  return new Blob([`${JSON.stringify({ tables }, null, 2)}\n`]);
}

/** The controls change a table's place, shape and columns one by one, so each gets an entry of its own. */
function split(entry: TableMapping): TableMapping[] {
  const { table, layout, headerRow, columns, ...place } = entry;
  if (table === undefined || table === 'ignored') return [entry];
  return [place, { layout, headerRow }, { columns }]
    .filter((part) => Object.values(part).some((value) => value !== undefined))
    .map((part) => ({ table, ...part }));
}

async function entriesIn({ name, contents }: Upload): Promise<TableMapping[]> {
  try {
    const { tables } = JSON.parse(await contents.text()) as Mapping;
    return tables.map((entry) => ({ ...entry, columns: entry.columns?.map((each) => ({ ...each })) }));
  } catch (cause) {
    throw new Error(`${name} does not hold the roles of columns, as this page or the command saves them.`, {
      cause,
    });
  }
}

export async function holdsRoles({ name, contents }: Upload): Promise<boolean> {
  return /\.json$/i.test(name) && /^\s*\{\s*"tables"\s*:/.test(await contents.slice(0, 100).text());
}

/**
 * A saved mapping as corrections. Its values are checked when the data are read. A record of a whole reading
 * calls every idle column ignored, which is kept only where the column would otherwise be used.
 */
export async function rolesIn(file: Upload, data: Data): Promise<TableMapping[]> {
  const entries = await entriesIn(file);
  const keeping = (isKept: (column: ColumnMapping, entry: TableMapping) => boolean): TableMapping[] =>
    entries.flatMap((entry) =>
      split({
        ...entry,
        columns: entry.columns?.filter((each) => !entry.file || isUsed(each) || isKept(each, entry)),
      }),
    );
  const seen = await layoutOf({
    ...data,
    settings: { ...data.settings, latest: false },
    corrections: keeping(() => false),
  });
  return keeping(({ header, column }, { table }) => {
    const found = seen
      .find((entry) => entry.table === table)
      ?.columns?.find((each) => (header ? each.header === header : each.column === column));
    return !found || (isUsed(found) && found.role !== 'timestamp');
  });
}
