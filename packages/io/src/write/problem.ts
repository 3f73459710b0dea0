import type { Format } from '../decode/formats.js';
import { criterionIn, fit } from '../infer/vocabulary.js';
import { limits, mebibytes } from '../limits.js';
import { InputError, Log, type Note, quote, type Reporter } from '../notes.js';
import type { NamedBytes } from '../options.js';
import type { Problem } from '../problem.js';
import { encode } from './bytes.js';
import { furtherColumns, problemTables } from './contents.js';
import { glasgowLines, jsonPieces, toDocument } from './document.js';
import { type OutputTable, writeCsv, writeWorkbook } from './tables.js';

/** A cost, with the names of its three fields. */
const LEAST_COST_BYTES = 30;

function tablesOf(problem: Problem, reporter: Reporter): OutputTable[] {
  for (const id of [...problem.lists.studentIds, ...problem.lists.schoolIds]) {
    if (id !== id.trim())
      reporter.warn('spaces', () => `the spaces around ${quote(id)} are lost when a table is read`);
  }
  for (const [header] of furtherColumns(problem, 'students'))
    if (criterionIn(header) || fit(header, 'group') < Infinity)
      reporter.warn(
        `the column ${quote(header)} orders nobody now, but in a table it would; read that with \`columns: ${header}=ignored\``,
      );
  return problemTables(problem);
}

/** A document is of no use past the size that can be read back. A lower bound spares building a huge one. */
function documentBytes(
  problem: Problem,
  format: string,
  most: number,
  write: (document: Record<string, unknown>) => Iterable<string>,
): Uint8Array {
  const { preferences, priorities, studentIds, schoolIds } = problem.lists;
  const lengthOf = (items: Int32Array, ids: readonly string[]): number =>
    items.reduce((length, item) => length + ids[item].length + 2, 0);
  const least =
    lengthOf(preferences.items, schoolIds) +
    lengthOf(priorities.items, studentIds) +
    LEAST_COST_BYTES * (problem.costs?.costs.length ?? 0);
  const bytes = least <= most && encode(write(toDocument(problem)));
  if (bytes && bytes.length <= most) return bytes;
  throw new InputError(
    `the problem is too large for ${format}, which is read up to ${mebibytes(most)}; write a folder of CSV files`,
  );
}

async function filesOf(problem: Problem, format: Format, reporter: Reporter): Promise<NamedBytes[]> {
  switch (format) {
    case 'json':
      return [
        { name: 'problem.json', bytes: documentBytes(problem, 'JSON', limits.documentBytes, jsonPieces) },
      ];
    case 'yaml': {
      const { toYaml } = await import('../decode/yaml.js');
      return [
        {
          name: 'problem.yaml',
          bytes: documentBytes(problem, 'YAML', limits.yamlBytes, (document) => [toYaml(document)]),
        },
      ];
    }
    case 'glasgow':
      return [{ name: 'problem.txt', bytes: encode(glasgowLines(problem, reporter)) }];
    case 'xlsx':
      return [{ name: 'problem.xlsx', bytes: await writeWorkbook(tablesOf(problem, reporter)) }];
    case 'csv':
      return Promise.all(
        tablesOf(problem, reporter).map(async (table) => ({
          name: `${table.name}.csv`,
          bytes: await writeCsv(table),
        })),
      );
    default:
      throw new InputError(
        `the format must be json, yaml, csv, xlsx or glasgow, not ${quote(String(format))}`,
      );
  }
}

/**
 * Writes a problem: a file for each table as `csv`, and one file otherwise. Ties stay ties; to keep the
 * order inside them too, read the problem with `tieBreak: 'listed'`. The notes say what a format lost.
 */
export async function writeProblem(
  problem: Problem,
  format: Format,
): Promise<{ files: NamedBytes[]; notes: Note[] }> {
  const log = new Log();
  if (problem.rules?.policy)
    throw new InputError(
      "a policy's rules are in this problem, and no format holds them; write the problem as it was read",
    );
  if (problem.periods && format !== 'csv' && format !== 'xlsx')
    throw new InputError('only tables hold periods; write a workbook or a folder of CSV files');
  return { files: await filesOf(problem, format, log.at()), notes: log.notes };
}
