/** Gathers the parts of a problem from its files: whole problems, workbooks and single tables. */
import type { Draft, Parts } from '../build/draft.js';
import { parsePacked } from '../decode/bytes/json.js';
import {
  baseName,
  formatOf,
  isHidden,
  isPrefLib,
  prefLibTypeOf,
  sniffFormat,
  stemOf,
} from '../decode/formats.js';
import { guessRole, openRows, openSheet, sheetsIn } from '../decode/open.js';
import { parseJson, parseYaml } from '../decode/syntax.js';
import { checkSize, readText } from '../decode/text.js';
import { roleOf } from '../infer/vocabulary.js';
import { limits } from '../limits.js';
import { tableRoles } from '../mapping.js';
import { quote } from '../notes.js';
import type { NamedBytes, ProblemInput, ReadOptions } from '../options.js';
import { isKeyedName } from '../read/document/keyed.js';
import { documentParts } from '../read/document/read.js';
import { glasgowParts } from '../read/glasgow.js';
import type { Reading } from '../reading.js';
import {
  assignByContents,
  assignByMentions,
  assignByName,
  type Assigned,
  type Candidate,
  mayBeWishes,
} from './assign.js';
import { tableParts } from './table-parts.js';

function fileCandidate(file: NamedBytes, reading: Reading): Candidate {
  return {
    title: isPrefLib(file.name) ? 'choices' : stemOf(file.name),
    label: file.name,
    id: file.name,
    place: { file: baseName(file.name) },
    awaitsSchools: () => prefLibTypeOf(file) !== undefined,
    open: (role, log, draft) =>
      openRows(
        file,
        log === reading.log
          ? reading
          : { ...reading, log, decoding: { ...reading.decoding }, workbooks: new Map() },
        role,
        (title) => roleOf(title)?.role === role,
        draft,
      ),
  };
}

async function sheetCandidates(file: NamedBytes, reading: Reading): Promise<Candidate[]> {
  return (await sheetsIn(file, reading)).map((sheet, _, all) => {
    const place = { file: baseName(file.name), sheet: sheet.title };
    return {
      // A lone "Sheet1" goes by the name of its file.
      title: all.length === 1 && !roleOf(sheet.title) ? stemOf(file.name) : sheet.title,
      label: `${sheet.isHidden ? 'hidden ' : ''}sheet ${quote(sheet.title)}`,
      id: `${file.name}\n${sheet.title}`,
      place,
      open: (_role, log) => Promise.resolve({ ...openSheet(sheet, log), place }),
    };
  });
}

function noteUnused(
  unused: readonly Pick<Candidate, 'label' | 'place' | 'id'>[],
  { mapper, log }: Reading,
): void {
  for (const { id, place } of unused) mapper.record(id, () => ({ ...place, table: 'ignored' }));
  const labels = unused
    .filter(
      ({ place }) =>
        mapper.tableAt(place) !== 'ignored' && !/^(notes|read ?me|instructions)$/i.test(place.sheet ?? ''),
    )
    .map(({ label }) => label);
  if (labels.length === 0) return;
  const rest = labels.length > 20 ? ` and ${labels.length - 20} more` : '';
  log
    .at()
    .warn(`did not read ${labels.slice(0, 20).join(', ')}${rest}; tables are named ${tableRoles.join(', ')}`);
}

/** Without priorities, a table that went unread may have held them. */
async function doubtUnused(unused: readonly Candidate[], draft: Draft, { log }: Reading): Promise<void> {
  const { couldBePriorities } = await import('../read/tables/index.js');
  for (const { label, head } of unused) {
    if (head && couldBePriorities(head, draft))
      log
        .at()
        .error(
          `${label} lists students under schools; if those are the priorities, name it "priorities", and if not, take it out`,
        );
  }
}

