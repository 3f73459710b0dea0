/**
 * The Glasgow hospitals/residents form: both counts, `id list…` for each resident, then `id capacity list…` for
 * each hospital. Ties are in parentheses. Its dialects have no capacities, or `id: lower: upper: list…`, or a
 * third count, with `id capacity lecturer` for each project and `id capacity list…` for each lecturer.
 */
import { checkCapacity, type Parts } from '../build/draft.js';
import {
  hasCapacities,
  type Line,
  linesOf,
  quotaCountOf,
  rankProjects,
  sectionsOf,
  tokensOf,
} from './glasgow-dialects.js';
import type { IdIndex } from '../build/ids.js';
import { ListBuilder } from '../build/lists.js';
import { type Log, quote, type Reporter } from '../notes.js';
import type { ReadOptions } from '../options.js';
import { parseNumber } from '../decode/numbers.js';

function readList(
  tokens: string[],
  from: number,
  reporter: Reporter,
  add: (id: string, rank: number) => void,
): void {
  let tied = false;
  for (let i = from, rank = 1; i < tokens.length; i++) {
    const token = tokens[i];
    if (token !== '(' && token !== ')') add(token, rank);
    else if (tied === (token === '('))
      return reporter.error(tied ? 'ties cannot be nested' : 'a ")" has no "("');
    else tied = !tied;
    if (!tied) rank++;
  }
  if (tied) reporter.error('a "(" is not closed');
}

/** The parts of a problem in Glasgow text. */
export function glasgowParts(text: string, file: string, log: Log, { glasgow, seats }: ReadOptions): Parts {
  const lines = linesOf(text, log.at(file));
  let number = lines[0]?.number ?? 1;
  const reporter = log.at(file, () => `line ${number}`);
  const [students, schools, lecturers] = sectionsOf(lines, reporter);
  number = schools[0]?.number ?? number;
  const hasOneCount = students[0] === lines[1] && tokensOf(lines[0]).length === 1;
  const isOneToOne = glasgow
    ? glasgow === 'one-to-one'
    : hasOneCount || (lecturers.length === 0 && !hasCapacities(students, schools, reporter));
  const listStart = isOneToOne ? 1 : 1 + quotaCountOf(schools);
  const lecturerStart = 1 + quotaCountOf(lecturers);
  // We write colons where our own text would look like that.
  if (
    lecturers.length > 0 &&
    !lecturers[0].text.includes(':') &&
    rankProjects(students.map(tokensOf), schools.map(tokensOf), lecturers.map(tokensOf))
  )
    log
      .at(file, () => `line ${lecturers[0].number}`)
      .fail(
        "the lecturers seem to rank their projects, and a stable matching here needs their order of students; if these are students, put a colon after each lecturer's id",
      );
  const noteLower = (quotas: readonly string[]): void => {
    if (quotas.some((quota) => Number(quota) > 0))
      reporter.warn('ignored the lower quota, as a school can only have an upper limit');
  };
  if (isOneToOne) log.at(file).info('the schools have no capacities, so each has one seat');

  const eachLine = (section: Line[], visit: (tokens: string[]) => void): void =>
    section.forEach((line) => {
      number = line.number;
      visit(tokensOf(line));
    });
  const capacityIn = (token = ''): number => checkCapacity(parseNumber(token), quote(token), reporter);
  const listsIn = (
    section: Line[],
    from: number,
    ownerOf: (id: string) => number,
    items: IdIndex,
  ): ListBuilder => {
    const builder = new ListBuilder(reporter);
    eachLine(section, (tokens) => {
      const owner = ownerOf(tokens[0]);
      readList(tokens, from, reporter, (id, rank) => {
        const item = items.resolve(id, reporter);
        if (owner >= 0 && item >= 0) builder.add(owner, item, rank);
      });
    });
    return builder;
  };

  const parts: Parts = {
    schools: (draft) =>
      eachLine(schools, (tokens) => {
        draft.addSchool(
          tokens[0],
          seats ?? (isOneToOne ? 1 : capacityIn(tokens[listStart - 1])),
          null,
          reporter,
        );
        noteLower(tokens.slice(1, listStart - 1));
        if (lecturers.length === 0) return;
        if (tokens.length !== listStart + 1) reporter.error('a project has an id, a capacity and a lecturer');
        draft.rules.supervisorOf[draft.schools.ids.length - 1] = draft.rules.supervisors.intern(
          tokens[listStart] ?? '',
          reporter,
        );
      }),
    preferences: (draft) =>
      draft.setLists(
        'preferences',
        listsIn(students, 1, (id) => draft.students.define(id, reporter), draft.schools),
        file,
      ),
    priorities: (draft) =>
      draft.setLists(
        'priorities',
        listsIn(schools, listStart, (id) => draft.schools.resolve(id, reporter), draft.students),
        file,
      ),
  };
  // In the dialect with lower quotas, a one-sided market has no list after them.
  const [rankers, start] = lecturers.length > 0 ? [lecturers, lecturerStart] : [schools, listStart];
  const isOneSided = start > 2 && rankers.every((line) => tokensOf(line).length === start);
  if (isOneSided) delete parts.priorities;
  if (lecturers.length === 0) return parts;
  return {
    ...parts,
    supervisors: ({ rules }) =>
      eachLine(lecturers, (tokens) => {
        noteLower(tokens.slice(1, lecturerStart - 1));
        rules.setSupervisorCapacity(
          rules.supervisors.intern(tokens[0], reporter),
          capacityIn(tokens[lecturerStart - 1]),
          reporter,
        );
      }),
    priorities: isOneSided
      ? undefined
      : ({ rules, students: known }) => {
          const builder = listsIn(
            lecturers,
            lecturerStart,
            (id) => rules.supervisors.resolve(id, reporter),
            known,
          );
          const lists = builder.build(rules.supervisors.ids.length, known.ids.length, () =>
            log.at(file).warn('a lecturer lists a student twice, who keeps the first place'),
          );
          rules.supervisorLists = { lists, given: new Set(rules.supervisors.ids.keys()) };
        },
  };
}
