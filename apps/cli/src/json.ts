// A result as `JSON.stringify` gives it, but in pieces, as the whole may be too long for one string.
import { matchingBehind, type Result } from '@smcut/jobs';

type Matching = NonNullable<ReturnType<typeof matchingBehind>>;

const BATCH_ITEMS = 10_000;

/** Text that stands in JSON as it is. */
const PLAIN = /^[ !#-[\]-\ud7ff]*$/;

/** The rows of a matching, without an object for each. */
function* rowBatches({ market, schools }: Matching): Generator<string> {
  const { studentIds, schoolIds, absent } = market;
  const endings = [null, ...schoolIds].map((school) => `","school":${JSON.stringify(school)}}`);
  for (let first = 0; first < schools.length; first += BATCH_ITEMS) {
    let rows = '';
    for (let student = first, end = Math.min(first + BATCH_ITEMS, schools.length); student < end; student++) {
      if (absent[student]) continue;
      const id = studentIds[student];
      rows += `,{"student":"${PLAIN.test(id) ? id : JSON.stringify(id).slice(1, -1)}${endings[schools[student] + 1]}`;
    }
    if (rows !== '') yield rows.slice(1);
  }
}

function* itemBatches(items: readonly unknown[]): Generator<string> {
  for (let first = 0; first < items.length; first += BATCH_ITEMS)
    yield JSON.stringify(items.slice(first, first + BATCH_ITEMS)).slice(1, -1);
}

/** A field's JSON, or the batches of a list. Undefined if it has no value. */
function fieldOf(result: Result, key: string): string | Iterable<string> | undefined {
  const matching = key === 'matching' && matchingBehind(result);
  if (matching) return rowBatches(matching);
  const value: unknown = result[key as keyof Result];
  return Array.isArray(value) ? itemBatches(value) : JSON.stringify(value);
}

export function* jsonPieces(result: Result): Generator<string> {
  let pending = '{';
  for (const key of Object.keys(result)) {
    const field = fieldOf(result, key);
    if (field === undefined) continue;
    pending += `${pending === '{' ? '' : ','}"${key}":`;
    if (typeof field === 'string') {
      pending += field;
      continue;
    }
    let before = '[';
    for (const batch of field) {
      if (before === '[') pending += before + batch;
      else {
        yield pending;
        pending = before + batch;
      }
      before = ',';
    }
    pending += before === '[' ? '[]' : ']';
  }
  yield `${pending}}\n`;
}
