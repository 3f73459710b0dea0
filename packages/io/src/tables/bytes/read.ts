import type { IdIndex } from '../../ids.js';
import { limits } from '../../limits.js';
import type { ListBuilder } from '../../lists.js';
import type { ListContext } from '../context.js';
import type { LongPlan } from '../long.js';
import { scanLong } from './scan.js';

/** An id that the general reader would change, skip or remark on: blank, padded, an escaped formula, or a footer's label. */
const NEEDS_CARE = /^(?:[^\S\n]|['#\n`]|(?:grand )?totals?:?$|sum:?$)|[^\S\n]$/im;

/** Null if some id needs care. */
function idsIn(lines: Uint8Array): string[] | null {
  if (lines.length > limits.documentBytes) return null;
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(lines);
  return NEEDS_CARE.test(text) ? null : text.split('\n').slice(0, -1);
}

/** Null unless each is exactly an id. */
function indicesOf(ids: string[], index: IdIndex): Int32Array | null {
  const indices = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) if ((indices[i] = index.indexOf(ids[i])) < 0) return null;
  return indices;
}

function renumber(numbers: Int32Array, indices: Int32Array): void {
  for (let i = 0; i < numbers.length; i++) numbers[i] = indices[numbers[i]];
}

/** Reads a long table of ranks without a string for each cell. Returns false, and changes nothing, if it cannot. */
export function readByBytes(
  { table, role, owners, items }: ListContext,
  plan: LongPlan,
  builder: ListBuilder,
  mentioned: Uint8Array,
): boolean {
  const { raw } = table.source;
  const { body, owner, item, value } = plan;
  if (!raw || value < 0 || body.joined || body.width <= Math.max(owner, item, value)) return false;
  const scanned = scanLong(raw.bytes, {
    separator: raw.separator,
    from: body.from,
    width: body.width,
    owner,
    item,
    value,
  });
  const [ownerIds, itemIds] = scanned ? [idsIn(scanned.ownerLines), idsIn(scanned.itemLines)] : [];
  if (!scanned || !ownerIds || !itemIds || scanned.items.length > limits.entries) return false;
  const isNew = role === 'preferences';
  const [itemIndices, ownerIndices] = [indicesOf(itemIds, items), isNew ? null : indicesOf(ownerIds, owners)];
  if (
    !itemIndices ||
    (isNew
      ? ownerIds.length > limits.students || ownerIds.some((id) => id.length > limits.idLength)
      : !ownerIndices)
  )
    return false;
  renumber(scanned.items, itemIndices);
  if (ownerIndices) {
    renumber(scanned.runOwners, ownerIndices);
    for (const index of ownerIndices) mentioned[index] = 1;
  } else owners.adopt(ownerIds);
  builder.adopt(scanned);
  return true;
}
