// Turns an office's rules into the orders, reserves and dropped applications that the rest of the package knows.
import type { SupervisedLists } from '@smcut/lattice';
import { requireOneNumber } from '../priorities.js';
import { keyByEntry, mapRankers } from '../rankers.js';
import type { Admissions, Reserve, Rules } from '../rules.js';
import type { Evaluate } from './evaluate.js';
import { guaranteesOf, withGuaranteesListed } from './guarantees.js';
import { orderedBy, type SortKey } from './order.js';
import { type Rulebook, rulebookFor } from './rulebook.js';
import { type OfficeRules, ruleError } from './stated.js';

/** Calls `visit` for each application, until it returns true. */
export function someApplication(
  { preferences: { start, items } }: SupervisedLists,
  visit: (student: number, school: number, entry: number) => unknown,
): boolean {
  for (let student = 0, entry = 0; student + 1 < start.length; student++)
    for (; entry < start[student + 1]; entry++) if (visit(student, items[entry], entry) === true) return true;
  return false;
}

function valuesByEntry(lists: SupervisedLists, evaluate: Evaluate): Float64Array {
  const values = new Float64Array(lists.preferences.items.length);
  someApplication(lists, (student, school, entry) => void (values[entry] = evaluate(student, school)));
  return values;
}

function ordered(lists: SupervisedLists, book: Rulebook, guaranteed?: Int32Array): SupervisedLists {
  const keys: SortKey[] = book.priority.map((line) => ({
    key: line.key,
    values: line.kind === 'tiers' ? line.tiers.length + 1 : undefined,
  }));
  if (lists.supervisors) {
    for (const { key } of keys) requireOneNumber(lists, valuesByEntry(lists, key), 'places by the policy');
    const schoolIn = keyByEntry(lists, lists.preferences.items);
    const schoolOf = (student: number, ranker: number): number =>
      schoolIn(student, ranker) < Infinity ? schoolIn(student, ranker) : -1;
    return keys.length > 0
      ? mapRankers(lists, (ranked, first) =>
          orderedBy(ranked, keys, (student, list) => schoolOf(student, first + list)),
        )
      : lists;
  }
  // Those who are not eligible go last, so that they count in nobody's rank.
  if (guaranteed || book.eligible.length > 0)
    keys.unshift({
      values: 3,
      key: (student, school) =>
        guaranteed?.[student] === school ? 0 : book.failedBy(student, school) < 0 ? 1 : 2,
    });
  return keys.length > 0
    ? { ...lists, priorities: orderedBy(lists.priorities, keys, (_, school) => school) }
    : lists;
}

function reservesOf(
  { reserves: clauses, stated, facts }: Rulebook,
  { lists, rules }: Admissions,
  warnings: string[],
): Reserve[] {
  const all = [...(rules?.reserves ?? [])];
  const left = Array.from(lists.capacities);
  for (const { school, seats } of all) left[school] -= seats;
  clauses.forEach(({ name, at, path }, index) => {
    const [given, own] = [String(stated.reserves?.[index].seats).trim(), ['reserves', index]];
    const share = /^(\d+(?:\.\d+)?) ?%$/.exec(given)?.[1];
    if (share ? Number(share) > 100 : !/^\d+$/.test(given))
      throw ruleError(
        [...own, 'seats'],
        `"seats" must be a whole number, or a share such as 40%, not ${JSON.stringify(given)}`,
      );
    if (lists.supervisors) throw ruleError(path, 'reserved seats cannot be combined with supervisors');
    if (rules?.reserves?.some(({ group }) => group === name))
      throw ruleError(own, `the problem has reserves for "${name}" already; rename one`);
    const short: string[] = [];
    at.forEach((applies, school) => {
      if (!applies) return;
      const wanted = share
        ? Math.floor((Number(share) * lists.capacities[school]) / 100 + 1e-9)
        : Number(given);
      const seats = Math.max(0, Math.min(wanted, left[school]));
      if (seats < wanted && lists.capacities[school] > 0) short.push(facts.ids.school[school]);
      left[school] -= seats;
      if (seats > 0) all.push({ school, group: name, seats });
    });
    if (short.length > 0)
      warnings.push(
        `"${name}" reserves more seats than are left at ${short.length > 1 ? `${short.length} schools, such as ` : ''}"${short[0]}", and gets those that are`,
      );
  });
  return all.sort((a, b) => a.school - b.school);
}

