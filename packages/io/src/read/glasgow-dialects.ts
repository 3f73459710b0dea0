/** Tells the dialects of Glasgow text apart: where its sections are, and what stands before each list. */
import { limits } from '../limits.js';
import type { Reporter } from '../notes.js';
import { parseNumber } from '../decode/numbers.js';

/** Some tools put a colon after the id and the capacity, or commas in the list. */
const TOKENS = /[()]|[^\s():,]+/g;

export interface Line {
  readonly text: string;
  readonly number: number;
}

export const tokensOf = ({ text }: Line): string[] => text.match(TOKENS) ?? [''];

export function linesOf(text: string, reporter: Reporter): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    // One generator signs its files.
    if (line.startsWith('instance generation parameters')) break;
    if (/^\s*[^\s#]/.test(line)) lines.push({ text: line, number });
    if (lines.length > limits.students + limits.schools + 3)
      reporter.fail('more lines than the limits allow');
  }
  return lines;
}

/** The lines of the students, the schools and the lecturers. Counts stand on one line, or one on each. */
export function sectionsOf(lines: Line[], reporter: Reporter): Line[][] {
  const onLines = (count: number): number[] =>
    lines.length >= count && lines.slice(0, count).every(({ text }) => /^\s*\d+\s*$/.test(text))
      ? lines.slice(0, count).map(({ text }) => Number(text))
      : [];
  const [two, three] = [onLines(2), onLines(3)];
  // With one count for both sides, only the length of the lines shows that they start with an id.
  const [size] = onLines(1);
  const hasIds = (line: Line): boolean =>
    line.text.includes(':') || tokensOf(line).filter((token) => !/[()]/.test(token)).length === size + 1;
  const readings = [
    {
      skip: 1,
      counts: /^\s*\d+(\s+\d+){1,2}\s*$/.test(lines[0]?.text ?? '') ? tokensOf(lines[0]).map(Number) : [],
    },
    { skip: 2, counts: two },
    { skip: 1, counts: lines.length === 2 * size + 1 && lines.slice(1).every(hasIds) ? [size, size] : [] },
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

/** Whether both sides list the very same pairs, if each line is an id and a list. */
function areMutual(students: readonly string[][], schools: readonly string[][]): boolean {
  const pairsOf = ([owner, ...list]: string[]): string[][] =>
    list.filter((id) => !/[()]/.test(id)).map((id) => [owner, id]);
  const wanted = new Set(students.flatMap(pairsOf).map((pair) => pair.join(' ')));
  const offered = schools.flatMap(pairsOf);
  return (
    offered.length === wanted.size && offered.every(([school, student]) => wanted.has(`${student} ${school}`))
  );
}

/**
 * Without capacities, both sides list the same pairs. With them, that takes a coincidence at every school, which
 * is likely enough only if there are two, or all have the same capacity.
 */
export function hasCapacities(students: Line[], schools: Line[], reporter: Reporter): boolean {
  if (schools.length === 0 || schools.some(({ text }) => /^[^:]*:[^:]*:/.test(text))) return true;
  // The first school nearly always settles it, without the students' lists.
  const [, second, ...rest] = tokensOf(schools[0]);
  if (second !== '(' && rest.includes(second)) return true;
  const [ofStudents, ofSchools] = [students.map(tokensOf), schools.map(tokensOf)];
  if (!couldLackCapacities(ofStudents, ofSchools)) return true;
  const seconds = ofSchools.map(([, word = '']) => word);
  if (seconds.some((word) => parseNumber(word) === undefined)) return false;
  const doubt = "the number after each school's id could be its capacity or its first student";
  if (!areMutual(ofStudents, ofSchools)) {
    reporter.warn(`${doubt}, and was read as its capacity; if it is not, say \`glasgow: one-to-one\``);
    return true;
  }
  if (schools.length < 3 || schools.length !== students.length || new Set(seconds).size === 1)
    reporter.fail(`${doubt}; say which with \`glasgow: capacities\` or one-to-one`);
  reporter.warn(`${doubt}, and was read as a student; if it is not, say \`glasgow: capacities\``);
  return false;
}

/** How many numbers follow the id with a colon after each, in every line. The last is the upper quota. */
export const quotaCountOf = (lines: readonly Line[]): number =>
  [3, 2].find(
    (count) =>
      lines.length > 0 &&
      lines.every(({ text }) => new RegExp(`^[^:]*(:\\s*\\d+\\s*){${count}}:`).test(text)),
  ) ?? 1;

/** Whether each lecturer lists just their own projects, as in the variant where lecturers rank no students. */
export function rankProjects(
  students: readonly string[][],
  projects: readonly string[][],
  lecturers: readonly string[][],
): boolean {
  const lecturerOf = new Map(projects.map((tokens) => [tokens[0], tokens.at(-1)]));
  const lists = lecturers.map(([id, , ...list]) => [id, ...list]);
  const areOwn = lists.every(([id, ...list]) => list.every((item) => lecturerOf.get(item) === id));
  if (!areOwn || lists.flat().length !== lecturers.length + projects.length) return false;
  const applications = students.map(([id, ...list]) => [
    id,
    ...list.flatMap((project) => lecturerOf.get(project) ?? []),
  ]);
  return !areMutual(applications, lists);
}
