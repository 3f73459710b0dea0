/** Keeps the further columns of a table of students or schools, for a policy to read. */
import { columnKey } from '@smcut/admissions';
import { type AttributesDraft, holdsNames } from '../../build/attributes.js';
import { fold } from '../../build/ids.js';
import type { Columns } from '../../infer/columns.js';
import type { ColumnRole } from '../../mapping.js';
import { quote } from '../../notes.js';
import type { ReadOptions } from '../../options.js';

/** A policy finds these among the rules, so their text need not be kept. */
const AMONG_RULES = /^(tier|score|(merit_)?rank|lottery|group(_\d+)?|capacity|activity|supervisor)$/;
const KEPT_TOO: readonly ColumnRole[] = [
  'tier',
  'merit score',
  'merit rank',
  'lottery',
  'group',
  'family',
  'activity',
  'supervisor',
  'capacity',
  'needs',
];

export class AttributeColumns {
  private readonly kept: { readonly column: number; readonly cells: string[] }[] = [];

  /** Call it once the other columns have their roles. */
  constructor(
    private readonly columns: Columns,
    target: AttributesDraft,
    { attributes: wanted = [] }: ReadOptions,
    isOfEachRow: (column: number) => boolean = () => true,
  ) {
    const taken = KEPT_TOO.flatMap((role) => columns.columnsWith(role)).filter(
      (column) => !AMONG_RULES.test(columnKey(columns.names[column] ?? '')),
    );
    const further = [...columns.unclaimed(), ...columns.columnsWith('ignored')];
    const seen = new Set<string>();
    for (const column of [...further, ...taken].sort((a, b) => a - b)) {
      const header = columns.names[column];
      if (!header || !columnKey(header)) continue;
      const isUsed = holdsNames(header) || wanted.some((name) => columnKey(name) === columnKey(header));
      if (!isUsed && !isOfEachRow(column)) continue;
      // Two of one header are told apart by a sign that no rule can name, so that using either is refused.
      const own = seen.has(header) ? `${header}${'*'.repeat(seen.size)}` : header;
      seen.add(own);
      this.kept.push({ column, cells: target.column(own) });
      if (taken.includes(column)) target.taken.add(own);
      else if (isUsed) columns.keep(column);
    }
  }

  get isEmpty(): boolean {
    return this.kept.length === 0;
  }

  read(row: readonly string[], index: number): void {
    if (index < 0) return;
    for (const { column, cells } of this.kept) {
      const [cell, earlier] = [row[column] ?? '', cells[index]];
      while (cells.length < index) cells.push('');
      if (!earlier) cells[index] = cell;
      else if (
        cell &&
        this.columns.isKept(column) &&
        fold(cell) !== fold(earlier) &&
        !holdsNames(this.columns.names[column])
      )
        this.columns.table.reporter.error(
          `${this.columns.label(column)} has ${quote(cell)} here, but ${quote(earlier)} in another row or table of the same student`,
        );
    }
  }
}
