import { distance } from 'fastest-levenshtein';
import { limits } from '../limits.js';
import { Log, quote, type Reporter } from '../notes.js';
import { areSame, idsIn, linesOf, needsCare } from './lines.js';
import { hashOf, Numbering } from './numbering.js';
import type { Problem } from '../problem.js';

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

/** ASCII without spaces and points, in capitals and in small letters. No two ids of one such kind fold alike. */
const ONE_CASE = [/^[!-\-/-`]*$/, /^[!-\-/-@[-~]*$/];

/** The same for ids that fold alike. */
function foldedHashOf(id: string): number {
  let isPlain = true;
  for (let i = 0, code; i < id.length && isPlain; i++)
    isPlain = (code = id.charCodeAt(i)) > 32 && code < 127 && code !== 46;
  return hashOf(isPlain ? id : fold(id), 32);
}

/** How a cell of a workbook starts when it has a formula and no value. Its address follows. */
export const UNCALCULATED = '#UNCALCULATED(';

/** What a spreadsheet shows where a formula failed, in the languages that translate it too. */
export const isSpreadsheetError = (text: string): boolean =>
  text[0] === '#'
    ? /^#(N\/[ABD]|NV|ERROR|[¡¿]?[\p{Lu}/0]+[!?]|##+)$/u.test(text)
    : text.startsWith('Err:') && /^Err:5\d\d$/.test(text);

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
  /** Pairs of a folded hash and 1 + an index, or zeros, for the first `foldedCount` ids. Filled on demand. */
  private folded = new Int32Array(0);
  private foldedCount = 0;
  /** Those of ONE_CASE that the first `casedCount` ids all fit. */
  private cases = ONE_CASE;
  private casedCount = 0;
  /** By the first of them, ids that fold alike. */
  private readonly alike = new Map<number, number[]>();
  private encoded?: { readonly count: number; readonly lines: Uint8Array | null };

  constructor(
    readonly side: Kind,
    ids: readonly string[] = [],
  ) {
    this.adopt(ids);
  }

  /** Adds ids that are known to be new and sound. @param lines The same ids, if they are to hand. */
  adopt(ids: readonly string[], lines?: Uint8Array): void {
    this.exact.addAll(ids);
    if (lines) this.encoded = { count: ids.length, lines };
  }

  /** All the ids, unless some need care. */
  get lines(): Uint8Array | null {
    const { ids } = this;
    if (this.encoded?.count !== ids.length) this.encoded = { count: ids.length, lines: linesOf(ids) };
    return this.encoded.lines;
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
    else if (this.exact.indexOf(id) >= 0)
      reporter.error(`duplicate id: ${this.side} ${id}`, () => `${this.side} ${quote(id)} appears twice`);
    else if (id.startsWith(UNCALCULATED))
      reporter.error(`the ${this.side} is a formula without a value: ${id}`);
    else if (isSpreadsheetError(id))
      reporter.error(`the ${this.side} is ${quote(id)}, a spreadsheet's error; mend the formula`);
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

  /** For each line, the index of exactly that id, or -1 if there is none or it needs care. Null if that is the line's own number. */
  indicesOfLines(lines: Uint8Array): Int32Array | null {
    if (areSame(lines, this.lines)) return null;
    return (
      (this.lines && this.exact.numbersOfLines(lines)) ??
      Int32Array.from(idsIn(lines), (id) => (needsCare(id) ? -1 : this.exact.indexOf(id)))
    );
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
    if (this.areOfOneCase()) return [];
    this.foldNewIds();
    return [...this.alike.values()];
  }

  /** If so, as for most registry numbers, the folded table is not needed. */
  private areOfOneCase(): boolean {
    const fresh = this.cases.length > 0 ? this.ids.slice(this.casedCount) : [];
    this.cases = this.cases.filter((pattern) => fresh.every((id) => pattern.test(id)));
    this.casedCount = this.ids.length;
    return this.cases.length > 0;
  }

  /** The slot of the first id that folds as `text` does, or else an empty one. Hashes spare a string for each id. */
  private slotOf(text: string, hash: number): number {
    const { folded, ids } = this;
    let at = hash & (folded.length - 2);
    while (folded[at + 1] !== 0 && !(folded[at] === hash && fold(ids[folded[at + 1] - 1]) === fold(text)))
      at = (at + 2) & (folded.length - 2);
    return at;
  }

  private foldNewIds(): void {
    const { ids, alike } = this;
    if (3 * ids.length >= this.folded.length) {
      this.folded = new Int32Array(2 ** (33 - Math.clz32(1.5 * ids.length + 1)));
      this.foldedCount = 0;
      alike.clear();
    }
    for (const { folded } = this; this.foldedCount < ids.length; this.foldedCount++) {
      const index = this.foldedCount;
      const hash = foldedHashOf(ids[index]);
      const at = this.slotOf(ids[index], hash);
      const first = folded[at + 1] - 1;
      folded[at] = hash;
      if (first < 0) folded[at + 1] = index + 1;
      else if (!alike.get(first)?.push(index)) alike.set(first, [first, index]);
    }
  }

  private findFolded(text: string): number {
    if (this.areOfOneCase()) {
      const small = fold(text);
      const capital = small.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
      return Math.max(this.exact.indexOf(small), this.exact.indexOf(capital));
    }
    this.foldNewIds();
    const first = this.folded[this.slotOf(text, foldedHashOf(text)) + 1] - 1;
    return this.alike.has(first) ? SEVERAL : first;
  }

  private resolveLoosely(text: string, reporter: Reporter): number {
    const { side, ids } = this;
    const index = this.findFolded(text);
    if (index >= 0) {
      reporter.info(`loose ${side}`, () => `read ${quote(text)} as ${side} ${quote(ids[index])}`);
      return index;
    }
    reporter.error(`unknown ${side}: ${text}`, () => {
      if (text === '') return `the ${side} is missing`;
      // A form may offer "P1 - Mosses" where the id is the code or the title alone.
      const part = text.split(/ [-–] |: | \(|\)$/).find((each) => this.has(each));
      const hint = suggestion(text, ids) || (part ? `; did you mean ${quote(part)}?` : '');
      if (index === UNKNOWN) return `unknown ${side} ${quote(text)}${hint}`;
      const fits = ids.filter((id) => fold(id) === fold(text)).slice(0, 3);
      return `${side} ${quote(text)} could be ${fits.map(quote).join(' or ')}`;
    });
    return UNKNOWN;
  }
}

/**
 * The index of the student or school that a user typed. Spaces, letter case, Unicode form and a trailing
 * `.0` may differ when just one id fits. A student may be given by name, if no other has it.
 * @throws InputError naming the nearest id, when none fits or several do.
 */
export function findId(problem: Pick<Problem, 'lists' | 'names'>, side: Side, text: string): number {
  const ids = problem.lists[`${side}Ids`];
  const exact = ids.indexOf(text);
  if (exact >= 0) return exact;
  const log = new Log();
  const known = new IdIndex(side, ids);
  const names = side === 'student' && !known.has(text) ? (problem.names ?? []) : [];
  const named = names.flatMap((name, student) => (name !== '' && fold(name) === fold(text) ? student : []));
  if (named.length > 1)
    log.at().fail(
      `${named.length} students are named ${quote(text)}; give the id: ${named
        .slice(0, 5)
        .map((student) => quote(ids[student]))
        .join(' or ')}`,
    );
  const index = named[0] ?? known.resolve(text, log.at());
  log.throwProblems();
  return index;
}
