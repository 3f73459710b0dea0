/** Reads a table of preferences or priorities, once its layout is known. */
import type { RankedLists } from '@smcut/lattice';
import type { Draft, ListRole } from '../../build/draft.js';
import { fold, type IdIndex, isSpreadsheetError } from '../../build/ids.js';
import { ListBuilder, rankAt } from '../../build/lists.js';
import { isFiller, isList, itemsIn } from '../../infer/cells.js';
import { Columns } from '../../infer/columns.js';
import { type ListContext, listContext } from '../../infer/context.js';
import { planLists } from '../../infer/layout.js';
import { mergeLookalikes } from '../../infer/lookalikes.js';
import type { Body, Table } from '../../infer/table.js';
import { timeColumns } from '../../infer/timestamps.js';
import { meansBlank } from '../../infer/vocabulary.js';
import { quote, type Reporter } from '../../notes.js';
import { AttributeColumns } from './attributes.js';
import { tierIn } from './criteria.js';
import { readByBytes } from './from-bytes.js';
import type { ColumnsPlan } from './in-columns.js';
import type { LongPlan } from './long.js';
import { type MatrixPlan, tickUnder } from './matrix.js';
import { periodColumn, readPeriods } from './periods.js';
import { keyWithTier, noteMissingFirsts, noteRanksAssumed, rankKey, scoreKey } from './ranks.js';
import { checkSentOnce, replacedRows, unmergeableIds } from './resent.js';
import type { WidePlan } from './wide.js';

/** Whether a cell that is no id only fills up a list. */
function isPadding(cell: string, items: IdIndex, reporter: Reporter): boolean {
  if (cell === '') return true;
  if (!isFiller(cell) || items.has(cell)) return false;
  reporter.info('padding', () => `read ${quote(cell)} as an empty cell`);
  return true;
}

/** The index of the item in a cell, or a negative number for padding and after an error. */
function itemIn(cell: string, items: IdIndex, reporter: Reporter): number {
  const index = cell === '' ? -1 : items.find(cell);
  if (index >= 0 && items.ids[index] === cell) return index;
  return isPadding(cell, items, reporter) ? -1 : items.resolve(cell, reporter);
}

/** Returns a function for ids that may each head one row or column. Preferences introduce their students. */
function onceEach(
  { role, table, owners }: ListContext,
  ids: IdIndex,
  reporter: Reporter,
  mentioned: Uint8Array,
  forms?: { columns: Columns; student: number },
): (id: string) => number {
  const isNew = role === 'preferences' && ids.side === 'student';
  let unmergeable: Set<string> | undefined;
  const rows: number[] = [];
  return (id) => {
    const index = isNew ? ids.intern(id, reporter) : ids.resolve(id, reporter);
    if (index < 0) return index;
    if (rows[index] !== undefined && id !== '') {
      if (isNew && forms && (unmergeable ??= unmergeableIds(forms.columns, forms.student)).has(fold(id)))
        return -1;
      const where = rows[index] === table.row ? '' : `, in rows ${rows[index]} and ${table.row}`;
      const advice = isNew && forms ? '; keep the later form with `latest`' : '';
      const message = `${ids.side} ${quote(id)} appears twice${where}${advice}`;
      reporter.error(`duplicate id: ${message}`, () => message);
      return -1;
    }
    rows[index] ??= table.row;
    if (ids === owners) mentioned[index] = 1;
    return index;
  };
}

/** What a student's row holds beside their list: whether a later form replaces it, and their further columns. */
function formsIn(
  { role, draft }: ListContext,
  columns: Columns,
  student: number,
): { replaced?: Set<number>; attributes?: AttributeColumns } {
  if (role !== 'preferences') return {};
  const replaced = replacedRows(columns, student, false, draft.options.latest);
  const times = timeColumns(columns);
  return {
    replaced,
    attributes: new AttributeColumns(
      columns,
      draft.attributes.students,
      draft.options,
      (column) => !times.includes(column),
    ),
  };
}

/** Of a long table's further columns, only names and those that a policy reads are taken to tell of the student. */
function readAttributes(
  { table, draft }: ListContext,
  { body, owner }: LongPlan,
  replaced: ReadonlySet<number>,
): void {
  const attributes = new AttributeColumns(body, draft.attributes.students, draft.options, () => false);
  if (attributes.isEmpty) return;
  table.forEachRow(body, (cells) =>
    attributes.read(cells, replaced.has(table.row) ? -1 : draft.students.find(cells[owner] ?? '')),
  );
}

