// The forms in which people write a market, brought to one: arrays of objects with lists.
import { MarketError } from './errors.js';

type Id = string | number;

/** By id. */
export type Keyed<Value> = Readonly<Record<string, Value>> | ReadonlyMap<Id, Value>;

/** Ids, best first, where an inner list is a tie. Or a score for each id: higher is better, and equal is a tie. */
export type RankingInput = readonly (Id | readonly Id[])[] | Keyed<number>;

/** An array of objects with an `id`; or, keyed by id, those objects or only their rankings. */
type Agents<Fields> = readonly (Fields & { readonly id: Id })[] | Keyed<Fields | RankingInput>;

interface Ranker {
  /** @defaultValue 1 */
  readonly capacity?: number;
  /** @defaultValue all who apply, by `score` and otherwise tied */
  readonly priorities?: RankingInput;
}

/** A market in any form that `Market.from` takes. Numeric ids come back as text. */
export interface MarketInput {
  readonly students: Agents<{
    readonly preferences: RankingInput;
    /** Orders applicants, higher first, wherever no priorities are given. */
    readonly score?: number | null;
    /** How many different schools the student may hold. @defaultValue 1 */
    readonly needs?: number;
  }>;
  readonly schools: Agents<Ranker & { readonly supervisor?: Id | null }>;
  readonly supervisors?: Agents<Ranker>;
  /** The schools' seats, for those that do not give their own. */
  readonly capacities?: Keyed<number>;
}

/** One student, school or supervisor, with whatever else the caller keeps on it. */
export interface Row {
  readonly id: Id;
  readonly [field: string]: unknown;
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const isKeyed = (value: unknown): value is Keyed<unknown> =>
  isObject(value) && !Array.isArray(value) && ('get' in value || !(Symbol.iterator in value));

/** An object turns its keys into text, so whole numbers are turned back. */
export function pairsOf<Value>(keyed: Keyed<Value>): [Id, Value][] {
  if (Symbol.iterator in keyed) return [...(keyed as ReadonlyMap<Id, Value>)];
  const pairs = Object.entries(keyed as Record<string, Value>);
  return pairs.every(([id]) => /^(0|[1-9]\d{0,14})$/.test(id))
    ? pairs.map(([id, value]) => [Number(id), value])
    : pairs;
}

/** @param fields An object with none of these is a ranking by scores. The first is the side's list. */
export function rowsOf(agents: unknown, name: string, fields: readonly string[]): readonly Row[] {
  if (Array.isArray(agents)) return agents;
  if (!isKeyed(agents)) throw new MarketError(`a market needs "${name}", as an array or keyed by id`);
  const isRow = (value: unknown): value is object =>
    isObject(value) &&
    !(Symbol.iterator in value) &&
    (Object.keys(value).length === 0 || fields.some((field) => field in value));
  return pairsOf(agents).map(([id, value]) => (isRow(value) ? { ...value, id } : { id, [fields[0]]: value }));
}

/** Best first, with equal scores in one tie. */
export function byScore(scores: readonly (readonly [Id, unknown])[], owner: string): Id[][] {
  const ties = new Map<number, Id[]>();
  for (const [id, score] of scores) {
    if (typeof score !== 'number' || Number.isNaN(score))
      throw new MarketError(`${owner} needs a number as the score of "${id}", not ${JSON.stringify(score)}`);
    if (!ties.get(score)?.push(id)) ties.set(score, [id]);
  }
  return [...ties].sort(([a], [b]) => b - a).map(([, tie]) => tie);
}
