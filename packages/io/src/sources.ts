/** Decides which file or sheet supplies each part of a problem. */
import { documentParts } from './document/read.js';
import { parseJson, parseYaml } from './document/syntax.js';
import type { Draft, Parts } from './draft.js';
import { formatOf, isHidden, sniffFormat, stemOf } from './formats.js';
import { glasgowParts } from './glasgow.js';
import { limits } from './limits.js';
import { quote, type Reporter } from './notes.js';
import { type NamedBytes, type ProblemInput, type Role, roles } from './options.js';
import type { Reading } from './reading.js';
import type { RowSource } from './tables/table.js';
import { checkSize, readText } from './text.js';
import { roleOf } from './vocabulary.js';

/** The rows of a file that is one table. Of several sheets, it is the one that `isWanted`. */
export async function openRows(
  { name, bytes }: NamedBytes,
  { log, decoding }: Reading,
  wanted: string,
  isWanted: (title: string) => boolean,
): Promise<RowSource> {
  const { openCsv, openWorkbook } = await import('./tables/index.js');
  const reporter = log.at(name);
  const format = sniffFormat({ name, bytes });
  if (format === 'json' || format === 'yaml') reporter.fail(`the ${wanted} must be a CSV file or a workbook`);
  if (format !== 'xlsx') return openCsv(bytes, decoding, reporter);
  const sheets = await openWorkbook(bytes, reporter);
  const named = sheets.length === 1 ? sheets : sheets.filter(({ title }) => isWanted(title));
  if (named.length === 1) return named[0].rows;
  return reporter.fail(
    sheets.length === 0 ? 'the workbook is empty' : `one sheet must be named ${quote(wanted)}`,
  );
}

function tablePart(role: Role, open: () => RowSource | Promise<RowSource>): Parts {
  const read = async (draft: Draft): Promise<void> => {
    const { Table, tableReaders } = await import('./tables/index.js');
    const isId = (text: string): boolean => draft.students.has(text) || draft.schools.has(text);
    tableReaders[role]?.(new Table(await open(), draft.log, isId, draft.options.decimal), draft);
  };
  return { [role]: read };
}

function filePart(role: Role, file: NamedBytes, reading: Reading): Parts {
  return tablePart(role, () => openRows(file, reading, role, (title) => roleOf(title)?.role === role));
}

/** Gives each role that is not `taken` to the file or sheet whose name says so. An exact name wins. */
function assignRoles<T>(
  named: readonly { title: string; label: string; value: T }[],
  taken: ProblemInput,
  reporter: Reporter,
): Map<Role, T> {
  const assigned = new Map<Role, T>();
  const guesses = named.map((item) => ({ ...item, guess: roleOf(item.title) }));
  for (const role of roles) {
    const all = guesses.filter(({ guess }) => guess?.role === role);
    const exact = all.filter(({ guess }) => guess?.exact);
    const [best, rival] = exact.length > 0 ? exact : all;
    if (!best || taken[role]) continue;
    if (rival)
      reporter.fail(
        `both ${best.label} and ${rival.label} could be the ${role}; choose one with \`${role}\``,
      );
    if (exact.length === 0) reporter.info(`read ${best.label} as the ${role}`);
    assigned.set(role, best.value);
  }
  return assigned;
}

function noteUnused(labels: readonly string[], reporter: Reporter): void {
  if (labels.length === 0) return;
  const rest = labels.length > 5 ? ` and ${labels.length - 5} more` : '';
  reporter.warn(`did not read ${labels.slice(0, 5).join(', ')}${rest}; tables are named ${roles.join(', ')}`);
}

async function workbookParts(file: NamedBytes, input: ProblemInput, { log }: Reading): Promise<Parts> {
  const { openWorkbook } = await import('./tables/index.js');
  const reporter = log.at(file.name);
  const sheets = (await openWorkbook(file.bytes, reporter)).map(({ title, rows }, _, all) => ({
    // A lone "Sheet1" goes by the name of its file.
    title: all.length === 1 && !roleOf(title) ? stemOf(file.name) : title,
    label: `sheet ${quote(title)}`,
    value: rows,
  }));
  const assigned = assignRoles(sheets, input, reporter);
  const used = new Set(assigned.values());
  noteUnused(
    sheets.filter(({ value }) => !used.has(value)).map(({ label }) => label),
    reporter,
  );
  return Object.assign({}, ...Array.from(assigned, ([role, rows]) => tablePart(role, () => rows))) as Parts;
}

