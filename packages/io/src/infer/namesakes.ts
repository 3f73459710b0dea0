/** Whether two rows are of one student. */
import { distance } from 'fastest-levenshtein';
import { fold } from '../build/ids.js';
import { quote } from '../notes.js';
import type { Columns } from './columns.js';
import { share } from './header.js';
import { tickIn } from './languages.js';
import { joinName } from './table.js';
import { timeColumns } from './timestamps.js';
import { anyNamePartIn, fit, fitAsBareId, wordsOf } from './vocabulary.js';

const partsOf = (name: string): string[] =>
  wordsOf(
    name
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .toLowerCase(),
  );

/** As typed on a keyboard without umlauts, and without the spaces that some scripts do not need. */
const spelledOut = (name: string): string =>
  partsOf(
    name
      .normalize('NFD')
      .replaceAll('\u0308', (_, at: number, text: string) => (/[aou]/i.test(text[at - 1]) ? 'e' : ''))
      .replaceAll('ß', 'ss'),
  ).join('');

/** `Ida Berg` is `the same` as `Berg, I.`, and `near` to `Ida Bergh`, who may be a twin. */
export function likenessOf(one: string, other: string): 'the same' | 'near' | undefined {
  if (spelledOut(one) && spelledOut(one) === spelledOut(other)) return 'the same';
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

const OCCASION =
  /\b(period[eo]?|block|day|weekday|session|slot|timeslot|term|(se|tri)mest(er|re)|quarter|week|round|shift|(wochen)?tag|woche|jour|semaine|dia|dag|giorno|semana|turno)\b|période|período|día|曜日/;
const PERSONAL =
  /^(date of birth|birth ?(date|day)|dob|class|form|grade|year|homeroom|gender|sex|klasse?|klas|classe|turma|jahrgang|geburtsdatum|date de naissance|fecha de nacimiento)\b/;
const REMARK =
  /\b([ck]omm?ent\w*|notes?|reasons?|why|remarks?|(be|an|op)merk\w+|observa\w+|status|language|browser|channel|duration|progress|response|respondent|submission|entry|token|size|(tele?)?(ph|f)on\w*|mobile)\b/;
const STAFF = /teacher|supervisor|advis[eo]r|counsel/i;

const textOf = (header = ''): string => wordsOf(header).join(' ');

export const isAddress = (cell: string): boolean => /^\S+@\S+$/.test(cell);

/** Two to five words, of which the first and the last are capitalised, as in a name. */
export const isProperName = (cell: string): boolean =>
  /^[\p{Lu}\p{Lo}][\p{L}\p{M}.,'’-]*(\s[\p{L}\p{M}.'’-]+){0,3}\s[\p{Lu}\p{Lo}][\p{L}\p{M}.'’-]*$/u.test(cell);

/** Whether a header is for a period or a class, which tells two lists of one name apart. */
export function partsLists(header?: string): boolean {
  const text = textOf(header);
  return (
    !REMARK.test(text) &&
    (PERSONAL.test(text) || (OCCASION.test(text) && text.split(' ').length <= 3 && !/\bid\b/.test(text)))
  );
}

/** Whether a header is for what a second form of the same student would repeat. */
export function staysWithSender(header = ''): boolean {
  const text = textOf(header);
  if (text === 'id' || REMARK.test(text)) return false;
  return fitAsSender(header) < Infinity || anyNamePartIn(header) !== undefined || partsLists(header);
}

/** A word, a class such as `5a`, a period such as `Block 2`, a long number, a date or a time of day. */
const LABEL =
  /^([\p{L}\p{M}-]{2,}|[^\0-~]+|(\p{L}+ )?[\p{L}\d]{1,3}|\p{L}{0,3}\d{5,}|\d+([-/.]\d+){2}|\d\d?:\d\d)$/u;

const isRating = (header: string | undefined, values: readonly string[]): boolean =>
  /^(how|rate)\b/i.test(header ?? '') && values.every((cell) => /^\d\d?$/.test(cell));

/** The columns in which two rows of one id may differ only if they are not two tries at one form. */
export function signColumns(columns: Columns, among = columns.unclaimed()): number[] {
  const times = timeColumns(columns);
  // Under a header in any language, these may tell of another person or another period.
  const isLabel = (cell: string): boolean =>
    (LABEL.test(cell) || isAddress(cell) || isProperName(cell)) && tickIn(cell) === undefined;
  const countsRows = (column: number, values: readonly string[]): boolean =>
    textOf(columns.names[column]) === 'id' ||
    (column === 0 &&
      new Set(values).size === values.length &&
      values.every((cell) => /^\d{1,4}$/.test(cell)));
  return among.filter((column) => {
    const values = columns.values(column);
    return (
      staysWithSender(columns.names[column]) ||
      (!REMARK.test(textOf(columns.names[column])) &&
        !times.includes(column) &&
        !countsRows(column, values) &&
        !isRating(columns.names[column], values) &&
        share(values, isLabel) > 0.8)
    );
  });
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
    .find(
      (column) => share(columns.values(column), isAddress) > 0.5 && !STAFF.test(columns.names[column] ?? ''),
    );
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
