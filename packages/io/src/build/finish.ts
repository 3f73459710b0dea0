/** From a draft without errors to a problem: missing priorities, remarks on the lists, and the lottery. */
import { drawLottery, type LotteryOptions, rankByCriteria, type SavedLottery } from '@smcut/admissions';
import { breakTies, CodedError, type Lists, packLists, type RankedLists } from '@smcut/lattice';
import { limits } from '../limits.js';
import { InputError, quote } from '../notes.js';
import type { Problem } from '../problem.js';
import { namesIn } from './attributes.js';
import type { Draft } from './draft.js';
import { ListBuilder, rankAt, transpose } from './lists.js';
import { SALT } from './numbering.js';
import { meritsOf, rulesOf } from './office.js';
import { supervisorsOf } from './supervised.js';

/** The priorities, where each school that gave none ties all its applicants. So, for now, do the supervised. */
function completePriorities(
  draft: Draft,
  findApplicants: () => Lists,
  isTied: (school: number) => boolean,
): RankedLists {
  const { schools, students } = draft;
  const given = draft.lists.priorities;
  const tiedCount = schools.ids.filter((_, school) => isTied(school)).length;
  if (given && tiedCount === 0) return given;
  const applicants = findApplicants();
  if (!given || tiedCount === schools.ids.length)
    return { ...applicants, ranks: new Int32Array(applicants.items.length).fill(1) };
  const builder = new ListBuilder(draft.log.at(draft.origins.priorities));
  for (let school = 0; school < schools.ids.length; school++) {
    const tied = isTied(school);
    const { start, items } = tied ? applicants : given;
    for (let i = start[school]; i < start[school + 1]; i++) {
      builder.add(school, items[i], tied ? 1 : rankAt(given, school, i));
    }
  }
  return builder.build(schools.ids.length, students.ids.length, () => undefined);
}

function noteUnranked(draft: Draft, unranked: Uint8Array, rankerCount: number): void {
  const reporter = draft.log.at(draft.origins.priorities);
  const rankers = [...unranked.keys()].filter((ranker) => unranked[ranker]);
  if (rankers.length >= rankerCount && (rankerCount > 0 || !draft.lists.priorities))
    return reporter.info('there are no priorities, so every school ties all its applicants');
  const { ids } = draft.schools;
  for (const ranker of rankers) {
    const who =
      ranker < ids.length
        ? `school ${quote(ids[ranker])}`
        : `supervisor ${quote(draft.rules.supervisors.ids[ranker - ids.length])}`;
    reporter.warn('unranked', () => `${who} has no priorities, so it ties all its applicants`);
  }
}

/**
 * A sum over all pairs that does not depend on their order. If both sides have the same, they list the same
 * pairs, but for a chance of less than one in a billion; and all that hangs on it is a note.
 */
function fingerprintOf({ start, items }: Lists, ownerFactor: number, itemFactor: number): number {
  let sum = items.length | 0;
  for (let owner = 0; owner + 1 < start.length; owner++) {
    const own = Math.imul(owner, ownerFactor) ^ SALT;
    sum = (sum + sumOver(items, start[owner], start[owner + 1], own, itemFactor)) | 0;
  }
  return sum;
}

function sumOver(items: Int32Array, first: number, end: number, owner: number, itemFactor: number): number {
  let sum = 0;
  for (let i = first; i < end; i++) {
    const pair = owner ^ Math.imul(items[i], itemFactor);
    const mixed = Math.imul(pair ^ (pair >>> 15), 0x2c1b3c6d);
    sum = (sum + (mixed ^ (mixed >>> 13))) | 0;
  }
  return sum;
}

const [STUDENTS, SCHOOLS] = [0x9e3779b1 | 0, 0x85ebca6b | 0];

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

/** What the rules refuse is a fault of the input. */
function asInput<T>(apply: () => T): T {
  try {
    return apply();
  } catch (error) {
    throw CodedError.is(error) && error.name === 'RulesError'
      ? new InputError(error.message, { code: error.code, option: error.option })
      : error;
  }
}

/**
 * The problem with its ties broken afresh: by a saved lottery if there is one, then by given numbers, and
 * last by a draw. Those whom a saved lottery lacks get a number, and disturb nobody's order.
 */
