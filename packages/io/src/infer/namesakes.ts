/** Whether two rows are of one student. */
import { distance } from 'fastest-levenshtein';
import { fold } from '../build/ids.js';
import { quote } from '../notes.js';
import type { Columns } from './columns.js';
import { share } from './header.js';
import { joinName } from './table.js';
import { anyNamePartIn, fit, fitAsBareId, tickIn, wordsOf } from './vocabulary.js';

const partsOf = (name: string): string[] =>
  wordsOf(
    name
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .toLowerCase(),
  );

/** `Ida Berg` is `the same` as `Berg, I.`, and `near` to `Ida Bergh`, who may be a twin. */
export function likenessOf(one: string, other: string): 'the same' | 'near' | undefined {
  const [fewer, more] = [partsOf(one), partsOf(other)].sort((a, b) => a.length - b.length);
  const fitsBy = (test: (short: string, long: string) => boolean): boolean => {
    const left = [...more];
    return (
      fewer.length > 0 &&
      fewer
        .toSorted((a, b) => b.length - a.length)
        .every((word) => {
          const at = left.includes(word)
            ? left.indexOf(word)
            : left.findIndex((each) => !/\d/.test(each) && (test(word, each) || test(each, word)));
          return at >= 0 && left.splice(at, 1).length > 0;
        })
    );
  };
  if (fitsBy((short, long) => short.length === 1 && long.startsWith(short))) return 'the same';
  return fitsBy((short, long) => long.startsWith(short) || (long.length > 3 && distance(short, long) === 1))
    ? 'near'
    : undefined;
}

export const fitAsSender = (header = ''): number => Math.min(fit(header, 'student'), fitAsBareId(header));

const OCCASION = /\b(period|block|day|weekday|session|slot|timeslot|term|semester|week|round|shift)\b/;
const PERSONAL = /^(date of birth|birth ?(date|day)|dob|class|form|grade|year|homeroom|gender|sex)\b/;
const REMARK = /\b(comments?|notes?|reasons?|why|remarks?|status|language|browser)\b/;

/** Whether a header is for what a second form of the same student would repeat. */
export function staysWithSender(header = ''): boolean {
  const text = wordsOf(header).join(' ');
  if (text === 'id' || REMARK.test(text)) return false;
  return (
    fitAsSender(header) < Infinity ||
    anyNamePartIn(header) !== undefined ||
    PERSONAL.test(text) ||
    (OCCASION.test(text) && text.split(' ').length <= 3 && !/\bid\b/.test(text))
  );
}

/** The columns in which two rows of one id may differ only if they are not two tries at one form. */
export function signColumns(columns: Columns): number[] {
  // Under a header in any language, lone words may be first names or periods.
  const isWord = (cell: string): boolean =>
    /^([\p{L}\p{M}-]{3,}|[^\0-~]+|\p{L}+ \d)$/u.test(cell) && tickIn(cell) === undefined;
  return columns
    .unclaimed()
    .filter(
      (column) =>
        staysWithSender(columns.names[column]) ||
        (!REMARK.test(wordsOf(columns.names[column] ?? '').join(' ')) &&
          share(columns.values(column), isWord) > 0.9),
    );
}

export const idIn = ({ joined }: Columns, cells: readonly string[], student: number): string =>
  (joined ? joinName(cells, joined) : cells)[student] ?? '';

/**
 * Finds the names that were sent from one address. Siblings share a parent's, so only names that are the same but for
 * spelling are one student's. Returns, by folded name, the first that such a student used.
 */
export function aliasesOf(columns: Columns, student: number, keepsLatest: boolean): Map<string, string> {
  const aliases = new Map<string, string>();
  const address = columns
    .unclaimed()
    .find((column) => share(columns.values(column), (cell) => /^\S+@\S+$/.test(cell)) > 0.5);
  if (address === undefined || share(columns.values(student), (id) => /[\d@]/.test(id)) > 0.5) return aliases;
  const senders = new Map<string, { id: string; row: number }[]>();
  columns.table.scan((cells, row) => {
    const [id, key] = [idIn(columns, cells, student), fold(cells[address] ?? '')];
    const known = senders.get(key) ?? [];
    if (
      row < columns.from ||
      !id ||
      !key.includes('@') ||
      known.length > 20 ||
      known.some((each) => fold(each.id) === fold(id))
    )
      return false;
    senders.set(key, [...known, { id, row }]);
    return false;
  });
  const reporter = columns.table.reporter.at();
  const label = columns.label(address);
  for (const [key, all] of senders)
    all.forEach((later, i) => {
      const alike = all.slice(0, i).find(({ id }) => likenessOf(id, later.id));
      const earlier = alike ?? all[0];
      const both = `${quote(earlier.id)} in row ${earlier.row} and ${quote(later.id)} in row ${later.row} have one address, ${quote(key)}`;
      const isSure = all.every(
        ({ id }) => likenessOf(id, later.id) === 'the same' && likenessOf(id, earlier.id) === 'the same',
      );
      if (alike && isSure && keepsLatest) aliases.set(fold(later.id), fold(all[0].id));
      else if (alike)
        reporter.error(
          `${both}; if they are one student, ${isSure ? '' : 'write the name alike in both and '}keep the later form with \`latest\`, and if two, ignore ${label} with \`columns\``,
        );
      else if (i > 0 && !/parent|guardian|carer|family/i.test(label))
        reporter.warn('one address', () => `${both}, and were read as two students`);
    });
  return aliases;
}
