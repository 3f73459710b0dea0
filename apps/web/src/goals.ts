import type { Problem } from '@smcut/io';

/** The objectives that can be explored. Between them, they meet every verdict of the representability check. */
export const goals = {
  egalitarian: { label: 'Egalitarian', about: 'The sum of both sides’ ranks.' },
  weighted: { label: 'Cost table', about: 'The sum of the costs of the matched pairs.' },
  siblings: { label: 'Siblings apart, by school', about: 'Families not together at one school.' },
  'rank-gaps': {
    label: 'Rank gaps',
    about:
      'The squared difference of two students’ ranks, summed over neighbours in each family’s list, or in the input if there are no families.',
  },
  activities: { label: 'Siblings apart, by activity', about: 'Families not together in one activity.' },
  'min-regret': { label: 'Worst rank', about: 'The worst rank on either side.' },
  'equal-sides': { label: 'Equal sides', about: 'The difference of the two sides’ sums of ranks.' },
} as const;

export type Goal = keyof typeof goals;

export const hasActivities = ({ activities }: Problem): boolean =>
  activities.some((activity) => activity !== null);

/** Whether the problem has the data that an objective needs. */
export function hasDataFor(problem: Problem, objective: string): boolean {
  if (objective === 'weighted') return problem.costs !== null;
  if (objective === 'siblings') return problem.siblings.length > 0;
  return objective !== 'activities' || (problem.siblings.length > 0 && hasActivities(problem));
}
