/** Decides which file or sheet is which table: by the mapping, then by name, then by contents. */
import { guessRole, peek } from '../decode/open.js';
import type { Row, Table } from '../infer/table.js';
import { names, roleOf, wordsOf } from '../infer/vocabulary.js';
import { type TableRole, tableRoles } from '../mapping.js';
import type { Reporter } from '../notes.js';
import type { Reading } from '../reading.js';
import type { Source } from './table-parts.js';

export interface Candidate extends Source {
  readonly title: string;
  readonly label: string;
  /** Its first rows, if they were looked at to tell what it is. */
  head?: readonly Row[];
}

export type Assigned = Map<TableRole, Candidate>;

/** Names that count only when the contents say nothing. */
const LAST_RESORTS: [RegExp, TableRole][] = [
  [/applications?|responses?|rankings?|votes/i, 'preferences'],
  [/vacanc|projects|program|hospitals|courses|quotas|places/i, 'schools'],
];

/** "Project preferences" may be those of the projects, or those for them. */
export const mayBeWishes = ({ title }: Candidate): boolean =>
  /pref/i.test(title) && wordsOf(title).some((word) => names(word, 'school'));

/** Gives each open role to the one candidate that is taken for it, and returns the other candidates. */
function assign(
  candidates: readonly Candidate[],
  guesses: readonly (TableRole | undefined)[],
  assigned: Assigned,
  reporter: Reporter,
  isSure: boolean,
): Candidate[] {
  const used = new Set<Candidate>();
  for (const role of tableRoles) {
    const [best, rival] = candidates.filter((_, index) => guesses[index] === role);
    if (!best || assigned.has(role)) continue;
    // Beside priorities, what is known of students seldom counts, and doubt about it need not stop the reading.
    if (rival && role === 'students' && assigned.has('priorities')) continue;
    if (rival)
      reporter.fail(
        `both ${best.label} and ${rival.label} could be the ${role}; choose one with \`${best.place.sheet === undefined ? role : 'sheet'}\``,
      );
    if (!isSure) reporter.info(`read ${best.label} as the ${role}`);
    assigned.set(role, best);
    used.add(best);
  }
  return candidates.filter((candidate) => !used.has(candidate));
}

export async function assignByName(
  all: readonly Candidate[],
  assigned: Assigned,
  { mapper, log }: Reading,
): Promise<Candidate[]> {
  const reporter = log.at();
  const unmapped = ({ place }: Candidate): boolean => mapper.tableAt(place) === undefined;
  for (const role of tableRoles) {
    const chosen = mapper.choose(role, all);
    if (chosen && !assigned.has(role)) assigned.set(role, chosen);
  }
  let rest = all.filter((candidate) => ![...assigned.values()].includes(candidate));
  for (const isExact of [true, false]) {
    const guesses = await Promise.all(
      rest.map(async (candidate) => {
        const named = unmapped(candidate) ? roleOf(candidate.title) : undefined;
        if (named?.exact !== isExact) return undefined;
        // "Students" may hold their choices, and "Priority and lottery" or "Supervisor capacities" is not what it says first.
        const isVague =
          named.role === 'students' ||
          (!isExact && (named.role === 'priorities' || named.role === 'schools'));
        const found = isVague ? await guessRole((own) => candidate.open(named.role, own)) : undefined;
        // Beside the supervisors' own lists, "Project preferences" are those for projects.
        const hasRival = rest.some(
          (other) => other !== candidate && roleOf(other.title)?.role === 'priorities',
        );
        if (
          found === 'preferences' &&
          hasRival &&
          mayBeWishes(candidate) &&
          !all.some(({ title }) => roleOf(title)?.role === found)
        )
          return found;
        const isOther =
          named.role === 'students'
            ? found === 'preferences' && !all.some(({ title }) => roleOf(title)?.role === found)
            : found === 'students' || found === 'supervisors';
        return isOther ? found : named.role;
      }),
    );
    rest = assign(rest, guesses, assigned, reporter, isExact);
  }
  return rest;
}

export async function assignByContents(
  all: Candidate[],
  wanted: readonly TableRole[],
  assigned: Assigned,
  { mapper, log }: Reading,
): Promise<Candidate[]> {
  const isOpen = ({ place, title }: Candidate): boolean =>
    mapper.tableAt(place) === undefined && !roleOf(title);
  const guesses = await Promise.all(
    all.map(async (candidate) => {
      if (!isOpen(candidate) || wanted.every((role) => assigned.has(role))) return undefined;
      const table = await peek((own) => candidate.open('students', own));
      candidate.head = table?.head;
      const role =
        (table && (await import('../read/tables/index.js')).recognise(table)) ??
        LAST_RESORTS.find(([pattern]) => pattern.test(candidate.title))?.[1];
      return role && wanted.includes(role) ? role : undefined;
    }),
  );
  return assign(all, guesses, assigned, log.at(), false);
}

/**
 * The last resort for the preferences and the schools: the one way to pair the tables so that the first names
 * what the second defines. A table that was taken for the students or siblings may hold their choices, and
 * supervisors may be what is chosen.
 */
export async function assignByMentions(
  rest: Candidate[],
  assigned: Assigned,
  { mapper, log }: Reading,
): Promise<Candidate[]> {
  const [preferences, schools, students, supervisors, siblings] = (
    ['preferences', 'schools', 'students', 'supervisors', 'siblings'] as const
  ).map((role) => assigned.get(role));
  if (preferences && schools) return rest;
  const open = rest.filter(({ place }) => mapper.tableAt(place) === undefined);
  const lists = preferences
    ? [preferences]
    : [...open, ...[students, siblings].flatMap((each) => each ?? [])];
  const defining = schools ? [schools] : [...open, ...(supervisors ? [supervisors] : [])];
  const { mentionsOf } = await import('../read/tables/index.js');
  const tables = new Map<Source, Table | undefined>();
  for (const source of new Set([...lists, ...defining]))
    tables.set(source, await peek((own) => source.open('students', own)));
  const count = (...sources: Source[]): number => {
    const [one, other] = sources.map((source) => tables.get(source));
    return one && other && one !== other ? mentionsOf(one, other) : 0;
  };
  const [pair, rival] = lists
    .flatMap((one) => defining.map((other) => [one, other]))
    .filter(([one, other]) => count(one, other) > (schools ? 0 : count(other, one)));
  if (!pair || rival) return rest;
  if (pair[0] === students) assigned.delete('students');
  if (pair[0] === siblings) assigned.delete('siblings');
  if (pair[1] === supervisors) assigned.delete('supervisors');
  (['preferences', 'schools'] as const).forEach((role, i) => {
    if (!assigned.has(role)) log.at().info(`read ${pair[i].label} as the ${role}`);
    assigned.set(role, pair[i]);
  });
  return rest.filter((candidate) => !pair.includes(candidate));
}