/** A row that starts with "#" may be one that was struck out. Only in the tables that we write is it sure to count. */
function doubtStruckOut({ table, draft }: ListContext, columns: Body): void {
  const struck = draft.students.ids.filter((id) => id[0] === '#' && !isSpreadsheetError(id));
  if (
    struck.length === 0 ||
    struck.length === draft.students.ids.length ||
    !(columns instanceof Columns) ||
    columns.isSettled(0)
  )
    return;
  if (!columns.columnsWith('student').includes(0) && columns.joined?.includes(0) !== true) return;
  const isOurs = draft.has.priorities !== undefined && /^student,school,rank\b/.test(columns.names.join());
  table.reporter[isOurs ? 'warn' : 'error'](
    `the row of ${quote(struck[0])} starts with "#"; delete it if it is struck out, or else give ${columns.label(0)} the role student with \`columns\``,
  );
}

function readLong(
  context: ListContext,
  plan: LongPlan,
  builder: ListBuilder,
  mentioned: Uint8Array,
  replaced: ReadonlySet<number>,
): void {
  const { table, role, owners, items, draft, schoolCount } = context;
  const { reporter } = table;
  const { criteria, tier } = plan;
  const { rules } = draft;
  const scores = plan.meaning ? plan.meaning === 'score' : context.scores;
  if (scores && plan.value >= 0) reporter.info('read the numbers as scores: higher is better');

  const hasNumbers = tier >= 0 || !criteria.isEmpty;

  rules.tiersAreListed ||= tier >= 0;
  let ownerId: string | undefined;
  let owner = -1;
  let rows = 0;
  const visit = (cells: readonly string[]): void => {
    if (replaced.has(table.row)) return;
    const id = cells[plan.owner] ?? '';
    if (id !== ownerId) {
      owner = role === 'preferences' ? owners.intern(id, reporter) : owners.resolve(id, reporter);
      if (owner >= 0) mentioned[owner] = 1;
    }
    ownerId = id;
    const itemId = cells[plan.item] ?? '';
    const cell = cells[plan.value] ?? '';
    if (itemId === '' && cell !== '') reporter.warn(`skipped a row that has no ${items.side}`);
    const item = itemIn(itemId, items, reporter);
    if (item < 0) return;
    let key = tier < 0 ? ++rows : 0;
    if (plan.value >= 0) {
      const number = scores && cell === '' ? 0 : table.number(cell, plan.value);
      if (scores && number === 0) reporter.warn('a score of 0 or blank makes the pair unacceptable');
      key = scores ? scoreKey(table, cell, number) : rankKey(table, cell, number, plan.meaning === 'rank');
    }
    if (hasNumbers && owner >= 0) {
      const row =
        role === 'preferences'
          ? rules.addApplication(owner, item)
          : owner < schoolCount
            ? rules.addApplication(item, owner)
            : -1;
      criteria.read(cells, role === 'preferences' ? id : itemId, rules.applications, row);
      if (role === 'preferences') criteria.readNeeds(cells, owner);
      const level =
        tier < 0 ? undefined : (table.number(cells[tier] ?? '', tier) ?? tierIn(cells[tier] ?? ''));
      if (tier >= 0) key = keyWithTier(table, level, cells[tier] ?? '', key);
      if (level !== undefined && row >= 0) rules.applications.set('tier', row, level);
    }
    if (owner >= 0 && !Number.isNaN(key)) builder.add(owner, item, key);
  };
  const isPlain = !scores && replaced.size === 0 && !hasNumbers;
  if (!isPlain || !readByBytes(context, plan, builder, mentioned, visit)) table.forEachRow(plan.body, visit);
}

