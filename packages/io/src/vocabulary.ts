/** The words that headers, sheets and files are recognised by. */
import { type Role, roles } from './options.js';

/** The lower-case words and numbers in a name: `StudentID_2` has student, id and 2. */
export function wordsOf(name: string): string[] {
  const spaced = name.normalize('NFKC').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{M}]+|\d+/gu) ?? [];
}

/** For each field, its words. An earlier one is a better match. */
const FIELDS = {
  student: ['student', 'pupil', 'applicant', 'candidate', 'child', 'resident', 'participant'],
  school: ['school', 'college', 'hospital', 'programme', 'program', 'project', 'course', 'centre', 'center'],
  rank: ['rank', 'ranking', 'order', 'position', 'priority', 'preference', 'pref', 'choice'],
  score: ['score', 'point', 'rating', 'utility'],
  capacity: [
    'capacity',
    'capacities',
    'seat',
    'place',
    'quota',
    'vacancies',
    'vacancy',
    'post',
    'opening',
    'intake',
    'cap',
    'spot',
    'slot',
    'size',
    'limit',
  ],
  activity: ['activity'],
  cost: ['cost', 'weight', 'distance'],
  family: ['family', 'household', 'group'],
  sibling: ['sibling', 'brother', 'sister', 'twin'],
  rule: ['rule', 'constraint'],
  scenario: ['scenario', 'stage'],
  change: ['change'],
  id: ['id'],
  setting: ['setting', 'key'],
  value: ['value'],
  supervisor: ['supervisor', 'lecturer', 'advisor', 'adviser', 'professor'],
  group: ['group', 'category', 'reserve'],
} as const satisfies Record<string, readonly string[]>;

export type Field = keyof typeof FIELDS;

const IDENTIFIERS = ['id', 'code', 'number', 'no', 'nr', 'ref', 'name', 'email'];
const FILLERS = [
  'of',
  'the',
  's',
  'your',
  'full',
  'address',
  'total',
  'max',
  'maximum',
  'upper',
  'available',
  'assigned',
  'matched',
];
const ORDINALS = [
  'first',
  'second',
  'third',
  'fourth',
  'fifth',
  'sixth',
  'seventh',
  'eighth',
  'ninth',
  'tenth',
];

function indexAmong(word: string, words: readonly string[]): number {
  return words.findIndex((known) => word === known || word === `${known}s` || word === `${known}id`);
}

/** Whether a word is one of those for a field. */
export function names(word: string, field: Field): boolean {
  return indexAmong(word, FIELDS[field]) >= 0;
}

/** Whether a header says that its column tells things apart, and so counts nothing: `quota_id`. */
export const namesAnId = (header: string): boolean =>
  wordsOf(header).some((word) => /^(id|code|ref|name)$/.test(word));

/** How well a header names a field: lower is better, and Infinity is not at all. */
export function fit(header: string, field: Field): number {
  // Beside `min`, a bare `max` counts seats.
  if (field === 'capacity' && /^(max(imum)?|upper([ _-]?(bound|limit))?)$/i.test(header)) return 999;
  // A unit in brackets says nothing about the field.
  const words = wordsOf(header.replace(/\([^()]*\)$/, '')).filter((word) => !FILLERS.includes(word));
  const isId = field === 'student' || field === 'school' || field === 'family' || field === 'supervisor';
  if ((field === 'capacity' || field === 'cost') && namesAnId(header)) return Infinity;
  let [best, qualifiers] = [Infinity, 0];
  for (const word of words) {
    const index = indexAmong(word, FIELDS[field]);
    if (index >= 0) best = Math.min(best, index);
    else if (IDENTIFIERS.includes(word)) qualifiers += 1 + IDENTIFIERS.indexOf(word);
    else if (!isId && field !== 'id' && (names(word, 'student') || names(word, 'school'))) qualifiers++;
    else if (field !== 'family' || !names(word, 'sibling')) return Infinity;
  }
  return 10 * qualifiers + best;
}

/** As `fit`, for a header such as `ID` or `Name` that does not say whose. */
export function fitAsBareId(header: string): number {
  const words = wordsOf(header).filter((word) => !FILLERS.includes(word));
  const index = words.length === 1 ? IDENTIFIERS.indexOf(words[0]) : -1;
  return index < 0 || words[0] === 'no' || words[0] === 'nr' ? Infinity : 1000 + index;
}

