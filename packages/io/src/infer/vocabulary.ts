/** The words that headers, sheets and files are recognised by. */
import { type TableRole, tableRoles } from '../mapping.js';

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
  // A form's question yields to a plain header.
  const asked = /^(?:what is|what|(?:please )?(?:enter|type|write|give)) (?:student )?(\w+)$/.exec(
    words.join(' '),
  );
  if (asked) return 100 + fitAsBareId(asked[1]);
  const index = words.length === 1 ? IDENTIFIERS.indexOf(words[0]) : -1;
  return index < 0 || words[0] === 'no' || words[0] === 'nr' ? Infinity : 1000 + index;
}

const CHOICE = '(?:choice|pref(?:erence)?|option|wish)';
/** Where a header has several numbers, these find the one that counts the choices: `Q3. 2nd choice`, `Choice 1 (2026)`. */
const COUNTERS = [
  new RegExp(`\\b(\\d+(?= (?:st|nd|rd|th) )|${ORDINALS.join('|')})(?: (?:st|nd|rd|th))? ${CHOICE}\\b`, 'g'),
  new RegExp(`\\b${CHOICE} (?:no |number )?(\\d+)\\b`, 'g'),
];

/** The number in a header such as `Choice 2`, `2nd` or `second option`. */
export function ordinalIn(header: string): number | undefined {
  const numberOf = (word: string): number =>
    /^\d{1,8}$/.test(word) ? Number(word) : ORDINALS.indexOf(word) + 1 || NaN;
  const words = wordsOf(header);
  const numbers = words.map(numberOf).filter((number) => !Number.isNaN(number));
  if (numbers.length <= 1) return numbers[0];
  const counted = COUNTERS.flatMap((counter) => [...words.join(' ').matchAll(counter)]);
  const [only, rival] = new Set(counted.map(([, word]) => numberOf(word)));
  return rival === undefined && only < 1000 ? only : undefined;
}

/** Whether a header or a cell has another language's word for a choice. */
export const mentionsChoice = (text: string): boolean =>
  /(wahl|wunsch|keuze|voorkeur|(?<!\p{L})(opci[oó]n|opção|preferencia|choix|v(oe|œ)u|scelta|wybór|valg?|выбор))(?!\p{L})|希望|志望|志[愿願]|지망/iu.test(
    text,
  );

/** Whether a header says that the schools under it are not wanted: where a student is now, or will not go. */
export function isNoWish(header: string): boolean {
  const text = wordsOf(header).join(' ');
  return (
    !new RegExp(`\\b${CHOICE}s?\\b`).test(text) &&
    !mentionsChoice(text) &&
    /^(year|grade|age|class)\b|\b(current\w*|present|previous|former|last year|home|feeder|catchment|zoned|attend(s|ed|ing)|enrolled|siblings?|assigned|allocated|offered|avoid|veto|exclu\w+|unacceptable|(would|do|will|rather) not|don t|not want\w*|aktuell\w*|bisherig\w*|derzeitig\w*|ac?tu[ae]l(le)?|attuale|huidige|anterior|procedencia|geschwister\w*|nicht|evitar)\b|éviter|現在|在籍/.test(
      text,
    )
  );
}

/** Whether a cell is a form's way to leave a choice open. */
export const meansNoChoice = (cell: string): boolean =>
  /^\(?(no (\w+ )?(choice|preference|option|selection|answer)|none of (these|the above)|not applicable)\)?$/i.test(
    cell,
  );

/** Whether a header that is not one of ours still sounds like a number of seats. */
export const hintsAtSeats = (header: string): boolean =>
  /\b(m[aá]x\w*|massimo|höchst\w+|pan|spaces|(number|no|num) (of )?(students|pupils)|capacit\p{L}+|capacidade?|kapazität|plätze|plaatsen|plazas|vacantes|cupos|vagas|posti)(?!\p{L})/u.test(
    wordsOf(header).join(' '),
  );

/** Whether a header says that its numbers count no seats. */
export const countsNoSeats = (header: string): boolean =>
  namesAnId(header) ||
  /^(room|floor|year|grade|level|(tele)?phone|zip|postcode|fees?|price|credits|ects|raum|sala|salle|aula|lokaal|jahrgang|kosten|preis|precio|prix)( (no|nr|number|group))?$/.test(
    wordsOf(header).join(' '),
  );

/** Whether a header is for a detail that forms ask of a student, and that is neither an id nor a choice. */
export const isDetail = (header: string): boolean =>
  /^(parent|guardian|(tele)?phone|mobile|address|post ?code|zip|dob|(date of )?birth\w*|age|gender|sex|year|grade|class|comments?|notes?)\b/.test(
    wordsOf(header).join(' '),
  );

/** Whether a header is for marks, of which the higher are the better. */
export const namesMarks = (header: string): boolean =>
  /\b(grades?|marks?|c?gpa|average|percent\w*)\b/.test(wordsOf(header).join(' '));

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
  const text = words.join(' ');
  return (
    /^(min(imum|imaal)?|m[ií]nim[oa]|mindest\p{L}*|lower)( |$)|(size|effectif) min(imum)?$/u.test(text) &&
    !words.some((word) => names(word, 'school'))
  );
}

