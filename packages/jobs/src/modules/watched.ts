// A user's module as a black box for the checker, with a record of its likely slips.
import { InputError, type Problem } from '@smcut/io';
import { type Market, type Matching, nearestWord } from '@smcut/lattice';
import type { BlackBox } from '@smcut/representability';
import { type Seats, viewOf, WatchedSeats, type Watcher } from './seats.js';

/** Functions of a map from each student's id to their school's, or to null. The jobs give them `Seats`. */
export interface ObjectiveModule<Given = Map<string, string | null>> {
  objective(matching: Given): number;
  feasible?(matching: Given): boolean;
}

/** A sign that a module does not say what its author meant. */
export interface Slip {
  readonly code: 'unknown-student' | 'indexed-map' | 'unknown-school';
  /** As the module has it. */
  readonly id: string;
  /** The id that was most likely meant. */
  readonly nearest: string | null;
  readonly message: string;
}

/** Each slip costs a pass over all ids. */
const MOST_SLIPS = 10;
/** Shorter words are near to too many ids by chance. */
const LEAST_LETTERS = 5;

export const badModule = (message: string, code = 'bad-module'): InputError =>
  new InputError(message, { code, option: 'module' });

/** The quoted words in a module's two functions. Those in its other code are out of sight. */
export function wordsIn({ objective, feasible }: ObjectiveModule<Seats>): string[] {
  const source = `${String(objective)}\n${String(feasible)}`;
  return [...new Set(Array.from(source.matchAll(/(['"`])((?:(?!\1)[^\\\n])*)\1/g), (match) => match[2]))];
}

const quote = JSON.stringify;
const hint = (nearest: string | null): string =>
  nearest === null ? '' : `; did you mean ${quote(nearest)}?`;

export class WatchedModule {
  readonly box: BlackBox;
  /** The students that it has looked up one by one. */
  readonly asked = new Set<unknown>();
  private readonly unknown = new Set<unknown>();
  private readonly indexed = new Set<string>();
  private least = Infinity;
  private most = -Infinity;

  /** @throws InputError if its exports are not functions. */
  constructor(
    private readonly problem: Problem,
    market: Market,
    private readonly module: ObjectiveModule<Seats>,
  ) {
    const { objective, feasible } = module;
    if (typeof objective !== 'function') throw badModule('the module must export a function "objective"');
    if (feasible !== undefined && typeof feasible !== 'function')
      throw badModule('the module\'s export "feasible" must be a function');
    const view = viewOf(problem, market);
    const watcher: Watcher = {
      asked: (student, isKnown) => void (isKnown ? this.asked : this.unknown).add(student),
      indexed: (key) => void this.indexed.add(key),
    };
    const seatsOf = (matching: Matching): Seats => new WatchedSeats(matching, view, watcher);
    this.box = {
      objective: (matching) => this.noted(objective(seatsOf(matching))),
      feasible: feasible && ((matching) => feasible(seatsOf(matching))),
    };
  }

  private noted(value: number): number {
    if (typeof value === 'number')
      [this.least, this.most] = [Math.min(this.least, value), Math.max(this.most, value)];
    return value;
  }

  /** Whether the objective has been called, and has always given one value. */
  get isConstant(): boolean {
    return this.least === this.most;
  }

  /** Those seen so far in its look-ups, which can only have given `undefined`. */
  failedLookups(): Slip[] {
    const { studentIds } = this.problem.lists;
    const slips = [...this.unknown].slice(0, MOST_SLIPS).map((key): Slip => {
      const id = String(key);
      const nearest = nearestWord(id, studentIds) ?? null;
      const asked = typeof key === 'string' ? quote(key) : `the ${typeof key} ${id}`;
      const message = `the module asks for ${asked}, which is no student's id${hint(nearest)}`;
      return { code: 'unknown-student', id, nearest, message };
    });
    for (const id of [...this.indexed].slice(0, MOST_SLIPS)) {
      const nearest = nearestWord(id, studentIds);
      if (nearest === undefined) continue;
      const message = `the module reads [${quote(id)}], which a Map does not have; write .get(${quote(nearest)})`;
      slips.push({ code: 'indexed-map', id, nearest, message });
    }
    return slips;
  }

  /** Also the words in its code that are almost a school's id. Nothing at run time would show those. */
  slips(): Slip[] {
    const { studentIds, schoolIds } = this.problem.lists;
    const slips = this.failedLookups();
    const known = new Set([...studentIds, ...this.problem.activities, ...slips.map(({ id }) => id)]);
    for (const id of wordsIn(this.module)) {
      if (slips.length >= 2 * MOST_SLIPS) break;
      if (id.length < LEAST_LETTERS || known.has(id) || schoolIds.some((school) => school.includes(id)))
        continue;
      const nearest = nearestWord(id, schoolIds);
      if (nearest === undefined) continue;
      const message = `the module has the word ${quote(id)}, which is no school's id${hint(nearest)}`;
      slips.push({ code: 'unknown-school', id, nearest, message });
    }
    return slips;
  }

  /** Runs it. If that fails after a failed look-up, the look-up is named as the likely cause. */
  explaining<Value>(run: () => Value): Value {
    try {
      return run();
    } catch (error) {
      const slip = this.failedLookups().at(0);
      if (slip && error instanceof Error) error.message = `${slip.message}\n${error.message}`;
      throw error;
    }
  }
}
