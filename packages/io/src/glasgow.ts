/**
 * The Glasgow hospitals/residents form: both counts, `id list…` for each resident, then `id capacity list…` for
 * each hospital. Ties are in parentheses. Its dialects have no capacities, or `id: lower: upper: list…`, or a
 * third count, with `id capacity lecturer` for each project and `id capacity list…` for each lecturer.
 */
import { checkCapacity, type Parts } from './draft.js';
import type { IdIndex } from './ids.js';
import { limits } from './limits.js';
import { ListBuilder } from './lists.js';
import { type Log, quote, type Reporter } from './notes.js';
import type { ReadOptions } from './options.js';
import { parseNumber } from './numbers.js';

/** Some tools put a colon after the id and the capacity, or commas in the list. */
const TOKENS = /[()]|[^\s():,]+/g;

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

interface Line {
  readonly text: string;
  readonly number: number;
}

const tokensOf = ({ text }: Line): string[] => text.match(TOKENS) ?? [''];

function linesOf(text: string, reporter: Reporter): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    if (/^\s*[^\s#]/.test(line)) lines.push({ text: line, number });
    if (lines.length > limits.students + limits.schools + 3)
      reporter.fail('more lines than the limits allow');
  }
  return lines;
}

/** The lines of the students, the schools and the lecturers. Counts stand on one line, or one on each. */
function sectionsOf(lines: Line[], reporter: Reporter): Line[][] {
  const onLines = (count: number): number[] =>
    lines.length >= count && lines.slice(0, count).every(({ text }) => /^\s*\d+\s*$/.test(text))
      ? lines.slice(0, count).map(({ text }) => Number(text))
      : [];
  const [two, three] = [onLines(2), onLines(3)];
  const readings = [
    {
      skip: 1,
      counts: /^\s*\d+(\s+\d+){1,2}\s*$/.test(lines[0]?.text ?? '') ? tokensOf(lines[0]).map(Number) : [],
    },
    { skip: 2, counts: two },
    // A zero before the counts marks one dialect, and between them it counts the couples.
    { skip: 3, counts: three[0] === 0 ? three.slice(1) : three[1] === 0 ? [three[0], three[2]] : three },
  ].filter(({ counts }) => counts.length > 0);
  if (readings.length === 0)
    reporter.fail(
      'Glasgow text starts with the number of students and the number of schools; if this is a table, give it as `preferences` or the table of its kind',
    );
  const { skip, counts } =
    readings.find((each) => each.counts.reduce((a, b) => a + b, each.skip) === lines.length) ?? readings[0];
  const [students, schools, lecturers = 0] = counts;
  if (students > limits.students || schools > limits.schools)
    reporter.fail(`the limits are ${limits.students} students and ${limits.schools} schools`);
  if (skip + students + schools + lecturers !== lines.length) {
    const declared =
      counts.length > 2 ? `, ${schools} projects and ${lecturers} lecturers` : ` and ${schools} schools`;
    reporter.fail(`${students} students${declared} are declared, but ${lines.length - skip} lines follow`);
  }
  return [
    lines.slice(skip, skip + students),
    lines.slice(skip + students, skip + students + schools),
    lines.slice(skip + students + schools),
  ];
}

/** Whether each school's second word could open its list: it is then an applicant who is not in the rest. */
export function couldLackCapacities(students: readonly string[][], schools: readonly string[][]): boolean {
  const lists = new Map(students.map(([id, ...list]) => [id, list]));
  const opensList = ([school, first, ...rest]: string[]): boolean =>
    first === undefined ||
    first === '(' ||
    (!rest.includes(first) && (lists.get(first)?.includes(school) ?? false));
  return students.length > 1 && schools.length > 1 && schools.every(opensList);
}

function hasCapacities(students: Line[], schools: Line[], reporter: Reporter): boolean {
  const marked = schools.some(({ text }) => /^[^:]*:[^:]*:/.test(text));
  // The first school nearly always settles it, without the students' lists.
  const [, second, ...rest] = schools.length > 0 ? tokensOf(schools[0]) : [];
  if (marked || rest.includes(second) || !couldLackCapacities(students.map(tokensOf), schools.map(tokensOf)))
    return true;
  if (schools.some((line) => parseNumber(tokensOf(line)[1] ?? '') === undefined)) return false;
  return reporter.fail(
    "the number after each school's id could be its capacity or its first student; say which with `glasgow: capacities` or one-to-one",
  );
}

/** The parts of a problem in Glasgow text. */
export function glasgowParts(text: string, file: string, log: Log, { glasgow, seats }: ReadOptions): Parts {
  const lines = linesOf(text, log.at(file));
  let number = lines[0]?.number ?? 1;
  const reporter = log.at(file, () => `line ${number}`);
  const [students, schools, lecturers] = sectionsOf(lines, reporter);
  number = schools[0]?.number ?? number;
  const isOneToOne = glasgow
    ? glasgow === 'one-to-one'
    : lecturers.length === 0 && !hasCapacities(students, schools, reporter);
  const hasLower = schools.length > 0 && schools.every((line) => /^[^:]*(:\s*\d+\s*){2}:/.test(line.text));
  const listStart = isOneToOne ? 1 : hasLower ? 3 : 2;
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
        if (hasLower && Number(tokens[1]) > 0)
          reporter.warn('ignored the lower quota, as a school can only have an upper limit');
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
  if (lecturers.length === 0) return parts;
  return {
    ...parts,
    supervisors: ({ rules }) =>
      eachLine(lecturers, ([id, limit]) =>
        rules.setSupervisorCapacity(rules.supervisors.intern(id, reporter), capacityIn(limit), reporter),
      ),
    priorities({ rules, students: known }) {
      const builder = listsIn(lecturers, 2, (id) => rules.supervisors.resolve(id, reporter), known);
      const lists = builder.build(rules.supervisors.ids.length, known.ids.length, () =>
        log.at(file).warn('a lecturer lists a student twice, who keeps the first place'),
      );
      rules.supervisorLists = { lists, given: new Set(rules.supervisors.ids.keys()) };
    },
  };
}