/** The parts of a text file that holds a whole problem. */
async function wholeParts(
  { name, bytes }: NamedBytes,
  format: 'json' | 'yaml' | 'glasgow',
  options: ReadOptions,
  { log, decoding }: Reading,
): Promise<Parts> {
  const reporter = log.at(name);
  const quick = format === 'json' && parsePacked(bytes);
  if (quick) return documentParts(quick.value, name, log, quick.packed);
  if (format !== 'glasgow')
    return documentParts(
      await (format === 'json' ? parseJson : parseYaml)(bytes, decoding, reporter),
      name,
      log,
    );
  checkSize(bytes, limits.documentBytes, reporter);
  return glasgowParts(await readText(bytes, decoding, reporter), name, log, options);
}

/** The parts of files such as `residents.yml` and `capacities.yml`, each of which is what its name would hold in one file. */
async function keyedParts(files: readonly NamedBytes[], { log, decoding }: Reading): Promise<Parts> {
  const fields: Record<string, unknown> = {};
  for (const file of files) {
    const [parse, key] = [sniffFormat(file) === 'json' ? parseJson : parseYaml, stemOf(file.name)];
    if (key in fields) log.at(file.name).fail(`another file is named ${quote(key)} too; give one of them`);
    fields[key] = await parse(file.bytes, decoding, log.at(file.name));
  }
  return documentParts(fields, files.map(({ name }) => name).join(', '), log);
}

/** Whether a file can be one table of several, going by its name. */
function mayBeTable({ name }: NamedBytes, isAlone: boolean, { mapper }: Reading): boolean {
  const [format, named] = [formatOf(name), roleOf(stemOf(name))];
  if (format === 'csv' || (format !== 'xlsx' && mapper.tableAt({ file: baseName(name) }))) return true;
  if (format === 'glasgow') return isAlone ? (named?.exact ?? false) : named !== undefined;
  return format === 'xlsx' && !isAlone && named !== undefined;
}

function requireLists(
  parts: Parts,
  whole: NamedBytes | undefined,
  unused: readonly Pick<Candidate, 'label'>[],
  { log }: Reading,
): void {
  for (const [role, field] of [
    ['preferences', 'students'],
    ['schools', 'schools'],
  ] as const) {
    if (parts[role]) continue;
    const format = whole && sniffFormat(whole);
    const home =
      format === 'xlsx' ? `a sheet named "${role}"` : format ? `the field "${field}"` : `${role}.csv`;
    const hint =
      unused.length > 0
        ? ` (not recognised: ${unused
            .slice(0, 5)
            .map(({ label }) => label)
            .join(', ')})`
        : '';
    const seats =
      role === 'schools' && parts.preferences ? '; or give them all one capacity with `seats`' : '';
    log
      .at(whole?.name)
      .error(
        `missing ${role}`,
        () => `there are no ${role}: add ${home}, or name a table with \`${role}\`${hint}${seats}`,
      );
  }
  if (!parts.preferences || !parts.schools) log.throwProblems();
}

