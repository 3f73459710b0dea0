import { findId, type Problem } from '@smcut/io';
import type { ObjectiveName } from '../../objectives/records.js';
import { type InfeasibleResult, unlessInfeasible } from '../../running/constraints.js';
import { type Overview, overviewOf } from '../../running/overview.js';
import { isLater } from '../../running/round.js';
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
}

export interface ExplainResult extends Overview, Explanation {
  readonly kind: 'explain';
  /** None if the matching was given. */
  readonly objectives: ObjectiveName[];
  /** The schools that the student has in some stable matching, best first. */
  readonly stableSchools: string[];
  /** The student's whole list. */
  readonly choices: Choice[];
  /** Present if the matching need not be one of the stable matchings that `stableSchools` comes from. */
  readonly beyond?: 'ties' | 'sibling-priority';
}

export interface ExplainAllResult extends Overview {
  readonly kind: 'explanations';
  /** None if the matching was given. */
  readonly objectives: ObjectiveName[];
  /** In input order. Choices below a student's seat are left out. */
  readonly students: Explanation[];
}

function explainer(
  problem: Problem,
  { matching, weak = false, claims, start, lattice }: Subject,
  { round }: SubjectOptions,
): (student: number) => Explanation {
  const applications = new Applications(problem, matching, weak, claims);
  const late = new Set(round?.late);
  // After later rounds, a better seat than the lottery's may have other causes.
  const lottery = weak && !isLater(round) ? (start ?? lattice.studentOptimal) : null;
  return (student) => {
    const applied = applications.of(student);
    const hasGained = lottery && matching.rankOf(student) < lottery.rankOf(student);
    const route = {
      ...(hasGained && { byTies: { from: lottery.schoolOf(student) } }),
      ...(claims &&
        applied.school !== null &&
        claims.providerOf(student, applied.school) !== null && { onMerit: claims.onMerit(student) }),
    };
    return {
      ...applied,
      ...route,
      letter: letterOf(
        { ...applied, ...route },
        { late: late.has(student), weak, hasClaims: claims !== undefined },
      ),
    };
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
    const { names, lattice, allowed, matching } = subject;
    const [stableSchools, allowedSchools] = [
      lattice.schoolsOf(student),
      new Set(allowed?.schoolsOf(student)),
    ];
    const { student: id, school, rank, choices, ...route } = explainer(problem, subject, options)(student);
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
      ...overviewOf(problem, matching.market),
      ...route,
      ...((subject.weak || subject.claims) && { beyond: subject.claims ? 'sibling-priority' : 'ties' }),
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
    const explanationOf = explainer(problem, subject, options);
    const students = problem.lists.studentIds.map((_, student) => {
      const explanation = explanationOf(student);
      return { ...explanation, choices: explanation.choices.filter(({ status }) => status !== 'lower') };
    });
    return {
      kind: 'explanations',
      objectives: subject.names,
      ...overviewOf(problem, subject.matching.market),
      students,
    };
  });
}