/** The parts of a file that holds a whole problem. */
async function wholeParts(file: NamedBytes, input: ProblemInput, reading: Reading): Promise<Parts> {
  const { name, bytes } = file;
  const { log, decoding } = reading;
  const reporter = log.at(name);
  switch (sniffFormat({ name, bytes })) {
    case 'json':
      return documentParts(await parseJson(bytes, decoding, reporter), name, log);
    case 'yaml':
      return documentParts(await parseYaml(bytes, decoding, reporter), name, log);
    case 'xlsx':
      return workbookParts({ name, bytes }, input, reading);
    case 'glasgow':
      checkSize(bytes, limits.documentBytes, reporter);
      return glasgowParts(await readText(bytes, decoding, reporter), name, log);
    case 'csv':
      return reporter.fail(
        'the name does not say which table this is; give it as `preferences`, `schools` or the like',
      );
  }
}

/** Whether a file can be one table of several, going by its name. */
function mayBeTable(file: NamedBytes, isAlone: boolean): boolean {
  const format = formatOf(file.name);
  if (format === 'glasgow' && isAlone) return roleOf(stemOf(file.name))?.exact ?? false;
  return format === 'csv' || format === 'glasgow' || (format === 'xlsx' && !isAlone);
}

/** The parts of all the input. A table replaces the same part of a problem file or workbook. */
export async function collectParts(input: ProblemInput, reading: Reading): Promise<Parts> {
  const reporter = reading.log.at();
  const all = input.files ?? [];
  const isAlone = all.length === 1;
  const files = isAlone ? all : all.filter(({ name }) => formatOf(name) && !isHidden(name));
  const tables = files.filter((file) => mayBeTable(file, isAlone) && roleOf(stemOf(file.name)));
  const named = tables.map((file) => ({ title: stemOf(file.name), label: file.name, value: file }));
  const assigned = assignRoles(named, input, reporter);

  // Beside a full set of tables, a JSON file or a workbook is more likely a result than the problem.
  const complete =
    tables.length > 0 &&
    (['preferences', 'schools'] as const).every((role) => assigned.has(role) || input[role]);
  const [whole, rival] = complete
    ? []
    : files.filter((file) => !tables.includes(file) && (isAlone || formatOf(file.name) !== 'csv'));
  if (rival) reporter.fail(`both ${whole.name} and ${rival.name} could be the problem; give one of them`);
  const used = new Set([whole, ...assigned.values()]);
  const isReplaced = ({ name }: NamedBytes): boolean =>
    roles.some((role) => input[role] && (input[role].name === name || roleOf(stemOf(name))?.role === role));
  noteUnused(
    files.filter((file) => !used.has(file) && !isReplaced(file)).map(({ name }) => name),
    reporter,
  );

  const parts = whole ? await wholeParts(whole, input, reading) : {};
  for (const role of roles) {
    const file = input[role] ?? assigned.get(role);
    if (file) Object.assign(parts, filePart(role, file, reading));
  }
  for (const [role, field] of [
    ['preferences', 'students'],
    ['schools', 'schools'],
  ] as const) {
    if (parts[role]) continue;
    const format = whole && sniffFormat(whole);
    const home =
      format === 'xlsx' ? `a sheet named "${role}"` : format ? `the field "${field}"` : `${role}.csv`;
    const unread = files
      .filter((file) => !used.has(file))
      .slice(0, 5)
      .map(({ name }) => name);
    const hint = unread.length > 0 ? ` (not recognised: ${unread.join(', ')})` : '';
    reading.log
      .at(whole?.name)
      .error(`there are no ${role}: add ${home}, or name a table with \`${role}\`${hint}`);
  }
  if (!parts.preferences || !parts.schools) reading.log.throwProblems();
  return parts;
}
