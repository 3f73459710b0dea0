import type { IdIndex } from '../../build/ids.js';
import { limits } from '../../limits.js';
import type { ListBuilder } from '../../build/lists.js';
import type { ListContext } from '../../infer/context.js';
import type { LongPlan } from './long.js';
import { scanLong, type Shape } from '../../decode/bytes/scan.js';

/** An id that the general reader would change, skip or remark on: blank, padded, quoted, an escaped formula, or a footer's label. */
const NEEDS_CARE = /(?:^|\n)(?:[\s'#`]|(?:grand )?totals?:?\n|sum:?\n)|\s\n|["\r]/i;

/** Null if some id needs care. */
function idsIn(lines: Uint8Array): string[] | null {
  if (lines.length > limits.documentBytes) return null;
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(lines);
  if (NEEDS_CARE.test(text)) return null;
  const ids = text.split('\n');
  ids.pop();
  return ids;
}

/** Null unless each line is exactly an id, and one that the general reader leaves as it is. */
function indicesOf(lines: Uint8Array, index: IdIndex): Int32Array | null {
  const indices = index.indicesOfLines(lines);
  if (indices) return indices;
  const found = Int32Array.from(idsIn(lines) ?? [''], (id) => index.indexOf(id));
  return found.includes(-1) ? null : found;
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
  if (!raw || table.isNarrowed || value < 0 || body.joined || body.width <= Math.max(owner, item, value))
    return false;
  const shape = { separator: raw.separator, from: body.from, width: body.width, owner, item, value };
  const isGuessed = Object.entries(shape).every(
    ([key, own]) => raw.scanned?.shape[key as keyof Shape] === own,
  );
  const scanned = isGuessed ? raw.scanned : scanLong(raw.load(), shape);
  if (!scanned || scanned.items.length > limits.entries) return false;
  const ownerIds = role === 'preferences' ? idsIn(scanned.ownerLines) : null;
  const ownerIndices = role === 'preferences' ? null : indicesOf(scanned.ownerLines, owners);
  const itemIndices = indicesOf(scanned.itemLines, items);
  const areNew =
    ownerIds && ownerIds.length <= limits.students && ownerIds.every((id) => id.length <= limits.idLength);
  if (itemIndices?.length !== scanned.itemCount || !(areNew || ownerIndices)) return false;
  renumber(scanned.items, itemIndices);
  if (ownerIndices) {
    renumber(scanned.runOwners, ownerIndices);
    for (const index of ownerIndices) mentioned[index] = 1;
  } else owners.adopt(ownerIds ?? []);
  builder.adopt(scanned);
  return true;
}