/** The parts of all the input. A table replaces the same part of a problem file or workbook. */
export async function collectParts(
  input: ProblemInput,
  options: ReadOptions,
  reading: Reading,
): Promise<Parts> {
  const all = input.files ?? [];
  const isAlone = all.length === 1;
  const isGiven = ({ name }: NamedBytes): boolean =>
    [...tableRoles, 'lottery' as const].some((role) => input[role]?.name === name);
  const isReplaced = ({ name }: NamedBytes): boolean =>
    tableRoles.some((role) => input[role] && roleOf(stemOf(name))?.role === role);
  const files = isAlone ? all : all.filter(({ name }) => formatOf(name) && !isHidden(name));
  const assigned: Assigned = new Map(
    tableRoles.flatMap((role) => (input[role] ? [[role, fileCandidate(input[role], reading)] as const] : [])),
  );
  const tables = files.filter((file) => mayBeTable(file, isAlone, reading));
  const offered = tables.filter(
    (file) => !isReplaced(file) && !(isGiven(file) && !roleOf(stemOf(file.name))),
  );
  let rest = await assignByName(
    offered.map((file) => fileCandidate(file, reading)),
    assigned,
    reading,
  );

  // Beside a full set of tables, a JSON file or a workbook is more likely a result than the problem.
  const isComplete = tables.length > 0 && assigned.has('preferences') && assigned.has('schools');
  const others = files.filter((file) => !tables.includes(file) && (isAlone || !isGiven(file)));
  const aside = others.filter(
    ({ name }) => isComplete && !(formatOf(name) === 'xlsx' && reading.mapper.uses(baseName(name))),
  );
  const wholes = others.filter((file) => !aside.includes(file)).map(({ name, bytes }) => ({ name, bytes }));
  const [whole, rival] = wholes;
  const formats = wholes.map(sniffFormat);
  const areKeyed =
    rival && wholes.every(({ name }, i) => /json|yaml/.test(formats[i]) && isKeyedName(stemOf(name)));
  if (rival && !areKeyed && formats.some((format) => format !== 'xlsx'))
    reading.log.at().fail(`both ${whole.name} and ${rival.name} could be the problem; give one of them`);
  let parts: Parts = {};
  if (areKeyed) parts = await keyedParts(wholes, reading);
  else if (formats[0] === 'csv') rest.push(fileCandidate(whole, reading));
  else if (formats[0] === 'xlsx') {
    const sheets = (await Promise.all(wholes.map((file) => sheetCandidates(file, reading)))).flat();
    rest.push(...(await assignByName(sheets, assigned, reading)));
  } else if (whole) parts = await wholeParts(whole, formats[0], options, reading);

  // With `seats`, a lone table can only be the preferences.
  if (isAlone && options.seats !== undefined && assigned.size + rest.length === 1) {
    const lone = rest.pop() ?? assigned.get('students');
    if (lone) assigned.set('preferences', lone).delete('students');
  }
  const isDocument = Object.keys(parts).length > 0;
  rest = await assignByContents(
    rest,
    isDocument ? (['preferences', 'schools'] as const).filter((role) => !parts[role]) : tableRoles,
    assigned,
    reading,
  );
  const ranking = assigned.get('priorities');
  if (
    !parts.preferences &&
    !assigned.has('preferences') &&
    !input.priorities &&
    ranking &&
    mayBeWishes(ranking) &&
    !reading.mapper.tableAt(ranking.place) &&
    (await guessRole((own) => ranking.open('students', own))) !== 'priorities'
  ) {
    assigned.set('preferences', ranking).delete('priorities');
    reading.log.at().info(`read ${ranking.label} as the preferences after all, as no other table has them`);
  }
  // With no other table of seats, a row for each group of a school is one of its quotas.
  const quotas = assigned.get('reserves');
  if (
    quotas &&
    !input.reserves &&
    !roleOf(quotas.title) &&
    !parts.schools &&
    !assigned.has('schools') &&
    rest.length === 0 &&
    options.seats === undefined
  )
    assigned.set('schools', quotas).delete('reserves');
  if (!isDocument) rest = await assignByMentions(rest, assigned, reading);
  if (isAlone && assigned.size === 0 && rest.length === 1 && rest[0].place.sheet === undefined)
    reading.log
      .at(all[0].name)
      .fail('the name does not say which table this is; give it as `preferences`, `schools` or the like');
  const unused = [...rest, ...aside.map((file) => fileCandidate(file, reading))];
  parts = { ...parts, ...tableParts(assigned, reading, !parts.schools && options.seats !== undefined) };
  const { preferences } = parts;
  if (preferences && !parts.priorities && !isDocument && rest.length > 0)
    parts.preferences = async (draft) => {
      await preferences(draft);
      await doubtUnused(rest, draft, reading);
    };
  noteUnused(unused, reading);
  requireLists(parts, formats[0] === 'csv' ? undefined : whole, unused, reading);
  return parts;
}
