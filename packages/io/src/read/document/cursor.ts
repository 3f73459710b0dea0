import { type IdIndex, nearest, type Side, UNKNOWN } from '../../build/ids.js';
import type { Packed, PackedKey } from '../../decode/bytes/json.js';
import { type Log, quote, type Reporter } from '../../notes.js';
import { parseNumber } from '../../decode/numbers.js';
import { Unpacker } from './packed.js';
import type { ObjectSchema } from './schema.js';

export type Fields = Readonly<Record<string, unknown>>;

/** Other words for fields, too far from them to count as misspellings. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  preferences: ['choices', 'prefs', 'priorities', 'ranking'],
  priorities: ['preferences', 'prefs', 'priority', 'ranking'],
  capacity: ['seats', 'places', 'quota'],
  siblings: ['families'],
  probability: ['p', 'prob', 'weight'],
  twoStage: ['scenarios', 'lambda', 'firstStage'],
  absentStudents: ['absent', 'students'],
  absentSchools: ['schools'],
  capacities: ['capacity'],
  forbidden: ['forbid'],
  groups: ['group'],
  seats: ['capacity', 'places', 'quota'],
  supervisors: ['lecturers'],
  supervisor: ['lecturer'],
};

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

/** A value as a message shows it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  return isFields(value) ? 'an object' : String(value ?? 'nothing');
}

/** A finite number, given as such or as text. */
export function toNumber(value: unknown): number | undefined {
  if (typeof value === 'string') return parseNumber(value);
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

/** Walks through parsed JSON, checking types and knowing the path to where it is. */
export class Cursor {
  readonly reporter: Reporter;
  private readonly path: (string | number)[] = [];

  private readonly unpackers: Partial<Record<PackedKey, Unpacker>> = {};

  constructor(
    log: Log,
    file: string,
    readonly packed?: Packed,
  ) {
    const step = (key: string | number): string => (typeof key === 'number' ? `[${key}]` : `.${key}`);
    this.reporter = log.at(file, () => this.path.map(step).join('').replace(/^\./, '') || undefined);
  }

  /** The value under a key, unless it stands for a list that was taken out of the file. */
  unpacked(key: PackedKey, value: unknown, known: IdIndex): unknown {
    if (!this.packed || typeof value !== 'number') return value;
    return (this.unpackers[key] ??= new Unpacker(this.packed[key], known)).take(value);
  }

  /** Reads one field. */
  field<T>(fields: Fields, key: string, read: (value: unknown) => T): T {
    this.path.push(key);
    const result = read(fields[key]);
    this.path.pop();
    return result;
  }

  /** Reads a field that may be missing or null. */
  optional(fields: Fields, key: string, read: (value: unknown) => void): void {
    if (!isAbsent(fields[key])) this.field(fields, key, read);
  }

  each(list: unknown, visit: (value: unknown, index: number) => void): void {
    if (!Array.isArray(list)) return this.reporter.error(`expected a list, found ${show(list)}`);
    const depth = this.path.length;
    for (let index = 0; index < list.length; index++) {
      this.path[depth] = index;
      visit(list[index], index);
    }
    if (list.length > 0) this.path.pop();
  }

  /** Visits the objects of a list that may be missing. */
  eachObject(fields: Fields, key: string, shape: ObjectSchema, visit: (fields: Fields) => void): void {
    this.optional(fields, key, (list) => this.each(list, (value) => this.object(value, shape, visit)));
  }

  /** Visits an object. A stray field is an error if it seems meant for one that is missing. */
  object(value: unknown, { properties }: ObjectSchema, visit: (fields: Fields) => void): void {
    if (!isFields(value)) return this.reporter.error(`expected an object, found ${show(value)}`);
    for (const key in value)
      if (!Object.hasOwn(properties, key)) this.strayField(key, value, Object.keys(properties));
    visit(value);
  }

  /** An id as text. Whole numbers are accepted. */
  id(value: unknown): string | undefined {
    if (typeof value === 'string') return value;
    if (Number.isSafeInteger(value)) return String(value);
    const advice = typeof value === 'number' ? '; put it in quotes' : '';
    this.reporter.error(`expected an id, found ${show(value)}${advice}`);
    return undefined;
  }

  /** The index of an id, or a negative number after an error. */
  resolve(value: unknown, index: IdIndex<Side | 'supervisor'>): number {
    const id = this.id(value);
    return id === undefined ? UNKNOWN : index.resolve(id, this.reporter);
  }

  /** The index in the field `student` or `school`, whichever side `index` is. */
  reference(fields: Fields, index: IdIndex): number {
    return this.field(fields, index.side, (value) => this.resolve(value, index));
  }

  private strayField(key: string, fields: Fields, known: readonly string[]): void {
    // A field that files had before it meant anything must not become a slip for one of these.
    const missing = known.filter(
      (name) =>
        !(name in fields) &&
        !['name', 'consent', 'attributes'].includes(name) &&
        (name !== 'needs' || typeof fields[key] === 'number'),
    );
    const meant = nearest(key, missing) ?? missing.find((name) => SYNONYMS[name]?.includes(key));
    if (meant) this.reporter.error(`unknown field ${quote(key)}; did you mean ${quote(meant)}?`);
    else if (nearest(key, known))
      this.reporter.warn('near', () => `ignored the field ${quote(key)}; is it misspelt?`);
    else this.reporter.warn('stray', () => `ignored the unknown field ${quote(key)}`);
  }
}
