// The problem in which one family sends another list.
import { rankByCriteria, reordered } from '@smcut/admissions';
import { findId, InputError, type Problem } from '@smcut/io';
import { groupBy, ownersOf, packLists, type RankedLists } from '@smcut/lattice';

const withRow = (
  { start, items, ranks }: RankedLists,
  owner: number,
  row: readonly number[],
  rowRanks: readonly number[],
): RankedLists => {
  const spliced = (all: Int32Array, own: readonly number[]): Int32Array =>
    Int32Array.from([...all.subarray(0, start[owner]), ...own, ...all.subarray(start[owner + 1])]);
  const growth = row.length - (start[owner + 1] - start[owner]);
  return {
    start: start.map((first, list) => (list > owner ? first + growth : first)),
    items: spliced(items, row),
    ranks: ranks && spliced(ranks, rowRanks),
  };
};

/** One tie of all its applicants, as a school has that gives no list. */
const isOneTie = ({ start, ranks }: RankedLists, school: number): boolean =>
  start[school + 1] - start[school] < 2 || ranks?.[start[school + 1] - 1] === 1;

/**
 * At a school with a list of its own, they stand where that has them, and have no chance if it does not.
 * @throws InputError if their standing at a new school cannot be known.
 */
export function withList(problem: Problem, student: number, list: readonly string[]): Problem {
  const { lists, rules } = problem;
  const refuse = (message: string): never => {
    throw new InputError(message, { code: 'bad-list', option: 'list' });
  };
  if (lists.supervisors) refuse('`list` cannot be combined with supervisors');
  if (rules?.policy) refuse('`list` needs the problem as it was read, with the rules in `policy`');
  const schools = list.map((id) => findId(problem, 'school', id));
  if (new Set(schools).size < schools.length) refuse('`list` has a school twice');
  const { start, items } = lists.preferences;
  const former = schools
    .map((school) => items.subarray(start[student], start[student + 1]).indexOf(school))
    .map((place) => (place < 0 ? -1 : start[student] + place));
  const unknown = schools.find((_, place) => former[place] < 0);
  const { tier, score, rank } = rules?.applications ?? {};
  if (unknown !== undefined && (tier ?? score ?? rank))
    refuse(
      `tiers or scores go by application here, so the student's at ${JSON.stringify(lists.schoolIds[unknown])} is not known; add that application to the input`,
    );

  const preferences = withRow(
    lists.preferences,
    student,
    schools,
    schools.map((_, place) => place + 1),
  );
  const unranked =
    rules?.unranked ??
    Uint8Array.from(lists.schoolIds, (_, school) =>
      Number(lists.priorities.ranks !== undefined && isOneTie(lists.priorities, school)),
    );
  const applicants = groupBy(unranked.length, preferences.items, ownersOf(preferences.start));
  const rows = Array.from(unranked, (isTied, school) => {
    const { start: first, items: all, ranks }: RankedLists = isTied ? applicants : lists.priorities;
    const own = all.subarray(first[school], first[school + 1]);
    return {
      own,
      ranks: own.map((_, place) => (isTied ? 1 : (ranks?.[first[school] + place] ?? place + 1))),
    };
  });
  const priorities = {
    ...packLists(rows.map(({ own }) => own)),
    ranks: packLists(rows.map(({ ranks }) => ranks)).items,
  };
  const entries = withRow({ start, items: items.map((_, entry) => entry) }, student, former, []).items;
  const moved = rules && {
    ...rules,
    applications: rules.applications && reordered(rules.applications, entries),
  };
  const ranked = rankByCriteria({ lists: { ...lists, preferences, priorities }, rules: moved });
  return { ...problem, lists: { ...lists, ...ranked }, rules: moved, choiceNumbers: undefined };
}