/** Each application's groups. A group that the tables give under the name of a rule gives way to the rule. */
function withMembers(
  { reserves }: Rulebook,
  { lists, rules = {} }: Admissions,
): Pick<Rules, 'students' | 'applications'> {
  const without = (groups: readonly string[] = []): readonly string[] =>
    groups.filter((group) => !reserves.some(({ name }) => name === group));
  const [given, none] = [rules.applications?.groups, [] as readonly string[]];
  /** The same array for the same groups, as there are millions of applications and few sets. */
  const larger = new Map<readonly string[], (readonly string[])[]>();
  const groups = new Array<readonly string[]>(lists.preferences.items.length);
  someApplication(lists, (student, school, entry) => {
    let own = given ? without(given[entry]) : none;
    for (let rule = 0; rule < reserves.length; rule++) {
      if (!reserves[rule].at[school] || !reserves[rule].evaluate(student, school)) continue;
      if (!larger.has(own)) larger.set(own, []);
      own = (larger.get(own) as (readonly string[])[])[rule] ??= [...own, reserves[rule].name];
    }
    groups[entry] = own;
  });
  return {
    students: { ...rules.students, groups: rules.students?.groups?.map(without) },
    applications: { ...rules.applications, groups },
  };
}

function idleRules(book: Rulebook, lists: SupervisedLists): string[] {
  const never = (holds: (student: number, school: number) => unknown): boolean =>
    lists.preferences.items.length > 0 &&
    !someApplication(lists, (student, school) => Boolean(holds(student, school)));
  const local = [...book.eligible, ...book.reserves];
  return [
    ...book.priority.flatMap((line) =>
      line.kind === 'tiers'
        ? line.tiers
            .filter((_, tier) => never((a, b) => line.key(a, b) === tier))
            .map(({ name, evaluate }) =>
              never(evaluate)
                ? `the rule "${name}" holds for nobody`
                : `the rule "${name}" holds only for those who are in an earlier tier`,
            )
        : never((a, b) => line.key(a, b) < Infinity)
          ? [`"${line.measure.name}" is blank for everybody`]
          : [],
    ),
    ...local
      .filter(({ at, evaluate }) => never((a, b) => at[b] && evaluate(a, b)))
      .map(
        ({ name, at }) =>
          `the rule "${name}" ${at.includes(1) ? 'holds for nobody' : 'applies at no school'}`,
      ),
  ];
}

/**
 * Applies an office's rules, before or after the lottery. What they leave equal keeps the order that it has.
 * @throws RulesError with the `path` of the rule at fault.
 */
export function withOfficeRules<Given extends Admissions>(
  given: Given,
  stated: OfficeRules,
): Given & { rules: Rules } {
  if (given.rules?.policy)
    throw ruleError([], 'other rules are in these lists already; start from the problem as it was read');
  const book = rulebookFor(given, stated);
  if (book.fallback && given.lists.supervisors)
    throw ruleError(['fallback'], 'a fallback cannot be combined with supervisors');
  const guaranteed = guaranteesOf(book, given.lists);
  const { added, ...listed } = guaranteed
    ? withGuaranteesListed(given, guaranteed)
    : { lists: given.lists, rules: given.rules ?? {}, added: undefined };
  const warnings = idleRules(book, listed.lists);
  if (guaranteed?.every((school) => school < 0)) warnings.push('the guarantee holds for nobody');
  let rules: Rules = { ...listed.rules, policy: { stated, guaranteed, added, warnings } };
  if (book.reserves.length > 0)
    rules = { ...rules, ...withMembers(book, listed), reserves: reservesOf(book, listed, warnings) };
  if (book.eligible.length > 0) {
    const eligible = new Uint8Array(listed.lists.preferences.items.length);
    someApplication(
      listed.lists,
      (student, school, entry) =>
        void (eligible[entry] = +(guaranteed?.[student] === school || book.failedBy(student, school) < 0)),
    );
    rules = { ...rules, applications: { ...rules.applications, eligible } };
  }
  return { ...given, lists: ordered(listed.lists, book, guaranteed), rules };
}
