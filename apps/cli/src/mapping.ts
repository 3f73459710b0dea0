// The flags that say how tables are read, as one mapping.
import {
  type ColumnRole,
  decodeText,
  InputError,
  type Mapping,
  type NamedBytes,
  type TableRole,
  tableRoles,
  type TableMapping,
} from '@smcut/io';
import type { InputFlags } from './flags.js';

/** Splits off a table's name, if the text starts with one and this sign. */
function tableIn(text: string, sign: string): [TableRole | undefined, string] {
  const table = tableRoles.find((role) => text.startsWith(`${role}${sign}`));
  return [table, table ? text.slice(table.length + 1) : text];
}

function columnEntry(text: string): TableMapping {
  const [table, rest] = tableIn(text, ':');
  const at = rest.lastIndexOf('=');
  if (at <= 0) throw new InputError(`--columns needs HEADER=ROLE, such as "Band=tier", not "${text}"`);
  const [header, number] = [rest.slice(0, at), /^#(\d+)=/.exec(rest)?.[1]];
  const role = rest
    .slice(at + 1)
    .trim()
    .toLowerCase()
    .replace('-', ' ') as ColumnRole;
  if (number && !table)
    throw new InputError(`--columns needs a table before a column's number, as in "schools:${rest}"`);
  return { table, columns: [number ? { column: Number(number), role } : { header, role }] };
}

async function savedTables(file: NamedBytes): Promise<Mapping['tables']> {
  const { text } = await decodeText(file);
  try {
    const { tables, mapping } = JSON.parse(text) as Partial<Mapping> & { mapping?: Mapping };
    const found = mapping?.tables ?? tables;
    if (Array.isArray(found)) return found as Mapping['tables'];
  } catch {
    // Told below, as any other file that is no mapping.
  }
  throw new InputError(`${file.name}: this is not a mapping; --save-mapping writes one`);
}

/** Flags correct a saved mapping. */
export async function mappingOf(
  { columns = [], sheet = [] }: InputFlags,
  saved?: NamedBytes,
): Promise<Mapping> {
  const sheets = sheet
    .map((text) => tableIn(text, '='))
    .map(([table = 'preferences', name]): TableMapping => ({ table, sheet: name }));
  return { tables: [...(saved ? await savedTables(saved) : []), ...sheets, ...columns.map(columnEntry)] };
}
