// Priorities from tiers, scores and merit ranks.
import { type SupervisedLists, ownersOf, type RankedLists, sortTies } from '@smcut/lattice';
import { RulesError } from './errors.js';
import { type Key, keyByEntry, mapRankers, placesOf, rankerOf } from './rankers.js';
import { type Admissions, type Criterion, criterionOf, type Rules } from './rules.js';

const MERITS = ['tier', 'score', 'rank'] as const;

/** A criterion for every entry, where applications have it or fall back on their student's. */
export function byEntry({ preferences }: SupervisedLists, rules: Rules, name: Criterion): Float64Array {
  const students = ownersOf(preferences.start);
  return new Float64Array(students.length).map((_, entry) =>
    criterionOf(rules, name, students[entry], entry),
  );
}

/** One whole number for each row of the columns, in their dictionary order. */
function standingsOf(columns: Float64Array[]): Int32Array {
  return columns.map(placesOf).reduce((earlier, later) => {
    const width = later.reduce((most, place) => Math.max(most, place + 1), 1);
    return placesOf(new Float64Array(earlier.length).map((_, row) => earlier[row] * width + later[row]));
  });
}

/** A supervisor has one order, so a student cannot stand differently at two of their schools. */
export function requireOneNumber(lists: SupervisedLists, values: ArrayLike<number>, what: string): void {
  const { supervisors, preferences, studentIds } = lists;
  for (let student = 0; supervisors && student + 1 < preferences.start.length; student++) {
    const seen = new Map<number, number>();
    for (let entry = preferences.start[student]; entry < preferences.start[student + 1]; entry++) {
      const ranker = rankerOf(lists, preferences.items[entry]);
      if (!Object.is(seen.get(ranker) ?? values[entry], values[entry])) {
        const supervisor = supervisors.ids[ranker - lists.capacities.length];
        throw new RulesError(
          `"${studentIds?.[student] ?? student}" has two ${what} with supervisor "${supervisor}", who has one order`,
          {
            code: 'rules-conflict',
          },
        );
      }
      seen.set(ranker, values[entry]);
    }
  }
}

function refine(
  ranked: RankedLists,
  key: Key,
  applies: (list: number) => boolean,
  first: number,
): RankedLists {
  if (!ranked.ranks) return ranked;
  const { start, items } = sortTies(ranked, (student, list) =>
    applies(list) ? key(student, first + list) : 0,
  );
  const ranks = ranked.ranks.slice();
  for (let list = 0; list + 1 < start.length; list++) {
    if (!applies(list)) continue;
    for (let slot = start[list], previous = NaN; slot < start[list + 1]; slot++) {
      const own = key(items[slot], first + list);
      ranks[slot] = own === previous ? ranks[slot - 1] : slot - start[list] + 1;
      previous = own;
    }
  }
  return { start, items, ranks };
}

/**
 * Orders the lists of the `unranked`, each of which must tie all its applicants, by tier, then score, then
 * merit rank. Students who are equal on these stay tied.
 */
export function rankByCriteria({ lists, rules = {} }: Admissions): SupervisedLists {
  const { students = {}, applications = {}, unranked } = rules;
  const used = MERITS.filter((name) => students[name] ?? applications[name]);
  if (used.length === 0 || !unranked?.includes(1)) return lists;
  const differ = used.some((name) => applications[name]);
  const standings = standingsOf(
    used.map((name) => {
      const values = differ ? byEntry(lists, rules, name) : (students[name] as Float64Array);
      return name === 'score' ? values.map((score) => -score) : values;
    }),
  );
  if (differ) requireOneNumber(lists, standings, 'tiers, scores or ranks');
  const key: Key = differ ? keyByEntry(lists, standings) : (student) => standings[student];
  return mapRankers(lists, (ranked, first) =>
    refine(ranked, key, (list) => unranked[first + list] === 1, first),
  );
}
