/** From a draft without errors to a problem: missing priorities, remarks on the lists, and the lottery. */
import { breakTies, type Lists, packLists, type RankedLists } from '@smcut/lattice';
import type { Draft } from './draft.js';
import { ListBuilder, rankAt, transpose } from './lists.js';
import { quote } from './notes.js';
import type { Problem } from './problem.js';

/** The priorities, where each school that gave none ties all its applicants. */
function completePriorities(draft: Draft, applicants: Lists): RankedLists {
  const { unranked, schools, students } = draft;
  const given = draft.lists.priorities;
  if (given && unranked.size === 0) return given;
  const reporter = draft.log.at(draft.origins.priorities);
  if (!given || unranked.size === schools.ids.length) {
    reporter.info('there are no priorities, so every school ties all its applicants');
    return { ...applicants, ranks: new Int32Array(applicants.items.length).fill(1) };
  }
  const builder = new ListBuilder(reporter);
  schools.ids.forEach((id, school) => {
    const tied = unranked.has(school);
    if (tied)
      reporter.warn('unranked', () => `school ${quote(id)} has no priorities, so it ties all its applicants`);
    const { start, items } = tied ? applicants : given;
    for (let i = start[school]; i < start[school + 1]; i++) {
      builder.add(school, items[i], tied ? 1 : rankAt(given, school, i));
    }
  });
  return builder.build(schools.ids.length, students.ids.length, () => undefined);
}

/** Notes the pairs that only one side lists, and the schools that this leaves empty. */
function noteOneSided(draft: Draft, applicants: Lists, priorities: Lists): void {
  const reporter = draft.log.at(draft.origins.priorities);
  const listedBy = new Int32Array(draft.students.ids.length).fill(-1);
  let mutual = 0;
  let example = '';
  draft.schools.ids.forEach((id, school) => {
    const [first, end] = [priorities.start[school], priorities.start[school + 1]];
    for (let i = first; i < end; i++) listedBy[priorities.items[i]] = school;
    for (let i = applicants.start[school]; i < applicants.start[school + 1]; i++) {
      const student = applicants.items[i];
      if (listedBy[student] === school) mutual++;
      else example ||= `${quote(draft.students.ids[student])} at ${quote(id)}`;
    }
    if (
      first === end &&
      draft.capacities[school] > 0 &&
      applicants.start[school] < applicants.start[school + 1]
    ) {
      reporter.warn(
        'empty',
        () => `school ${quote(id)} has seats and applicants but lists nobody, so it stays empty`,
      );
    }
  });
  const choices = applicants.items.length;
  const entries = priorities.items.length;
  if (mutual < choices) {
    reporter[mutual === 0 ? 'warn' : 'info'](
      `the school does not list the student for ${choices - mutual} of ${choices} choices, such as ${example}`,
    );
  }
  if (mutual < entries) {
    reporter.info(
      `the student did not apply for ${entries - mutual} of the ${entries} entries in schools' lists`,
    );
  }
}

function noteEmptyLists(draft: Draft, { start }: Lists): void {
  const reporter = draft.log.at(draft.origins.preferences);
  const { ids } = draft.students;
  if (ids.length === 0) reporter.warn('there are no students');
  for (let student = 0; student < ids.length; student++) {
    if (start[student] < start[student + 1]) continue;
    reporter.warn('empty', () => `student ${quote(ids[student])} lists no school`);
  }
}

export function finish(draft: Draft): Problem {
  const { preferences = packLists([]) } = draft.lists;
  const applicants = transpose(preferences, draft.schools.ids.length);
  const priorities = completePriorities(draft, applicants);
  noteEmptyLists(draft, preferences);
  noteOneSided(draft, applicants, priorities);
  const given = {
    preferences,
    priorities,
    capacities: Int32Array.from(draft.capacities),
    studentIds: draft.students.ids,
    schoolIds: draft.schools.ids,
  };
  const { lists, lottery } = breakTies(given, draft.options);
  return {
    lists: { ...given, preferences: lists.preferences, priorities: lists.priorities },
    lottery,
    activities: draft.activities,
    siblings: draft.siblings,
    costs: draft.costs,
    forced: draft.forced.toTable(),
    forbidden: draft.forbidden.toTable(),
    twoStage: draft.twoStage.toSection(),
  };
}
