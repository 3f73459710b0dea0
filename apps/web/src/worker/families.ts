import { hasActivities } from '@smcut/jobs';
import type { Offers } from './rounds.js';

/** The families whose children all have a seat together. A school that is on no campus is one by itself. */
export function familiesTogether({ result, problem }: Offers): { where: string; families: number }[] {
  const { lists, activities, siblings } = problem;
  const { siblingsTogether } = result.standing;
  // With periods, a family would count once in each.
  if (siblingsTogether === null || problem.periods) return [];
  const atSchool = { where: 'at one school', families: siblingsTogether };
  if (!hasActivities(problem)) return [atSchool];
  const campuses = new Map(lists.schoolIds.map((id, school) => [id, activities[school] ?? school]));
  const together = siblings.filter((family) => {
    const [first, ...rest] = Array.from(family, (child) => campuses.get(result.matching[child].school ?? ''));
    return first !== undefined && rest.every((campus) => campus === first);
  });
  return [atSchool, { where: 'on one campus', families: together.length }];
}
