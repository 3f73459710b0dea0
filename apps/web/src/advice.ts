/** The libraries' messages in an office's words, pointing only to controls that can be used. */
import { formatNote, InputError, type Note } from '@smcut/io';
import { reword } from '@smcut/jobs';
import { asControl, ROLE_NAMES } from './controls.js';

const KINDS = new Map<string, string>(Object.entries(ROLE_NAMES));
const kind = (role: string): string => `“${KINDS.get(role) ?? role}”`;
const ROLE = `(${[...KINDS.keys()].join('|')})`;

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
  [new RegExp(`^(read .*) as the ${ROLE}$`), (_, read, role) => `${read} as ${kind(role)}`],
  [/which `mapping` makes the/, () => 'which was set to be the'],
  [
    /give it the role list or ignored with `columns`/,
    () => 'choose “All choices” or “Not used” with `columns`',
  ],
  [/ignore that column with `columns`/, () => 'choose “Not used” with `columns`'],
  [/give (each an id|namesakes ids)/, (_, whom) => `give ${whom.split(' ')[0]} a different name or number`],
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
