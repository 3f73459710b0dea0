/**
 * Keeps the work and its history in IndexedDB. One record has it as JSON, and each file has one of its own,
 * written once. Files are kept as bytes, as some browsers refuse blobs or lose them with their record.
 */
import { upgraded } from '../earlier.js';
import type { Upload } from '../work.js';
import type { History } from './history.js';

/** Copies of the page under different paths of one host keep their work apart. */
export const STORE_NAME = `smcut ${new URL('.', location.href).pathname}`;

const [RECORDS, HISTORY, VERSION] = ['records', 'history', 2];

interface Kept {
  readonly version: number;
  readonly json: string;
}

const answerTo = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** All that `use` does takes effect, or none of it. It may wait for nothing but its own requests. */
async function transact<T>(
  mode: IDBTransactionMode,
  use: (records: IDBObjectStore) => Promise<T>,
): Promise<T> {
  const opening = indexedDB.open(STORE_NAME);
  opening.onupgradeneeded = () => opening.result.createObjectStore(RECORDS);
  const database = await answerTo(opening);
  try {
    const transaction = database.transaction(RECORDS, mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return (await Promise.all([use(transaction.objectStore(RECORDS)), ended]))[0];
  } finally {
    database.close();
  }
}

const isUpload = (value: unknown): value is Upload =>
  typeof value === 'object' && value !== null && 'serial' in value && 'contents' in value;

export async function recall(): Promise<History | undefined> {
  // Opening would make the database, and a mere visit should leave nothing behind. Older Firefox cannot tell.
  const known = await (indexedDB as Partial<IDBFactory>).databases?.();
  if (known?.every(({ name }) => name !== STORE_NAME)) return undefined;
  const [keys, values] = await transact('readonly', (records) =>
    Promise.all([answerTo(records.getAllKeys()), answerTo<unknown[]>(records.getAll())]),
  );
  const kept = values[keys.indexOf(HISTORY)] as Kept | undefined;
  if (!kept) return undefined;
  if (kept.version > VERSION) throw new Error('another version of this page kept it');
  const blobs = new Map(keys.map((key, index) => [key, new Blob([values[index] as ArrayBuffer])]));
  const history = JSON.parse(kept.json, (_, value: unknown) => {
    if (!isUpload(value)) return value;
    if (!blobs.has(value.serial)) throw new Error(`${value.name} is missing`);
    return { ...value, contents: blobs.get(value.serial) };
  }) as History;
  if (kept.version === VERSION) return history;
  const { past, work, future } = history;
  return { past: past.map(upgraded), work: upgraded(work), future: future.map(upgraded) };
}

export async function keep(history: History): Promise<void> {
  const blobs = new Map<IDBValidKey, Blob>();
  const json = JSON.stringify(history, (_, value: unknown) => {
    if (isUpload(value)) blobs.set(value.serial, value.contents);
    return value;
  });
  const present = await transact('readonly', (records) => answerTo(records.getAllKeys()));
  const fresh = await Promise.all(
    [...blobs]
      .filter(([key]) => !present.includes(key))
      .map(async ([key, blob]) => [key, await blob.arrayBuffer()] as const),
  );
  await transact('readwrite', async (records) => {
    for (const key of present) if (!blobs.has(key)) records.delete(key);
    for (const [key, bytes] of fresh) records.put(bytes, key);
    await answerTo(records.put({ version: VERSION, json } satisfies Kept, HISTORY));
  });
}

export async function erase(): Promise<void> {
  await answerTo(indexedDB.deleteDatabase(STORE_NAME));
}