function readWide(context: ListContext, plan: WidePlan, builder: ListBuilder, mentioned: Uint8Array): void {
  const { table, owners, items, draft } = context;
  const { reporter } = table;
  const { body, owner, choices, overflow, criteria } = plan;
  const ownerOf = onceEach(context, owners, reporter, mentioned, { columns: plan.columns, student: owner });
  const { replaced, attributes } = formsIn(context, plan.columns, owner);
  table.forEachRow(body, (cells) => {
    if (replaced?.has(table.row)) return;
    const index = ownerOf(cells[owner] ?? '');
    let rank = 0;
    const addItem = (item: number, column: number): void => {
      builder.add(index, item, rank);
      const own = plan.ofChoices?.get(column);
      own?.read(cells, cells[owner], draft.rules.applications, draft.rules.addApplication(index, item));
    };
    const addTie = (ids: readonly string[], column: number): void => {
      const tied = ids.map((id) => itemIn(id, items, reporter)).filter((item) => item >= 0 && index >= 0);
      if (tied.length > 0) rank++;
      for (const item of tied) addItem(item, column);
    };
    const add = (column: number): void => {
      const cell = cells[column] ?? '';
      const item = cell === '' || index < 0 ? -1 : items.indexOf(cell);
      if (item >= 0) {
        rank++;
        addItem(item, column);
      } else if (plan.isList) for (const tie of itemsIn(cell, items)) addTie(tie, column);
      else if (cell !== '') addTie(isList(cell, items) ? itemsIn(cell, items).flat() : [cell], column);
    };
    attributes?.read(cells, index);
    choices.forEach(add);
    for (let column = overflow; column < cells.length; column++) add(column);
    if (criteria && !criteria.isEmpty) criteria.read(cells, cells[owner] ?? '', draft.rules.students, index);
  });
}

function readColumns(
  context: ListContext,
  { body, lists }: ColumnsPlan,
  builder: ListBuilder,
  mentioned: Uint8Array,
): void {
  const { table, owners, items } = context;
  const ownerOf = onceEach(context, owners, table.reporter.at(`row ${body.from - 1}`), mentioned);
  const indices = lists.map(({ owner }) => ownerOf(owner));
  table.forEachRow(body, (cells) =>
    lists.forEach(({ column }, i) => {
      const item = itemIn(cells[column] ?? '', items, table.reporter);
      if (item >= 0 && indices[i] >= 0) builder.add(indices[i], item, table.row);
    }),
  );
}

/** Rows that people add to a matrix. */
const SUMMARY = /^(capacit(y|ies)|seats|quotas?|average|mean)$/i;

function readMatrix(
  context: ListContext,
  plan: MatrixPlan,
  builder: ListBuilder,
  mentioned: Uint8Array,
): void {
  const { table, owners, items, scores } = context;
  const { reporter } = table;
  const ownersDown = plan.rows === owners.side;
  const rowOf = onceEach(context, ownersDown ? owners : items, reporter, mentioned, {
    columns: plan.body,
    student: plan.label,
  });
  const { replaced, attributes } = ownersDown ? formsIn(context, plan.body, plan.label) : {};
  const columnOf = onceEach(
    context,
    ownersDown ? items : owners,
    reporter.at(`row ${plan.body.from - 1}`),
    mentioned,
  );
  const indices = plan.columns.map(({ id }) => columnOf(id));
  const zeros = new Map<number, number>();
  table.forEachRow(plan.body, (cells) => {
    const label = cells[plan.label] ?? '';
    if (SUMMARY.test(label) && !owners.has(label) && !items.has(label))
      return reporter.warn(`skipped the row ${quote(label)}, which is no ${plan.rows}`);
    if (replaced?.has(table.row)) return;
    const row = rowOf(label);
    attributes?.read(cells, row);
    plan.criteria?.read(cells, label, context.draft.rules.students, row);
    plan.columns.forEach(({ column, id }, i) => {
      const cell = cells[column] ?? '';
      const tick = plan.isTicked ? tickUnder(id, cell) : undefined;
      if (cell === '' || tick === false) return;
      const number = tick ? 1 : table.number(cell);
      if (number === undefined && meansBlank(cell))
        return reporter.info('blank', () => `read ${quote(cell)} as unacceptable`);
      const owner = ownersDown ? row : indices[i];
      if (number === 0 && !scores) {
        zeros.set(owner, (zeros.get(owner) ?? 0) + 1);
        return reporter.warn('read a rank of 0 as unacceptable; if the numbers are scores, add `scores`');
      }
      const key = scores ? scoreKey(table, cell, number) : rankKey(table, cell, number, false);
      if (row >= 0 && indices[i] >= 0 && !Number.isNaN(key))
        builder.add(owner, ownersDown ? indices[i] : row, key);
    });
  });
  if (
    zeros.size > 1 &&
    zeros.size === owners.ids.length &&
    [...zeros.values()].every((count) => count === 1)
  ) {
    reporter.error(
      'every list has one 0, which could be best or unacceptable; rank from 1, with blanks, or add `scores`',
    );
  }
}