/** The criterion that a header names, if any. A bare `rank` beside the choices is the student's own. */
export function criterionIn(header: string): 'tier' | 'merit score' | 'merit rank' | 'lottery' | undefined {
  const text = wordsOf(header).join(' ');
  if (/\b(lottery|tie ?break\w*|random|draw|ticket)\b/.test(text)) return 'lottery';
  if (/\btier\b|^priority( (group|category|level|class|band))?$/.test(text)) return 'tier';
  if (mentionsScore(header) || /^(c?gpa|merit|marks?)$/.test(text)) return 'merit score';
  return /^((student|merit|overall|class|priority) )?rank(ing)?$|^merit (order|position)$/.test(text)
    ? 'merit rank'
    : undefined;
}

/** Whether leaving out a column with this header may change who gets a seat. */
export const mayMatter = (header: string): boolean =>
  criterionIn(header) !== undefined ||
  /\b(priori[td]\w+|bonus|quotas?|capacity|limit|max\w*|reserved?|siblings?|supervisor|seats|rank(ing)?s?|merit|marks?|c?gpa|average|distance|catchment|criteri\w+|(in)?eligib\w+|withdr\w+|lot+eri\w+|(how many|number of) (courses|electives|places))\b/.test(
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

/** A word such as a status, in small letters and without a full stop. */
export const keywordIn = (cell: string): string => cell.normalize('NFKC').toLowerCase().replace(/\.$/, '');

/** Whether a cell is a common way to write "nothing here". */
export function meansBlank(cell: string): boolean {
  return /^([-–—.]+|n\/?a|nan|null|none|nil)$/i.test(cell);
}

/** The role that the name of a file (without its extension) or of a sheet suggests. */
export function roleOf(name: string): { role: TableRole; exact: boolean } | undefined {
  const words = wordsOf(name);
  const exact = tableRoles.find((role) => role === words.join(''));
  if (exact) return { role: exact, exact: true };
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (has(/^couples?$/)) return { role: 'couples', exact: false };
  const found: TableRole[] = [];
  const isOf = (field: Field): boolean => words.some((word) => names(word, field));
  if (has(/^(pref(erence)?s?|choices)$/) && isOf('supervisor') && !isOf('student')) found.push('priorities');
  else if (has(/^(pref(erence)?s?|choices)$/)) {
    const ofSchools = isOf('school') && !isOf('student');
    found.push(ofSchools && !has(/^choices$/) ? 'priorities' : 'preferences');
  }
  if (has(/^priorit(y|ies)$/)) found.push('priorities');
  if (has(/^(capacity|capacities|seats)$/)) found.push('schools');
  if (has(/^(siblings?|families)$/)) found.push('siblings');
  if (has(/^costs?$/)) found.push('costs');
  if (has(/^scenarios?$/)) found.push('scenarios');
  if (has(/^constraints?$/)) found.push('constraints');
  if (has(/^reserv(es|ed|ations)$/)) return { role: 'reserves', exact: false };
  if (/^(supervisor|lecturer|advis[eo]r)s?$/.test(words.join(' '))) found.push('supervisors');
  if (found.length === 0 && (has(/^schools$/) || words.join('') === 'school')) found.push('schools');
  return found.length === 1 ? { role: found[0], exact: false } : undefined;
}

/** The words around "name" that make it the student's own, and nobody else's. */
const OWN =
  /^(s|your|full|the|of|what|is|legal|de[sl]?|der|du|d[ao]|l|van|het|kind(es)?|schüler(s|in)?|élève|enfant|alumn[oa]|estudiante|alun[oa]|leerling|complet[oa]?|paterno)$/;

/** Microsoft Forms numbers a question that is named like a column of its own: `Name2`. */
const nameWordsIn = (header: string): string =>
  wordsOf(header.replace(/(?<=\p{L})[12]$/u, ''))
    .filter((word) => !OWN.test(word) && !names(word, 'student'))
    .join('');

/** Whether a header is for a student's whole name. */
export const namesWholeName = (header: string): boolean =>
  /^(name|nombre(yapellidos?)?|nom(etprénom)?|naam|nome(ecognome)?|na(mn|vn)|nimi|vorundnachname|firstandlastname|фио|氏名|お?名前|姓名|이름|성명)$/.test(
    nameWordsIn(header),
  );

/** As `namePartIn`, in other words and languages too. */
export function anyNamePartIn(header: string): 'first name' | 'last name' | undefined {
  const text = nameWordsIn(header);
  if (
    /^((first|given|fore|christian|f)names?|(name)?first|vorname|pr[eé]noms?|voornaam|f[oö]rnamn|fornavn|etunimi|imi[eę]|jméno|keresztnév|adı|όνομα|имя|імя|名|nombres|primeironome|tên)$/.test(
      text,
    )
  )
    return 'first name';
  return /^((last|family|sur|l)names?|(name)?last|nachname|familienname|nomfamille|apellidos?|achternaam|cognome|sobrenome|apelido|efternamn|e[ft]ternavn|sukunimi|nazwisko|příjmení|vezetéknév|soyadı|επώνυμο|фамилия|прізвище|姓|성|họ)$/.test(
    text,
  )
    ? 'last name'
    : namePartIn(header);
}
