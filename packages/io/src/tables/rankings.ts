/** Reads a table of preferences or priorities, once its layout is known. */
import type { Draft, ListRole } from '../draft.js';
import { type IdIndex, suggestion } from '../ids.js';
import { ListBuilder } from '../lists.js';
import { quote, type Reporter } from '../notes.js';
import { isChoice, meansBlank, ordinalIn } from '../vocabulary.js';
import { type ListContext, listContext } from './context.js';
import { planLists } from './layout.js';
import type { LongPlan } from './long.js';
import { mergeLookalikes } from './lookalikes.js';
import type { MatrixPlan } from './matrix.js';
import type { Table } from './table.js';
import type { WidePlan } from './wide.js';

/** Whether a cell that is no id only fills up a list. */
function isPadding(cell: string, items: IdIndex, reporter: Reporter): boolean {
  if (cell === '') return true;
  if (cell.length > 4 || !(cell === '0' || cell === '-1' || meansBlank(cell)) || items.has(cell))
    return false;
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
function onceEach({ role }: ListContext, ids: IdIndex, reporter: Reporter): (id: string) => number {
  if (role === 'preferences' && ids.side === 'student') return (id) => ids.define(id, reporter);
  const seen = new Uint8Array(ids.ids.length);
  return (id) => {
    const index = ids.resolve(id, reporter);
    if (seen[index]) reporter.error(`${ids.side} ${quote(id)} appears twice`);
    if (index >= 0) seen[index] = 1;
    return index;
  };
}

/** The sort key of a score, or NaN if the pair is unacceptable. */
function scoreKey({ reporter }: Table, cell: string, score: number | undefined): number {
  if (score === undefined) reporter.error(`the score must be a number, not ${quote(cell)}`);
  else if (score < 0)
    reporter.warn('a negative score is read as a low one; only 0 and blank are unacceptable');
  return score ? -score : NaN;
}

/** The sort key of a rank, or NaN after an error. `certain` is whether a header says that it is one. */
function rankKey({ reporter }: Table, cell: string, number: number | undefined, certain: boolean): number {
  const rank = number ?? (isChoice(cell, 'rank') ? ordinalIn(cell) : undefined);
  if (rank === undefined || rank < 0) {
    reporter.error(`the rank must be a number from 1 up, not ${cell ? quote(cell) : 'blank'}`);
    return NaN;
  }
  // Halves are what a spreadsheet gives to tied places.
  if (!certain && (!Number.isInteger(2 * rank) || rank === 0.5)) {
    reporter.error(
      'fraction',
      () => `${quote(cell)} is not a rank; if higher numbers are better, add \`scores\``,
    );
  }
  return rank;
}

/** Says that numbers which no header explains were read as ranks, with a warning if few lists have a 1. */
function noteRanksAssumed({ table }: ListContext, best: Float64Array): void {
  const firsts = best.filter((rank) => rank <= 1).length;
  const lists = best.filter((rank) => rank < Infinity).length;
  const message = 'read the numbers as ranks, where 1 is best; if higher is better, add `scores`';
  table.reporter[4 * firsts < 3 * lists ? 'warn' : 'info'](message);
}

function readLong(context: ListContext, plan: LongPlan, builder: ListBuilder): void {
  const { table, role, owners, items } = context;
  const { reporter } = table;
  const scores = plan.meaning ? plan.meaning === 'score' : context.scores;
  if (scores && plan.value >= 0) reporter.info('read the numbers as scores: higher is better');
  let ownerId: string | undefined;
  let owner = -1;
  let rows = 0;
  table.forEachRow(plan.body, (cells) => {
    const id = cells[plan.owner] ?? '';
    if (id !== ownerId)
      owner = role === 'preferences' ? owners.intern(id, reporter) : owners.resolve(id, reporter);
    ownerId = id;
    const itemId = cells[plan.item] ?? '';
    const cell = cells[plan.value] ?? '';
    if (itemId === '' && cell !== '') reporter.warn(`skipped a row that has no ${items.side}`);
    const item = itemIn(itemId, items, reporter);
    if (item < 0) return;
    let key = ++rows;
    if (plan.value >= 0) {
      const number = scores && cell === '' ? 0 : table.number(cell, plan.value);
      if (scores && number === 0) reporter.warn('a score of 0 or blank makes the pair unacceptable');
      key = scores ? scoreKey(table, cell, number) : rankKey(table, cell, number, plan.meaning === 'rank');
    }
    if (owner >= 0 && !Number.isNaN(key)) builder.add(owner, item, key);
  });
}

function readWide(
  context: ListContext,
  { body, owner, choices, overflow }: WidePlan,
  builder: ListBuilder,
): void {
  const { table, owners, items } = context;
  const ownerOf = onceEach(context, owners, table.reporter);
  table.forEachRow(body, (cells) => {
    const index = ownerOf(cells[owner] ?? '');
    let rank = 0;
    const add = (column: number): void => {
      const item = itemIn(cells[column] ?? '', items, table.reporter);
      if (index >= 0 && item >= 0) builder.add(index, item, ++rank);
    };
    choices.forEach(add);
    for (let column = overflow; column < cells.length; column++) add(column);
  });
}

function readMatrix(context: ListContext, plan: MatrixPlan, builder: ListBuilder): void {
  const { table, owners, items, scores } = context;
  const { reporter } = table;
  const ownersDown = plan.rows === owners.side;
  const rowOf = onceEach(context, ownersDown ? owners : items, reporter);
  const columnOf = onceEach(context, ownersDown ? items : owners, reporter.at(`row ${plan.body.from - 1}`));
  const indices = plan.columns.map(({ id }) => columnOf(id));
  const zeros = new Map<number, number>();
  table.forEachRow(plan.body, (cells) => {
    const row = rowOf(cells[plan.label] ?? '');
    plan.columns.forEach(({ column }, i) => {
      const cell = cells[column] ?? '';
      const number = cell === '' ? undefined : table.number(cell);
      if (cell === '') return;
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

/** A slip in a student's id makes a second student of one row, who then seldom has a first choice. */
function noteMissingFirsts({ ids }: IdIndex, best: Float64Array, reporter: Reporter): void {
  if (2 * best.filter((rank) => rank === 1).length <= ids.length) return;
  best.forEach((rank, student) => {
    if (rank <= 1 || rank === Infinity) return;
    reporter.warn('no first', () => {
      const id = ids[student];
      return `the list of student ${quote(id)} starts at rank ${rank}${suggestion(id, ids.toSpliced(student, 1))}`;
    });
  });
}

export function readRankings(table: Table, draft: Draft, role: ListRole): void {
  const context = listContext(table, role, draft);
  const plan = planLists(context);
  const builder = new ListBuilder(table.reporter);
  if (plan.layout === 'long') readLong(context, plan, builder);
  else if (plan.layout === 'wide') readWide(context, plan, builder);
  else readMatrix(context, plan, builder);
  if (role === 'preferences') {
    draft.students = mergeLookalikes(
      draft.students,
      plan.layout === 'long' ? builder : undefined,
      table.reporter,
    );
  }
  if (plan.layout !== 'wide') {
    const best = builder.bestKeys(draft.sides(role).owners.ids.length);
    const isAssumed = plan.layout === 'matrix' || (plan.value >= 0 && !plan.meaning);
    if (isAssumed && !context.scores) noteRanksAssumed(context, best);
    if (plan.layout === 'long' && role === 'preferences')
      noteMissingFirsts(draft.students, best, table.reporter);
  }
  draft.setLists(role, builder, table.reporter.file);
}
