import { distance } from 'fastest-levenshtein';
import { limits } from './limits.js';
import { Log, quote, type Reporter } from './notes.js';
import { hashOf, Numbering } from './numbering.js';
import type { Problem } from './problem.js';

export type Side = 'student' | 'school';

/** The index of an id that is not there. */
export const UNKNOWN = -1;
const SEVERAL = -2;

/** What is left of an id without spaces, letter case, Unicode form and a number's trailing `.0`. */
export function fold(id: string): string {
  const plain = /[^!-~]/.test(id)
    ? id
        .normalize('NFKC')
        .replace(/[\s\p{Cc}\p{Cf}]/gu, '')
        .replace(/[‘’]/g, "'")
    : id;
  return (plain.endsWith('0') ? plain.replace(/^(\d+)\.0+$/, '$1') : plain).toLowerCase();
}

/** The same for ids that fold alike. */
function foldedHashOf(id: string): number {
  return hashOf(/[^!-\-/-~]/.test(id) ? fold(id) : id, 32);
}

/** What a cell of a workbook reads as when it has a formula and no value. */
export const UNCALCULATED = '#UNCALCULATED';

/** The candidate that `text` is most likely a misspelling of, if any is close. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  const unpadded = (id: string): string => id.toLowerCase().replace(/^0+(?=\d)/, '');
  const wanted = unpadded(text.trim());
  let best: string | undefined;
  let bound = Math.min(4, Math.max(1, Math.floor((wanted.length + 1) / 3))) + 1;
  // Every number is a digit away from others, so only lost zeros are worth pointing out.
  if (/^\d+$/.test(wanted)) bound = 1;
  for (const candidate of candidates) {
    const other = unpadded(candidate);
    if (Math.abs(other.length - wanted.length) >= bound) continue;
    const edits = distance(wanted, other);
    if (edits < bound && (edits < wanted.length || edits === 0)) [best, bound] = [candidate, edits];
  }
  return best;
}

/** The end of a message about a misspelt word. */
export function suggestion(text: string, candidates: Iterable<string>): string {
  const match = nearest(text, candidates);
  return match === undefined ? '' : `; did you mean ${quote(match)}?`;
}

/** A copy that does not keep alive the large text that `slice` was cut from. */
function detached(slice: string): string {
  return slice.length < 13 ? slice : (JSON.parse(JSON.stringify(slice)) as string);
}

/** The ids of one side, numbered in order of appearance. */
export class IdIndex<Kind extends Side | 'supervisor' = Side> {
  private readonly exact = new Numbering();
  readonly ids: readonly string[] = this.exact.strings;
  /** By folded id, those of the first `foldedCount` ids that folding changes. Filled on demand. */
  private readonly folded = new Map<string, number>();
  private foldedCount = 0;

  constructor(
    readonly side: Kind,
    ids: readonly string[] = [],
  ) {
    this.adopt(ids);
  }

  /** Adds ids that are known to be new and sound. */
  adopt(ids: readonly string[]): void {
    this.exact.reserve(ids.length);
    for (const id of ids) this.exact.add(id);
  }

  /** The index of exactly this id, which is added if it is new. */
  intern(id: string, reporter: Reporter): number {
    const index = this.exact.indexOf(id);
    return index >= 0 ? index : this.define(id, reporter);
  }

  /** Adds an id that must be new. After an error it still takes an index, so that reading can go on. */
  define(id: string, reporter: Reporter): number {
    const most = limits[`${this.side}s` as `${Kind}s`];
    if (this.ids.length >= most) reporter.fail(`more than the limit of ${most} ${this.side}s`);
    if (id.trim() === '') reporter.error(`the ${this.side} has no id`);
    else if (this.exact.indexOf(id) >= 0) reporter.error(`${this.side} ${quote(id)} appears twice`);
    else if (id.startsWith(UNCALCULATED))
      reporter.error(`the ${this.side} is a formula without a value: ${id}`);
    else if (id.length > limits.idLength) reporter.error(`an id is over ${limits.idLength} characters long`);
    return this.exact.add(detached(id));
  }

  /** The index of the one id that fits, or a negative number. */
  find(text: string): number {
    const index = this.exact.indexOf(text);
    return index >= 0 ? index : this.findFolded(text);
  }

  /** The index of exactly this id, or -1. */
  indexOf(id: string): number {
    return this.exact.indexOf(id);
  }

  has(text: string): boolean {
    return text !== '' && this.find(text) !== UNKNOWN;
  }

  /** As `find`, with a note for a loose fit and an error for none. */
  resolve(text: string, reporter: Reporter): number {
    const index = this.exact.indexOf(text);
    return index >= 0 ? index : this.resolveLoosely(text, reporter);
  }

  /** Groups of ids that differ only in what `fold` removes. */
  lookalikes(): number[][] {
    // Nearly always there are none, which hashes show without making a string for each id.
    const { ids } = this;
    const slots = new Int32Array(2 ** (34 - Math.clz32(ids.length)));
    const groups = new Map<number, number[]>();
    for (let index = 0; index < ids.length; index++) {
      const hash = foldedHashOf(ids[index]);
      let at = hash & (slots.length - 2);
      while (
        slots[at + 1] !== 0 &&
        !(slots[at] === hash && fold(ids[slots[at + 1] - 1]) === fold(ids[index]))
      )
        at = (at + 2) & (slots.length - 2);
      const first = slots[at + 1] - 1;
      if (first < 0) [slots[at], slots[at + 1]] = [hash, index + 1];
      else if (!groups.get(first)?.push(index)) groups.set(first, [first, index]);
    }
    return [...groups.values()];
  }

  private foldNewIds(): void {
    for (; this.foldedCount < this.ids.length; this.foldedCount++) {
      const id = this.ids[this.foldedCount];
      const key = fold(id);
      if (key !== id) this.folded.set(key, this.folded.has(key) ? SEVERAL : this.foldedCount);
    }
  }

  private findFolded(text: string): number {
    this.foldNewIds();
    const key = fold(text);
    const unchanged = fold(key) === key ? this.exact.indexOf(key) : UNKNOWN;
    const changed = this.folded.get(key);
    if (changed === undefined) return unchanged;
    return unchanged === UNKNOWN ? changed : SEVERAL;
  }

  private resolveLoosely(text: string, reporter: Reporter): number {
    const { side, ids } = this;
    const index = this.findFolded(text);
    if (index >= 0) {
      reporter.info(`loose ${side}`, () => `read ${quote(text)} as ${side} ${quote(ids[index])}`);
      return index;
    }
    reporter.error(`unknown ${side} ${text}`, () => {
      if (text === '') return `the ${side} is missing`;
      if (index === UNKNOWN) return `unknown ${side} ${quote(text)}${suggestion(text, ids)}`;
      const fits = ids.filter((id) => fold(id) === fold(text)).slice(0, 3);
      return `${side} ${quote(text)} could be ${fits.map(quote).join(' or ')}`;
    });
    return UNKNOWN;
  }
}

/**
 * The index of the student or school that a user typed. Spaces, letter case, Unicode form and a trailing
 * `.0` may differ when just one id fits.
 * @throws InputError naming the nearest id, when none fits or several do.
 */
export function findId(problem: Pick<Problem, 'lists'>, side: Side, text: string): number {
  const ids = problem.lists[`${side}Ids`];
  const exact = ids.indexOf(text);
  if (exact >= 0) return exact;
  const log = new Log();
  const index = new IdIndex(side, ids).resolve(text, log.at());
  log.throwProblems();
  return index;
}
