/**
 * Finds damage in a workbook before the library meets it. The library checks no sums and reads what it can, so it
 * would give a cut sheet for a whole one, and it follows a circle of links for ever.
 */

const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);

const [ZIP_END, ZIP_ENTRY] = [0x06054b50, 0x02014b50];

/** By name, the checksums in an archive's directory. Empty for the 64-bit form. */
function checksumsOf(archive: Uint8Array): Map<string, number> {
  const [view, sums] = [viewOf(archive), new Map<string, number>()];
  let end = archive.length - 22;
  while (end > 0 && view.getUint32(end, true) !== ZIP_END) end--;
  for (let at = view.getUint32(end + 16, true); at < end && view.getUint32(at, true) === ZIP_ENTRY;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    sums.set(
      new TextDecoder().decode(archive.subarray(at + 46, at + 46 + name)),
      view.getUint32(at + 16, true),
    );
    at += 46 + name + extra + comment;
  }
  return sums;
}

function isCutOff(xml: Uint8Array): boolean {
  const [head, tail] = [xml.subarray(0, 500), xml.subarray(-500)].map((part) =>
    new TextDecoder().decode(part),
  );
  const root = /<([\w:-]+)[\s/>]/.exec(head)?.[1];
  if (root === undefined) return !head.includes('\0');
  return !new RegExp(`</${root}\\s*>|<${root}(\\s[^<>]*)?/>`).test(tail);
}

/** The first part of an archive that is damaged. `repacked` holds the same `parts`, with their sums as they are now. */
export function damagedPart(
  archive: Uint8Array,
  repacked: Uint8Array,
  parts: Readonly<Record<string, Uint8Array>>,
): string | undefined {
  const [stored, found] = [checksumsOf(archive), checksumsOf(repacked)];
  const hasCells = (name: string): boolean =>
    /(^content|\/(sheet\d*|sharedStrings|workbook))\.xml$/.test(name);
  // Some writers leave the sums at 0.
  return Object.keys(parts).find(
    (name) =>
      (stored.get(name) && found.has(name) && stored.get(name) !== found.get(name)) ||
      (hasCells(name) && isCutOff(parts[name])),
  );
}

/** Whether the links from each node never go round. A link out of range leads nowhere. */
function hasNoCircle(links: readonly (readonly number[])[]): boolean {
  const waiting = new Int32Array(links.length);
  for (const next of links.flat()) waiting[next]++;
  const free = [...links.keys()].filter((node) => waiting[node] === 0);
  for (const node of free) free.push(...links[node].filter((next) => --waiting[next] === 0));
  return free.length === links.length;
}

/** Whether the sectors and the directory of an .xls file are soundly linked. It throws if the file is cut short. */
export function hasSoundLinks(file: Uint8Array): boolean {
  const view = viewOf(file);
  const size = 2 ** view.getUint16(30, true);
  if (size !== 512 && size !== 4096) return false;
  const count = Math.ceil(file.length / size) - 1;
  const numbersAt = (at: number, length: number): number[] =>
    Array.from({ length }, (_, i) => view.getInt32(at + 4 * i, true));
  const numbersIn = (sector: number): number[] => numbersAt((sector + 1) * size, size / 4);
  const [directory, , , , , more] = numbersAt(48, 6);
  const tables = numbersAt(76, 109);
  for (let sector = more; sector >= 0 && tables.length < count; sector = tables.pop() as number)
    tables.push(...numbersIn(sector));
  const next = tables
    .filter((sector) => sector >= 0)
    .slice(0, Math.ceil((4 * count) / size))
    .flatMap(numbersIn)
    .slice(0, count);
  if (!hasNoCircle(next.map((sector) => [sector])) || next.some((sector) => sector >= count)) return false;
  const entries: number[][] = [];
  for (let sector = directory; sector >= 0; sector = next[sector])
    for (let at = (sector + 1) * size; at < (sector + 2) * size; at += 128)
      entries.push(
        view.getUint16(at + 64, true) === 0 && view.getUint8(at + 66) === 0 ? [] : numbersAt(at + 68, 3),
      );
  return hasNoCircle(entries);
}

const [BEGIN, END] = [0x0809, 0x000a];
const FORMULAS = [0x0006, 0x0206, 0x0406];
/** What a formula's record has before its tokens. The last two bytes count them. */
const FORMULA_HEAD = 22;

/** Whether the records of an .xls file's stream follow each other, and close every sheet that they open. */
export function hasWholeRecords(stream: Uint8Array): boolean {
  const view = viewOf(stream);
  let [at, depth] = [0, 0];
  while (at + 4 <= stream.length) {
    const type = view.getUint16(at, true);
    // What follows the last sheet is padding.
    if (depth === 0 && type !== BEGIN) return at > 0;
    if (type === 0 || type === 0xffff) return false;
    const length = view.getUint16(at + 2, true);
    if (FORMULAS.includes(type) && length < FORMULA_HEAD + view.getUint16(at + 2 + FORMULA_HEAD, true))
      return false;
    depth += Number(type === BEGIN) - Number(type === END);
    at += 4 + length;
  }
  return depth === 0;
}
