// A result as `JSON.stringify` gives it, but in pieces, as the whole may be too long for one string.
import { matchingBehind, type Result } from '@smcut/jobs';

type Matching = NonNullable<ReturnType<typeof matchingBehind>>;

/** Bytes hold only until the next piece. */
type Piece = string | Uint8Array;

const BATCH_ITEMS = 10_000;
const BATCH_BYTES = 2 ** 16;
const [SPACE, QUOTE, BACKSLASH, DELETE] = [32, 34, 92, 127];

/** Writes text as it stands between JSON's quotes, in at most six bytes a character. Returns where it ends. */
function writeText(bytes: Buffer, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    const code = (bytes[at + i] = text.charCodeAt(i));
    if (code < SPACE || code === QUOTE || code === BACKSLASH || code > DELETE)
      return at + bytes.write(JSON.stringify(text).slice(1, -1), at);
  }
  return at + text.length;
}

/** The rows of a matching, without an object or a string for each. */
function* rowPieces({ market, schools }: Matching): Generator<Piece> {
  const { studentIds, schoolIds, absent } = market;
  const opening = '{"student":"';
  // Each row ends with the opening of the next, and the last takes that back.
  const endings = [null, ...schoolIds].map((id) =>
    Buffer.from(`","school":${JSON.stringify(id)}},${opening}`),
  );
  const longest = (ids: readonly string[]): number => ids.reduce((most, id) => Math.max(most, id.length), 0);
  const bytes = Buffer.alloc(BATCH_BYTES + 6 * (longest(studentIds) + longest(schoolIds)) + 64);
  let student = absent.indexOf(0);
  const fill = (): number => {
    let at = 0;
    for (; student < schools.length && (at < BATCH_BYTES || absent[student]); student++) {
      if (absent[student]) continue;
      const ending = endings[schools[student] + 1];
      at = writeText(bytes, at, studentIds[student]);
      bytes.set(ending, at);
      at += ending.length;
    }
    return student < schools.length ? at : at - opening.length - 1;
  };
  if (student < 0) return;
  yield opening;
  while (student < schools.length) yield bytes.subarray(0, fill());
}

function* itemPieces(items: readonly unknown[]): Generator<Piece> {
  for (let first = 0; first < items.length; first += BATCH_ITEMS)
    yield `${first > 0 ? ',' : ''}${JSON.stringify(items.slice(first, first + BATCH_ITEMS)).slice(1, -1)}`;
}

/** A field's JSON, or the pieces of a long list without its brackets. Undefined if it has no value. */
function fieldOf(result: Result, key: string): string | Iterable<Piece> | undefined {
  const matching = key === 'matching' && matchingBehind(result);
  if (matching) return rowPieces(matching);
  const value: unknown = result[key as keyof Result];
  return Array.isArray(value) && value.length > BATCH_ITEMS ? itemPieces(value) : JSON.stringify(value);
}

export function* jsonPieces(result: Result): Generator<Piece> {
  let pending = '{';
  for (const key of Object.keys(result)) {
    const field = fieldOf(result, key);
    if (field === undefined) continue;
    pending += `${pending === '{' ? '' : ','}"${key}":`;
    if (typeof field === 'string') {
      pending += field;
      continue;
    }
    yield `${pending}[`;
    yield* field;
    pending = ']';
  }
  yield `${pending}}\n`;
}
