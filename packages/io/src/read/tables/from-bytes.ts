import { idsIn, needsCare, renumber, soundStudentsIn } from '../../build/lines.js';
import type { ListBuilder } from '../../build/lists.js';
import { LARGE, readerOf } from '../../decode/bytes/kernel.js';
import { scanLong, startOf, type Scanned, type Shape } from '../../decode/bytes/scan.js';
import type { ListContext } from '../../infer/context.js';
import type { RowSource } from '../../infer/table.js';
import { limits } from '../../limits.js';
import type { LongPlan } from './long.js';

// Reads a long table of ranks without a string for each cell. Only rows that need a note go through the general reader.

function scannedFor(
  {
    table: {
      source: { raw },
      isNarrowed,
    },
    items,
  }: ListContext,
  { body, owner, item, value }: LongPlan,
): Scanned | null {
  if (!raw || isNarrowed || value < 0 || body.joined || body.width <= Math.max(owner, item, value))
    return null;
  const shape = { separator: raw.separator, from: body.from, width: body.width, owner, item, value };
  if (
    raw.scanned &&
    Object.entries(shape).every(([key, own]) => raw.scanned?.shape[key as keyof Shape] === own)
  )
    return raw.scanned;
  const bytes = raw.load();
  const start = startOf(bytes, body.from);
  return start < 0 || bytes.length < LARGE
    ? null
    : scanLong(readerOf(bytes.subarray(start)), bytes.length, shape, items.lines ?? undefined);
}

/** Goes through the rows in order. Those that are not `isPlain`, the odd ones and the last are made into cells for `visit`. */
function replay(
  { table }: ListContext,
  { body }: LongPlan,
  { shape, odd, runOwners, runStarts, items, ranks, ownerLines, itemLines }: Scanned,
  isPlain: (owner: number, item: number) => boolean,
  add: (owner: number, item: number, rank: number) => void,
  visit: (cells: readonly string[]) => void,
): void {
  const [ownerIds, itemIds] = [idsIn(ownerLines), idsIn(itemLines)];
  const cellsOf = (text: string): string[] => table.source.raw?.cellsOf(text) ?? [];
  function* others(onPlain?: typeof add): Generator<[row: number, text: string], void> {
    for (let entry = 0, run = -1, next = 0; ; entry++) {
      for (; odd[next]?.before === entry; next++) yield [shape.from + entry + next, odd[next].text];
      if (entry === items.length) return;
      if (entry === runStarts[run + 1]) run++;
      const rank = ranks ? ranks[entry] : entry - runStarts[run] + 1;
      if (entry + 1 < items.length && isPlain(runOwners[run], items[entry])) {
        if (onPlain) table.row = shape.from + entry + next;
        onPlain?.(runOwners[run], items[entry], rank);
        continue;
      }
      const texts = {
        [shape.owner]: ownerIds[runOwners[run]],
        [shape.item]: itemIds[items[entry]],
        [shape.value]: rank,
      };
      const line = Array.from({ length: shape.width }, (_, column) => `"${texts[column] ?? ''}"`);
      yield [shape.from + entry + next, line.join(String.fromCharCode(shape.separator))];
    }
  }
  // The general reader looks a row ahead and skips some, so the plain rows follow it in a pass of their own.
  const adding = others(add);
  const catchUp = (row: number): void => {
    while ((adding.next().value?.[0] ?? Infinity) < row);
    table.row = row;
  };
  const scan: RowSource['scan'] = (each) => {
    for (const [row, text] of others()) each(cellsOf(text), row);
  };
  table.forEachRow(body, (cells) => (catchUp(table.row), visit(cells)), { scan });
  catchUp(Infinity);
  table.row = 0;
}

/** Returns false, and changes nothing, if the general reader must take the whole table. @param visit Its way with one row. */
export function readByBytes(
  context: ListContext,
  plan: LongPlan,
  builder: ListBuilder,
  mentioned: Uint8Array,
  visit: (cells: readonly string[]) => void,
): boolean {
  const { table, role, owners, items } = context;
  const scanned = scannedFor(context, plan);
  if (!scanned || Math.max(scanned.ownerLines.length, scanned.itemLines.length) > limits.documentBytes)
    return false;
  // Preferences introduce their students.
  const { ownerLines, itemLines } = scanned;
  const isNew = role === 'preferences';
  const students = isNew ? soundStudentsIn(ownerLines) : null;
  const known = isNew ? null : (owners.indicesOfLines(ownerLines) ?? Int32Array.from(owners.ids.keys()));
  const itemIndices = items.indicesOfLines(itemLines);
  const areSound = (isNew ? students : !known?.includes(-1)) && !itemIndices?.includes(-1);
  if (areSound && scanned.odd.every((row) => row.text === '\n')) {
    renumber(scanned.items, itemIndices);
    renumber(scanned.runOwners, known);
    for (const index of known ?? []) mentioned[index] = 1;
    if (students) owners.adopt(students, ownerLines);
    builder.adopt(scanned);
    return true;
  }
  const UNSEEN = -2;
  const ids = isNew ? (students ?? idsIn(ownerLines)) : [];
  const indices = known ?? Int32Array.from(ids, (id) => (!students && needsCare(id) ? -1 : UNSEEN));
  const indexOf = (item: number): number => itemIndices?.[item] ?? item;
  const add = (owner: number, item: number, rank: number): void => {
    if (indices[owner] === UNSEEN) indices[owner] = owners.intern(ids[owner], table.reporter);
    mentioned[indices[owner]] = 1;
    builder.add(indices[owner], indexOf(item), rank);
  };
  replay(context, plan, scanned, (owner, item) => indices[owner] !== -1 && indexOf(item) >= 0, add, visit);
  return true;
}
