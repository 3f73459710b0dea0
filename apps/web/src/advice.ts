/** The libraries' messages in an office's words, pointing only to controls that can be used. */
import { type ColumnRole, columnRoles, formatNote, InputError, type Note } from '@smcut/io';
import { reword } from '@smcut/jobs';
import { asControl, columnName, ROLE_NAMES } from './controls.js';

const KINDS = new Map<string, string>(Object.entries(ROLE_NAMES));
const kind = (role: string): string => `“${KINDS.get(role) ?? role}”`;
const ROLE = `(${[...KINDS.keys()].join('|')})`;
const COLUMN = `(?:${[...new Set(Object.values(columnRoles).flat()), 'ignored'].sort((a, b) => b.length - a.length).join('|')})\\b`;
const columns = (roles: string): string =>
  roles.replace(new RegExp(COLUMN, 'g'), (role) => `“${columnName(role as ColumnRole)}”`);

/** Users' text stands between double quotes, and is never reworded. */
const QUOTED = /"(?:[^"\\\n]|\\.)*"/g;

type Phrase = readonly [pattern: RegExp, words: (...found: string[]) => string];

const PHRASES: readonly Phrase[] = [
  [
    new RegExp(`^there are no ${ROLE}: add .*`),
    (_, role) =>
      `No table was taken for ${kind(role)}; open a file that has them, or choose \`${role}\` beside one below`,
  ],
  [
    /^the name does not say which table this is.*/,
    () => 'it is not clear what this table holds; say so under `sheet`',
  ],
  [
    new RegExp(`could be the ${ROLE}; choose one with .*`),
    (_, role) => `could be ${kind(role)}; choose \`${role}\` beside the right one`,
  ],
  [/could be the problem; give one of them/, () => 'hold a whole set of data; remove one of them'],
  [new RegExp(`^(read .*) as the ${ROLE}(?=$| after all)`), (_, read, role) => `${read} as ${kind(role)}`],
  [/which `mapping` makes the/, () => 'which was set to be the'],
  [
    /if each( list)? is to get a seat, give each an id of its own or that column the role period, and if/,
    () =>
      'if they are different students, give each a different name or number in the file; if they are for different days, give that column the role period with `columns`; and if',
  ],
  [new RegExp(`(?<=the role )${COLUMN}(?:(?:,| or) ${COLUMN})*`, 'g'), columns],
  [
    /\bignore (that column|it|"\d+") with `columns`/g,
    (_, which) => `set ${which} to “Not used” with \`columns\``,
  ],
  [/give namesakes ids/, () => 'give namesakes different names or numbers'],
  [
    /(?<=if it is one, )give it a role with `columns`/,
    (advice) => `build a rule on it under \`policy\`, or ${advice}`,
  ],
  [/a rule in a `policy`/, () => 'a rule under `policy`'],
  [
    /without a "\d+" column every student here would decline, whatever stands under (.*)/,
    (_, header) => `it is not clear who declines; change the header ${header} to “accepted” or “declined”`,
  ],
  [/^this line is not UTF-8, though others are/, () => 'this line is in another alphabet than the others'],
  [/(?<=took the )capacity|(?<=give (them all|all schools) one )capacity/, () => 'number of seats'],
  [/(`\w+Layout: wide`) or matrix/, (_, wide) => `${wide} or “A grid of numbers”`],
  [/(`glasgow: capacities`) or one-to-one/, (_, first) => `${first} or “One seat at each school”`],
  [/\b(add|say) (`\w+(?:: [\w-]+)?`)/, (_, __, option) => `choose ${option}`],
  [/^not UTF-8, so read as (\S+);/, (_, name) => `its letters were read in the alphabet ${name};`],
  [/use `encoding`/, () => 'try another under `encoding`'],
  [/the tie-break by-id/, () => '`tieBreak: by-id`'],
  [/Put most-placed first/, () => 'Put `objectives: most-placed` first'],
  [/^Market$/, () => 'In all'],
  [/use them in a `policy`/, () => 'use them under `policy`'],
  [/is not in the market/, () => 'is not among the applicants'],
  [/so every school ties all its applicants/, () => 'so the lottery decides among all applicants'],
  [/^(the|`seats` replaces the) capacit(y|ies)\b/, (_, start) => `${start} number of seats`],
];

/** Applies a change to all but users' text. */
function outsideQuotes(message: string, change: (text: string) => string): string {
  const quotes = message.match(QUOTED) ?? [];
  let count = 0;
  return change(message.replace(QUOTED, () => `"${count++}"`)).replace(
    /"(\d+)"/g,
    (_, index: string) => quotes[Number(index)],
  );
}

const inPlainWords = (text: string): string =>
  PHRASES.reduce((said, [pattern, words]) => said.replace(pattern, words), text);

/** The first clause says what happened. A later one that names an option is advice. */
const withoutAdvice = (text: string): string =>
  text
    .split('; ')
    .filter((clause, index) => index === 0 || !clause.includes('`'))
    .join('; ');

/** An option that the page has no control for is told by its name in words. */
const asWords = (option: string, value?: string): string =>
  asControl(option, value) ??
  [option.replace(/[A-Z]/g, ' $&').toLowerCase(), value].filter(Boolean).join(' ');

/** @param isLocked Whether the controls for reading and for the rules are out of reach. */
export const plain = (message: string, isLocked = false): string =>
  reword(
    outsideQuotes(message, (text) => (isLocked ? withoutAdvice(inPlainWords(text)) : inPlainWords(text))),
    asWords,
  );

export const noteText = (note: Note, isLocked = false): string =>
  formatNote({ ...note, message: plain(note.message, isLocked) });

/** Whatever was thrown. */
export function messageOf(error: unknown, isLocked = false): string {
  if (!(error instanceof InputError))
    return plain(error instanceof Error ? error.message : String(error), isLocked);
  const rest = error.message.slice(error.problems.map(formatNote).join('\n').length);
  return error.problems.map((note) => noteText(note, isLocked)).join('\n') + rest;
}
