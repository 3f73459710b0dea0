/** A problem as JSON, YAML or Glasgow text. */
import type { Attributes } from '@smcut/admissions';
import { groupBy, ownersOf, type RankedLists } from '@smcut/lattice';
import type { Reporter } from '../notes.js';
import type { PairTable, Problem, ScenarioChanges } from '../problem.js';
import { couldLackCapacities, rankProjects } from '../read/glasgow-dialects.js';
import { hasSettings, hasStages } from './contents.js';
import { criteriaAt, derivedLists, isTree, ownLists } from './rules.js';

/** One list by id, with an inner list for each tie. */
function namedList(
  { start, items, ranks }: RankedLists,
  owner: number,
  ids: readonly string[],
): (string | string[])[] {
  const entries: (string | string[])[] = [];
  for (let first = start[owner], end = first + 1; first < start[owner + 1]; first = end++) {
    while (ranks && end < start[owner + 1] && ranks[end] === ranks[first]) end++;
    entries.push(
      end - first === 1 ? ids[items[first]] : Array.from(items.subarray(first, end), (item) => ids[item]),
    );
  }
  return entries;
}

/** Undefined for one who has none. */
function attributesAt(columns: Attributes['students'] = {}, row: number): object | undefined {
  const filled = Object.entries(columns).flatMap(([header, cells]) =>
    (cells[row] ?? '') === '' ? [] : [[header, cells[row]]],
  );
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** The problem as the plain values of a problem file, without what is empty or the default. */
export function toDocument(problem: Problem): Record<string, unknown> {
  const { lists, activities, siblings, costs, forced, forbidden, twoStage, rules } = problem;
  const { studentIds, schoolIds, supervisors } = lists;
  const isDerived = derivedLists(problem);
  const preferences = ownLists(problem);
  const reserves = rules?.reserves ?? [];
  const reservesAt = groupBy(
    schoolIds.length,
    reserves.map(({ school }) => school),
  );
  const applications = Array.from(
    rules?.applications ? ownersOf(lists.preferences.start) : [],
    (student, entry) => ({
      student: studentIds[student],
      school: schoolIds[lists.preferences.items[entry]],
      ...criteriaAt(rules?.applications, entry),
    }),
  );
  const unlessEmpty = <T>(values: T[]): T[] | undefined => (values.length > 0 ? values : undefined);
  const named = (indices: Int32Array, ids: readonly string[]): string[] =>
    Array.from(indices, (index) => ids[index]);
  const pairs = ({ students, schools }: PairTable): object[] =>
    Array.from(students, (student, i) => ({ student: studentIds[student], school: schoolIds[schools[i]] }));
  const stage = (changes: ScenarioChanges): object => ({
    probability: changes.probability,
    absentStudents: unlessEmpty(named(changes.absentStudents, studentIds)),
    absentSchools: unlessEmpty(named(changes.absentSchools, schoolIds)),
    capacities: unlessEmpty(
      changes.capacities.map(({ school, capacity }) => ({ school: schoolIds[school], capacity })),
    ),
    scenarios: changes.scenarios?.map(stage),
  });
  return {
    version:
      (problem.minimums ?? lists.needs ?? problem.couples)
        ? 3
        : rules || supervisors || isTree(problem)
          ? 2
          : 1,
    students: studentIds.map((id, student) => ({
      id,
      preferences: namedList(preferences, student, schoolIds),
      needs: lists.needs?.[student],
      ...criteriaAt(rules?.students, student),
      attributes: attributesAt(problem.attributes?.students, student),
    })),
    schools: schoolIds.map((id, school) => ({
      id,
      capacity: lists.capacities[school],
      priorities: isDerived(school) ? undefined : namedList(lists.priorities, school, studentIds),
      activity: activities[school] ?? undefined,
      minimum: problem.minimums?.[school] || undefined,
      reserves: unlessEmpty(
        Array.from(
          reservesAt.items.subarray(reservesAt.start[school], reservesAt.start[school + 1]),
          (i) => ({ group: reserves[i].group, seats: reserves[i].seats }),
        ),
      ),
      supervisor: supervisors?.ids[supervisors.of[school]],
      attributes: attributesAt(problem.attributes?.schools, school),
    })),
    supervisors: supervisors?.ids.map((id, supervisor) => ({
      id,
      capacity: supervisors.capacities[supervisor],
      priorities: isDerived(schoolIds.length + supervisor)
        ? undefined
        : namedList(supervisors.priorities, supervisor, studentIds),
    })),
    applications: unlessEmpty(applications.filter((fields) => Object.keys(fields).length > 2)),
    reserveRule: rules?.reserveRule === 'minimum' ? undefined : rules?.reserveRule,
    couples: problem.couples?.map((couple) => ({
      members: couple.members.map((member) => studentIds[member]),
      preferences: couple.preferences.map((pair) => pair.map((school) => schoolIds[school ?? -1] ?? null)),
    })),
    siblings: unlessEmpty(siblings.map((group) => named(group, studentIds))),
    costs: costs ? pairs(costs).map((pair, i) => ({ ...pair, cost: costs.costs[i] })) : undefined,
    forced: unlessEmpty(pairs(forced)),
    forbidden: unlessEmpty(pairs(forbidden)),
    twoStage:
      hasSettings(twoStage) || hasStages(twoStage)
        ? { ...twoStage, firstStage: stage(twoStage.firstStage), scenarios: twoStage.scenarios.map(stage) }
        : undefined,
  };
}

/** JSON with a line for each student, school, pair and scenario. */
export function* jsonPieces(value: unknown, indent = ''): Generator<string> {
  if (typeof value !== 'object' || value === null) return yield JSON.stringify(value);
  const isList = Array.isArray(value);
  let separator = '';
  yield isList ? '[' : '{';
  for (const [key, item] of isList ? value.entries() : Object.entries(value)) {
    if (item === undefined) continue;
    yield `${separator}\n${indent}  ${isList ? JSON.stringify(item) : `"${key}": `}`;
    if (!isList) yield* jsonPieces(item, `${indent}  `);
    separator = ',';
  }
  yield `${separator && `\n${indent}`}${isList ? ']' : '}'}${indent ? '' : '\n'}`;
}

/** Glasgow text, with warnings for what the form cannot hold. */
export function* glasgowLines(problem: Problem, reporter: Reporter): Generator<string> {
  const { lists, twoStage } = problem;
  const lost = Object.entries({
    activities: problem.activities.some((activity) => activity !== null),
    siblings: problem.siblings.length > 0,
    'minimum sizes': problem.minimums !== undefined,
    'several seats for a student': lists.needs !== undefined,
    couples: problem.couples !== undefined,
    costs: problem.costs !== null,
    'forced pairs': problem.forced.students.length > 0,
    'forbidden pairs': problem.forbidden.students.length > 0,
    'the two-stage section': hasSettings(twoStage) || hasStages(twoStage),
    "students' numbers and groups":
      Boolean(problem.rules?.applications) || Object.keys(problem.rules?.students ?? {}).length > 0,
    'reserved seats': Boolean(problem.rules?.reserves),
    'names and further columns': Boolean(problem.attributes),
    [lists.supervisors?.of.includes(-1) ? 'supervisors' : "supervisors' names"]: Boolean(
      lists.supervisors?.of.includes(-1) || lists.supervisors?.ids.some((id, i) => id !== String(i + 1)),
    ),
  }).flatMap(([what, present]) => (present ? [what] : []));
  if (lost.length > 0) reporter.warn(`left out what Glasgow text cannot hold: ${lost.join(', ')}`);

  const [studentIds, schoolIds] = (['student', 'school'] as const).map((side) => {
    const ids = lists[`${side}Ids`];
    if (!ids.some((id) => /^#|[\s():,]/.test(id))) return ids;
    reporter.warn(`numbered the ${side}s from 1, as Glasgow text cannot hold ids with spaces or punctuation`);
    return ids.map((_, index) => String(index + 1));
  });
  const line = (head: (string | number)[], list: (string | string[])[]): string =>
    `${[...head, ...list.map((entry) => (Array.isArray(entry) ? `(${entry.join(' ')})` : entry))].join(' ')}\n`;
  const { supervisors } = lists;
  const studentLines = studentIds.map((id, student) =>
    line([id], namedList(lists.preferences, student, schoolIds)),
  );
  // Lecturers are numbered, and the dialect has room only for projects that have one.
  const isSupervised = supervisors !== undefined && !supervisors.of.includes(-1);
  const schoolLines = schoolIds.map((id, school) =>
    line(
      [id, lists.capacities[school]],
      isSupervised ? [String(supervisors.of[school] + 1)] : namedList(lists.priorities, school, studentIds),
    ),
  );
  const words = (text: string): string[] => text.match(/[()]|[^\s()]+/g) ?? [];
  const marked = (text: string): string => text.replace(/^(\S+) (\S+)/, '$1: $2:');
  // Colons mark the capacities where they could pass for students.
  const isMarked = !isSupervised && couldLackCapacities(studentLines.map(words), schoolLines.map(words));
  yield line([studentIds.length, schoolIds.length, ...(isSupervised ? [supervisors.ids.length] : [])], []);
  yield* studentLines;
  yield* isMarked ? schoolLines.map(marked) : schoolLines;
  if (!isSupervised) return;
  const lecturerLines = supervisors.ids.map((_, index) =>
    line([index + 1, supervisors.capacities[index]], namedList(supervisors.priorities, index, studentIds)),
  );
  // They also mark lists of students that could pass for lists of projects.
  const isDoubtful = rankProjects(studentLines.map(words), schoolLines.map(words), lecturerLines.map(words));
  yield* isDoubtful ? lecturerLines.map(marked) : lecturerLines;
}
