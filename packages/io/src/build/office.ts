/** The rules of a finished draft, with remarks on those that have no effect or leave gaps. */
import { type Criterion, criterionOf, type Rules } from '@smcut/admissions';
import type { SupervisedLists } from '@smcut/lattice';
import type { Draft } from './draft.js';
import { suggestion } from './ids.js';
import { quote, type Reporter } from '../notes.js';
import { criteria, criteriaOf } from './rules.js';

const WORDS = { tier: 'tier', score: 'score', rank: 'merit rank', lottery: 'lottery number' };

export const hasCriterion = (rules: Rules | undefined, name: Criterion): boolean =>
  Boolean(rules?.students?.[name] ?? rules?.applications?.[name]);

export const meritsOf = (rules: Rules | undefined): Criterion[] =>
  criteria.filter((name) => name !== 'lottery' && hasCriterion(rules, name));

function noteBlanks(
  draft: Draft,
  rules: Rules,
  { preferences: { start } }: SupervisedLists,
  name: Criterion,
  reporter: Reporter,
): void {
  draft.students.ids.forEach((id, student) => {
    let entry = start[student];
    while (entry < start[student + 1] && !Number.isNaN(criterionOf(rules, name, student, entry))) entry++;
    if (entry < start[student + 1])
      reporter.warn(
        `blank ${name}`,
        () => `student ${quote(id)} has no ${WORDS[name]}, and so comes after those who have one`,
      );
  });
}

function noteGroups({ reserves = [], students, applications }: Rules, reporter: Reporter): void {
  const known = new Set([...new Set([...(students?.groups ?? []), ...(applications?.groups ?? [])])].flat());
  const held = new Set(reserves.map(({ group }) => group));
  for (const group of held)
    if (!known.has(group))
      reporter.warn(
        `seats are reserved for ${quote(group)}, but no student is in that group${suggestion(group, known)}`,
      );
  const idle = [...known].filter((group) => !held.has(group));
  if (idle.length === 0) return;
  const some = `${idle.slice(0, 5).map(quote).join(', ')}${idle.length > 5 ? ` and ${idle.length - 5} more` : ''}`;
  reporter[held.size > 0 ? 'warn' : 'info'](
    `no seats are reserved for the ${idle.length > 1 ? 'groups' : 'group'} ${some}`,
  );
}

/** Undefined if there are none. @param unranked The schools, and then the supervisors, that gave no list. */
export function rulesOf(draft: Draft, lists: SupervisedLists, unranked: Uint8Array): Rules | undefined {
  const reporter = draft.log.at();
  const { reserves } = draft.rules;
  const reserveRule = draft.options.reserveRule ?? draft.rules.reserveRule;
  const ids = { studentIds: draft.students.ids, schoolIds: draft.schools.ids };
  const found = criteriaOf(draft.rules, lists.preferences, ids, reporter);
  if (reserves.length === 0 && reserveRule)
    reporter.warn('`reserveRule` has no effect, as no seats are reserved');
  if (reserves.length > 0 && lists.supervisors)
    reporter.error('reserved seats cannot be combined with supervisors');
  if (reserves.length === 0 && !found.applications && Object.keys(found.students).length === 0)
    return undefined;

  const inOrder = reserves.toSorted((a, b) => a.school - b.school);
  const rules = {
    ...found,
    unranked,
    ...(reserves.length > 0 && { reserves: inOrder, reserveRule: reserveRule ?? 'minimum' }),
  };
  const merits = meritsOf(rules).map((name) => WORDS[name]);
  if (merits.length > 0 && unranked.includes(1)) {
    reporter.info(
      `${draft.lists.priorities ? 'where no priorities are given, ' : ''}schools order students by ${merits.join(', then ')}`,
    );
    for (const name of meritsOf(rules)) noteBlanks(draft, rules, lists, name, reporter);
  } else if (merits.length > 0 && !draft.rules.tiersAreListed)
    reporter.warn(`every school has priorities of its own, so the ${merits.join(' and ')} ordered nobody`);
  if (hasCriterion(rules, 'lottery')) noteBlanks(draft, rules, lists, 'lottery', reporter);
  noteGroups(rules, reporter);
  return rules;
}