/** The number in a header such as `Choice 2`, `2nd` or `second option`. */
export function ordinalIn(header: string): number | undefined {
  const numbers = wordsOf(header)
    .map((word) => (/^\d{1,8}$/.test(word) ? Number(word) : ORDINALS.indexOf(word) + 1 || NaN))
    .filter((number) => !Number.isNaN(number));
  return numbers.length === 1 ? numbers[0] : undefined;
}

/** Whether a header is one of the numbered columns of a wide table that lists `items`. */
export function isChoice(header: string, items: Field): boolean {
  if (ordinalIn(header) === undefined) return false;
  const words = wordsOf(header);
  const isOrdinal = words.length === 1 ? ORDINALS.includes(words[0]) : /^\d+(st|nd|rd|th)$/i.test(header);
  return isOrdinal || words.some((word) => word === 'option' || names(word, 'rank') || names(word, items));
}

/** Whether a header calls its numbers scores, whatever else it says: `priority points`, `test score`. */
export function mentionsScore(header: string): boolean {
  const words = wordsOf(header);
  return words.some((word) => names(word, 'score')) && !words.some((word) => word.startsWith('rank'));
}

/** Whose ranking a header says that it holds, if it does: `preference` or `priority`. */
export function rankerIn(header: string): 'student' | 'school' | undefined {
  const words = wordsOf(header);
  if (words.includes('priority')) return 'school';
  if (words.some((word) => /^(pref(erence)?|choice)s?$/.test(word))) return 'student';
  return undefined;
}

/** Whether a header names the fewest students that a school wants. `Lower school` does not. */
export function isMinimum(header: string): boolean {
  const words = wordsOf(header);
  return /^(min(imum)?|lower)$/.test(words[0] ?? '') && !words.some((word) => names(word, 'school'));
}

/** The criterion that a header names, if any. A bare `rank` beside the choices is the student's own. */
export function criterionIn(header: string): 'tier' | 'merit score' | 'merit rank' | 'lottery' | undefined {
  const text = wordsOf(header).join(' ');
  if (/\b(lottery|tie ?break\w*|random|draw|ticket)\b/.test(text)) return 'lottery';
  if (/\btier\b|^priority( (group|category|level|class|band))?$/.test(text)) return 'tier';
  if (mentionsScore(header) || /^(gpa|merit|marks?)$/.test(text)) return 'merit score';
  return /^((student|merit|overall|class|priority) )?rank(ing)?$|^merit (order|position)$/.test(text)
    ? 'merit rank'
    : undefined;
}

/** Whether leaving out a column with this header may change who gets a seat. */
export const mayMatter = (header: string): boolean =>
  criterionIn(header) !== undefined ||
  /\b(priorit\w+|bonus|quotas?|capacity|limit|max\w*|reserved?|siblings?|supervisor|seats)\b/.test(
    wordsOf(header).join(' '),
  );

/** Which half of a name a header is for. */
export function namePartIn(header: string): 'first name' | 'last name' | undefined {
  const text = wordsOf(header)
    .filter((word) => word !== 's' && word !== 'your' && !names(word, 'student'))
    .join('');
  if (/^(first|given|fore)name$/.test(text)) return 'first name';
  return /^(last|family|sur)name$/.test(text) ? 'last name' : undefined;
}

/** Whether a cell is a common way to write "nothing here". */
export function meansBlank(cell: string): boolean {
  return /^([-–—.]+|n\/?a|nan|null|none|nil)$/i.test(cell);
}

/** The role that the name of a file (without its extension) or of a sheet suggests. */
export function roleOf(name: string): { role: Role; exact: boolean } | undefined {
  const words = wordsOf(name);
  const exact = roles.find((role) => role === words.join(''));
  if (exact) return { role: exact, exact: true };
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const found: Role[] = [];
  if (has(/^(pref(erence)?s?|choices)$/)) {
    const ofSchools =
      words.some((word) => names(word, 'school')) && !words.some((word) => names(word, 'student'));
    found.push(ofSchools && !has(/^choices$/) ? 'priorities' : 'preferences');
  }
  if (has(/^priorit(y|ies)$/)) found.push('priorities');
  if (has(/^(capacity|capacities|seats)$/)) found.push('schools');
  if (has(/^(siblings?|families)$/)) found.push('siblings');
  if (has(/^costs?$/)) found.push('costs');
  if (has(/^scenarios?$/)) found.push('scenarios');
  if (has(/^constraints?$/)) found.push('constraints');
  if (has(/^reserv(es|ed|ations)$/)) return { role: 'reserves', exact: false };
  if (found.length === 0 && (has(/^schools$/) || words.join('') === 'school')) found.push('schools');
  return found.length === 1 ? { role: found[0], exact: false } : undefined;
}