/** Parts the lists of the supervisors from those of the schools. */
function setSupervisorLists(
  { owners, items, schoolCount, draft, table }: ListContext,
  mentioned: Uint8Array,
): void {
  const { supervisors } = draft.rules;
  const all = draft.lists.priorities as RankedLists;
  const [ofSchools, ofSupervisors] = [new ListBuilder(table.reporter), new ListBuilder(table.reporter)];
  const given = new Set<number>();
  owners.ids.forEach((id, owner) => {
    const [builder, index] =
      owner < schoolCount ? [ofSchools, owner] : [ofSupervisors, supervisors.indexOf(id)];
    if (owner >= schoolCount && mentioned[owner]) given.add(index);
    for (let i = all.start[owner]; i < all.start[owner + 1]; i++)
      builder.add(index, all.items[i], rankAt(all, owner, i));
  });
  draft.lists.priorities = ofSchools.build(draft.schools.ids.length, items.ids.length, () => undefined);
  draft.rules.supervisorLists = {
    lists: ofSupervisors.build(supervisors.ids.length, items.ids.length, () => undefined),
    given,
  };
}

export function readRankings(table: Table, draft: Draft, role: ListRole, isShared: boolean): void {
  const context = listContext(table, role, draft, isShared);
  const periods = role === 'preferences' && periodColumn(table);
  if (periods && readPeriods(context, periods, (plan) => readLists(context, plan))) return;
  const plan = planLists(context);
  table.layout = plan.layout;
  readLists(context, plan);
}

export function readLists(context: ListContext, plan: LongPlan | WidePlan | MatrixPlan | ColumnsPlan): void {
  const { table, draft, role } = context;
  const builder = new ListBuilder(table.reporter);
  const mentioned = new Uint8Array(context.owners.ids.length);
  const isByStudent = plan.layout === 'long' && role === 'preferences';
  const replaced = isByStudent
    ? replacedRows(plan.body, plan.owner, true, draft.options.latest)
    : new Set<number>();
  if (plan.layout === 'long') readLong(context, plan, builder, mentioned, replaced);
  else if (plan.layout === 'wide') readWide(context, plan, builder, mentioned);
  else if (plan.layout === 'columns') readColumns(context, plan, builder, mentioned);
  else readMatrix(context, plan, builder, mentioned);
  if (role === 'preferences')
    mergeLookalikes(
      draft,
      plan.layout === 'long' && !table.isNarrowed ? builder : undefined,
      table.reporter,
      () => !table.isNarrowed && table.plan instanceof Columns && timeColumns(table.plan).length > 0,
    );
  if (isByStudent) readAttributes(context, plan, replaced);
  if (role === 'preferences') doubtStruckOut(context, plan.layout === 'wide' ? plan.columns : plan.body);
  const owners = role === 'preferences' ? draft.students : context.owners;
  if (plan.layout === 'long' || plan.layout === 'matrix') {
    const best = builder.bestKeys(owners.ids.length);
    const isAssumed = plan.layout === 'matrix' || (plan.value >= 0 && !plan.meaning);
    if (plan.layout === 'matrix' && plan.isTicked)
      table.reporter.info('read each yes as acceptable, and all of them as equally good');
    else if (isAssumed && !context.scores)
      noteRanksAssumed(context, best, plan.layout === 'matrix' && plan.looksRated);
    if (plan.layout === 'long' && role === 'preferences')
      noteMissingFirsts(draft.students, best, table.reporter);
  }
  if (plan.layout !== 'columns' && !table.isNarrowed) plan.criteria?.addSiblings();
  draft.setLists(role, builder, table.reporter.file, owners);
  if (role === 'preferences') {
    if (plan.layout === 'long' && (draft.lists.preferences?.ranks || plan.value < 0) && replaced.size === 0)
      checkSentOnce(plan);
    return;
  }
  for (let school = 0; school < draft.schools.ids.length; school++)
    if (school >= context.schoolCount || !mentioned[school]) draft.leftOut.add(school);
  if (owners !== draft.schools) setSupervisorLists(context, mentioned);
}
