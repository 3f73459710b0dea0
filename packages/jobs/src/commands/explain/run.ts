import type { CoupleFate } from '@smcut/couples';
import { findId, type Problem } from '@smcut/io';
import type { ObjectiveName } from '../../objectives/records.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import type { Stamp } from '../../policy/job-plan.js';
import { isLater } from '../../rounds/round.js';
import { type Application, Applications, type Applied } from './applications.js';
import { letterOf, type Route } from './letter.js';
import { type Subject, subjectOf, type SubjectOptions } from './subject.js';

export type ExplainAllOptions = SubjectOptions;

export interface ExplainOptions extends SubjectOptions {
  readonly student: string;
}

/** One school on the student's list. */
export interface Choice extends Application {
  /** Whether some stable matching puts the student here. */
  readonly stable: boolean;
  /** Whether one that meets the constraints does. */
  readonly allowed: boolean;
}

export interface Explanation extends Applied, Route {
  /** In words for the student: the outcome, and a paragraph for each school that they would rather have. */
  readonly letter: string[];
  /** For a member of a couple. `rank` is then the couple's, and `choices` is empty. */
  readonly couple?: CoupleFate;
}

export interface ExplainResult extends Overview, Explanation, Stamp {
  readonly kind: 'explain';
  /** None if the matching was given. */
  readonly objectives: ObjectiveName[];
  /** The schools that the student has in some stable matching, best first. */
  readonly stableSchools: string[];
  /** The student's whole list. */
  readonly choices: Choice[];
  /** Present if the matching need not be one of the stable matchings that `stableSchools` comes from. */
  readonly beyond?:
    'ties' | 'sibling-priority' | 'minimum-sizes' | 'limits-only' | 'strong-stability' | 'couples';
}

export interface ExplainAllResult extends Overview, Stamp {
  readonly kind: 'explanations';
  /** None if the matching was given. */
  readonly objectives: ObjectiveName[];
  /** In input order. Choices below a student's seat are left out. */
  readonly students: Explanation[];
}

/** @param isBrief Leaves out the schools below the student's seat. */
function explainer(
  { problem, plan, judgement, weak, start, lattice, fallback }: Subject,
  { round }: SubjectOptions,
  isBrief: boolean,
): (student: number) => Explanation {
  const matching = judgement.ordered;
  const applications = new Applications(problem, judgement, weak, round, fallback);
  const late = new Set(round?.late);
  // After later rounds, or beyond the weakly stable matchings, a better seat than the lottery's may have other causes.
  const lottery =
    weak && !isLater(round) && !judgement.blockingPairs && !plan.mechanism.searches
      ? (start ?? lattice.studentOptimal)
      : null;
  return (student) => {
    const applied = applications.of(student, isBrief);
    const joint = judgement.jointOf?.(student);
    if (joint) return { ...applied, choices: [], ...joint };
    const hasGained = lottery && matching.rankOf(student) < lottery.rankOf(student);
    const own = applied.rank === null ? undefined : judgement.routeOf?.(student);
    const route = { ...(hasGained && { byTies: { from: lottery.schoolOf(student) } }), ...own?.fields };
    const circumstances = {
      late: late.has(student),
      reinstated: round?.reinstated?.includes(student),
      weak,
      route: own?.text,
      wordsFor: applications.wordsFor,
    };
    return { ...applied, ...route, letter: letterOf({ ...applied, ...route }, circumstances) };
  };
}

/** Why a student has their seat in the best stable matching, and which others are possible. */
export function explain(
  problem: Problem,
  options: ExplainOptions,
): Promise<ExplainResult | InfeasibleResult> {
  return unlessInfeasible<ExplainResult>(async () => {
    const student = findId(problem, 'student', options.student);
    const subject = await subjectOf(problem, options);
    const { names, lattice, allowed, judgement, plan } = subject;
    const isBeyond = !plan.mechanism.yields.includes('lattice');
    const [stableSchools, allowedSchools] = [
      lattice.schoolsOf(student),
      new Set(allowed?.schoolsOf(student)),
    ];
    if (plan.mechanism.standsAlone) {
      stableSchools.length = 0;
      allowedSchools.clear();
    }
    const { student: id, school, rank, choices, ...route } = explainer(subject, options, false)(student);
    return {
      kind: 'explain',
      objectives: names,
      ...{ student: id, school, rank, stableSchools },
      choices: choices.map(({ school, rank, priority, cutoff, capacity, ...fate }) => ({
        ...{ school, rank, priority, cutoff, capacity },
        stable: stableSchools.includes(school),
        allowed: allowedSchools.has(school),
        ...fate,
      })),
      ...overviewOf(subject.problem, judgement.ordered.market),
      ...route,
      ...((subject.weak || isBeyond) && {
        beyond: (isBeyond ? plan.mechanism.name : 'ties') as ExplainResult['beyond'],
      }),
      ...subject.stamp,
    };
  });
}

/** Why each student has their seat, in the numbers that decided it. */
export function explainAll(
  problem: Problem,
  options: ExplainAllOptions = {},
): Promise<ExplainAllResult | InfeasibleResult> {
  return unlessInfeasible<ExplainAllResult>(async () => {
    const subject = await subjectOf(problem, options);
    const explanationOf = explainer(subject, options, true);
    const students = problem.lists.studentIds.map((_, student) => explanationOf(student));
    return {
      kind: 'explanations',
      objectives: subject.names,
      ...overviewOf(subject.problem, subject.judgement.ordered.market),
      students,
      ...subject.stamp,
    };
  });
}