export function withLottery(
  problem: Problem,
  saved: SavedLottery | undefined,
  options: LotteryOptions = {},
): Problem {
  const { lists, lottery, rules } = asInput(() => drawLottery(problem, options, saved));
  return { ...problem, lists: { ...problem.lists, ...lists }, lottery, ...(rules && { rules }) };
}

function needsOf(draft: Draft): { needs?: Int32Array } {
  const { options, students, log } = draft;
  const { needs: usual = 1 } = options;
  if (!Number.isInteger(usual) || usual < 1 || usual > limits.needs)
    log.at().fail(`\`needs\` must be a whole number from 1 to ${limits.needs}, not ${usual}`);
  if (usual === 1 && draft.needs.every((seats) => seats === 1)) return {};
  return { needs: Int32Array.from(students.ids, (_, student) => draft.needs[student] ?? usual) };
}

/** The problem with its ties as listed. */
export function finish(draft: Draft): Problem {
  const { preferences = packLists([]) } = draft.lists;
  const schoolIds = draft.schools.ids;
  let transposed: Lists | undefined;
  const applicants = (): Lists => (transposed ??= transpose(preferences, schoolIds.length));
  const { supervisors, unranked: idle = [] } = supervisorsOf(draft, applicants) ?? {};
  const isSupervised = (school: number): boolean => (supervisors?.of[school] ?? -1) >= 0;
  const byMerit =
    !draft.rules.tiersAreListed &&
    [draft.rules.students, draft.rules.applications].some(
      ({ numbers }) => numbers.tier ?? numbers.score ?? numbers.rank,
    );
  const isTied = (school: number): boolean =>
    !draft.lists.priorities ||
    draft.unranked.has(school) ||
    (byMerit && draft.leftOut.has(school)) ||
    isSupervised(school);
  const unranked = new Uint8Array(schoolIds.length + (supervisors?.ids.length ?? 0));
  schoolIds.forEach((_, school) => (unranked[school] = Number(isTied(school) && !isSupervised(school))));
  for (const supervisor of idle) unranked[schoolIds.length + supervisor] = 1;
  const given = {
    preferences,
    priorities: completePriorities(draft, applicants, isTied),
    capacities: Int32Array.from(draft.capacities),
    studentIds: draft.students.ids,
    schoolIds,
    ...(supervisors && { supervisors }),
    ...needsOf(draft),
  };
  const rules = rulesOf(draft, given, unranked);
  draft.log.throwProblems();

  if (meritsOf(rules).length === 0 && !draft.options.isRanked)
    noteUnranked(
      draft,
      unranked,
      unranked.length - schoolIds.filter((_, school) => isSupervised(school)).length,
    );
  const lists = {
    ...given,
    ...asInput(() => breakTies(rankByCriteria({ lists: given, rules }), { tieBreak: 'listed' }).lists),
  };
  noteEmptyLists(draft, preferences);
  if (fingerprintOf(preferences, STUDENTS, SCHOOLS) !== fingerprintOf(lists.priorities, SCHOOLS, STUDENTS))
    noteOneSided(draft, applicants(), lists.priorities);
  const [students, schools] = [
    draft.attributes.students.toColumns(draft.students.ids.length),
    draft.attributes.schools.toColumns(schoolIds.length),
  ];
  const names = students && namesIn(students, draft.students.ids);
  const taken = {
    students: [...draft.attributes.students.taken],
    schools: [...draft.attributes.schools.taken],
  };
  return {
    lists,
    lottery: null,
    activities: draft.activities,
    siblings: draft.siblings,
    costs: draft.costs,
    forced: draft.forced.toTable(),
    forbidden: draft.forbidden.toTable(),
    twoStage: draft.twoStage.toSection(),
    ...(rules && { rules }),
    ...((students ?? schools) && { attributes: { students, schools, taken } }),
    ...(names && { names }),
    ...(draft.choiceNumbers && { choiceNumbers: draft.choiceNumbers }),
    ...(draft.minimums.length > 0 && {
      minimums: draft.capacities.map((_, school) => draft.minimums[school] ?? 0),
    }),
    ...(draft.couples && { couples: draft.couples }),
    ...(draft.periods && { periods: draft.periods }),
  };
}
