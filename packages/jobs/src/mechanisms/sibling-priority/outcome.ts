/** Sibling priority: its options, and what it gains and costs beside the student-optimal matching. */
import { criterionOf } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import type { Matching, Pair } from '@smcut/lattice';
import { type PriorityOptions, type SiblingPriority, siblingPriority } from '@smcut/siblings';
import { isQuickToForesee } from '../../outcomes/improvement.js';
import { type Change, changesBetween } from '../../outcomes/outcome.js';

export interface ClaimOptions {
  /** A seat won on merit gives the student's siblings priority on its campus. @defaultValue false */
  readonly siblingPriority?: boolean;
  /** What a campus is. @defaultValue 'activity' if the problem has any, and otherwise 'school' */
  readonly by?: 'school' | 'activity';
  /** Tiers up to this stay ahead of all claims. @defaultValue none */
  readonly keepTiers?: number;
}

/** Counted by campus. */
export interface Reunion {
  /** Sibling groups with all their members on one. */
  readonly families: number;
  /** Students who share theirs with a sibling. */
  readonly students: number;
}

/** What sibling priority would do, from a short search. A full one may differ by a few. */
export interface PriorityGain {
  readonly by: 'school' | 'activity';
  readonly before: Reunion;
  readonly after: Reunion;
  /** How many more are placed. It is often negative. */
  readonly placed: number;
}

export interface PriorityOutcome extends PriorityGain {
  readonly keepTiers: number | null;
  readonly groups: number;
  /** Whether some matching meets every claim. Null if the search could not tell. */
  readonly solvable: boolean | null;
  /** The groups that are together only now, and only in the student-optimal matching. */
  readonly united: string[][];
  readonly parted: string[][];
  /** Those who are better off, with the sibling who gave the claim. Null: they took a seat that another left. */
  readonly gained: (Change & { readonly sibling: string | null })[];
  readonly lost: Change[];
}

export interface PriorityFields {
  /** With `siblingPriority`: the only pairs that block the matching. `optimal` is then whether there are none. */
  readonly unmetClaims?: Pair[];
  readonly siblingPriority?: PriorityOutcome;
}

export interface PriorityForecast {
  /** Present if sibling priority would unite more families. Null if the market is too large to look. */
  readonly priorityGain?: PriorityGain | null;
}

export interface ClaimVerdict {
  /** With `siblingPriority`, the blocking pairs of a student with a claim and a full school. */
  readonly unmetClaims?: Pair[];
  /** With `siblingPriority`, whether those are its only faults. Without, present if that holds of an unstable matching. */
  readonly fair?: boolean;
}

/** The share of the usual work that goes into a forecast. */
const FORECAST_EFFORT = 0.05;

export const hasActivities = ({ activities }: Problem): boolean =>
  activities.some((activity) => activity !== null);

/** @throws InputError */
export function requireActivities(problem: Problem): void {
  if (hasActivities(problem)) return;
  throw new InputError(
    'no school has an activity: add "activity" to the schools, or pick a column with `activityColumn`',
    { code: 'no-activities', option: 'activityColumn' },
  );
}

export const campusKind = (problem: Problem, { by }: ClaimOptions): PriorityGain['by'] =>
  by ?? (hasActivities(problem) ? 'activity' : 'school');

/** @throws InputError */
export function priorityOptionsOf(problem: Problem, options: ClaimOptions): PriorityOptions {
  const { by, keepTiers } = options;
  const { rules, lists } = problem;
  const guaranteed = rules?.policy?.guaranteed;
  if (by === 'activity') requireActivities(problem);
  if (keepTiers !== undefined && !(rules?.students?.tier ?? rules?.applications?.tier))
    throw new InputError('`keepTiers` needs tiers: add a "tier" to the students', {
      code: 'no-tiers',
      option: 'keepTiers',
    });
  return {
    activities: campusKind(problem, options) === 'activity' ? problem.activities : undefined,
    keep:
      keepTiers === undefined && !guaranteed
        ? undefined
        : (student, entry) =>
            guaranteed?.[student] === lists.preferences.items[entry] ||
            criterionOf(rules, 'tier', student, entry) <= (keepTiers ?? NaN),
  };
}

function reunionOf(
  { siblings, activities }: Problem,
  by: PriorityGain['by'],
  { schools }: Matching,
): Reunion & { isTogether: boolean[] } {
  const campusOf = (student: number): string | number =>
    (by === 'activity' && activities[schools[student]]) || schools[student];
  const isTogether = siblings.map((family) =>
    family.every((member) => schools[member] >= 0 && campusOf(member) === campusOf(family[0])),
  );
  const accompanied = new Set<number>();
  for (const family of siblings) {
    const firstAt = new Map<string | number, number>();
    for (const member of family.filter((each) => schools[each] >= 0)) {
      const first = firstAt.get(campusOf(member));
      if (first === undefined) firstAt.set(campusOf(member), member);
      else accompanied.add(first).add(member);
    }
  }
  return { families: isTogether.filter(Boolean).length, students: accompanied.size, isTogether };
}

function gainOf(
  problem: Problem,
  by: PriorityGain['by'],
  baseline: Matching,
  matching: Matching,
): PriorityGain & Pick<PriorityOutcome, 'united' | 'parted'> {
  const { isTogether: was, ...before } = reunionOf(problem, by, baseline);
  const { isTogether: is, ...after } = reunionOf(problem, by, matching);
  const onlyIn = (marks: boolean[], others: boolean[]): string[][] =>
    problem.siblings
      .filter((_, family) => marks[family] && !others[family])
      .map((family) => Array.from(family, (member) => problem.lists.studentIds[member]));
  return {
    by,
    before,
    after,
    placed: matching.size - baseline.size,
    united: onlyIn(is, was),
    parted: onlyIn(was, is),
  };
}

export function priorityOutcomeOf(
  problem: Problem,
  options: ClaimOptions,
  baseline: Matching,
  { matching, solvable, providerOf }: SiblingPriority,
): PriorityOutcome {
  const changes = changesBetween(baseline, matching);
  return {
    keepTiers: options.keepTiers ?? null,
    groups: problem.siblings.length,
    solvable,
    ...gainOf(problem, campusKind(problem, options), baseline, matching),
    gained: changes
      .filter(({ fromRank, toRank }) => toRank < fromRank)
      .map((change) => ({ ...change, sibling: providerOf(change.student, change.to as string) })),
    lost: changes.filter(({ fromRank, toRank }) => toRank > fromRank),
  };
}

/** A field for a result, if sibling priority would unite more families than any of `rivals` does. */
export function priorityPointer(
  problem: Problem,
  rivals: readonly Matching[],
  { by: asked, signal }: Pick<ClaimOptions, 'by'> & { readonly signal?: AbortSignal },
): PriorityForecast {
  if (problem.siblings.length === 0 || problem.lists.supervisors) return {};
  const by = campusKind(problem, { by: asked });
  const united = rivals.map((rival) => reunionOf(problem, by, rival).families);
  const most = Math.max(...united);
  if (most === problem.siblings.length) return {};
  if (!isQuickToForesee(problem)) return { priorityGain: null };
  const best = rivals[united.indexOf(most)];

  const options = {
    ...priorityOptionsOf(problem, { siblingPriority: true, by }),
    signal,
    effort: FORECAST_EFFORT,
  };
  const { before, after, placed } = gainOf(
    problem,
    by,
    best,
    siblingPriority(best.market, problem.siblings, options).matching,
  );
  return after.families > most ? { priorityGain: { by, before, after, placed } } : {};
}
