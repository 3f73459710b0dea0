import { criterionOf, saveLottery } from '@smcut/admissions';
import type { Problem } from '@smcut/io';

/** The numbers that gave a student their place in one school's order. Those that play no part there are left out. */
export interface Credentials {
  readonly tier?: number;
  readonly score?: number;
  readonly meritRank?: number;
  readonly lottery?: number;
  /** Where each school has a draw of its own, the place in its list that the draw left them. */
  readonly position?: number;
}

const MERITS = [
  ['tier', 'tier'],
  ['score', 'score'],
  ['rank', 'meritRank'],
] as const;

/** For a student and one of their entries. With the entry -1, it gives what holds at every school. */
export function credentialsIn(problem: Problem): (student: number, entry: number) => Credentials {
  const { rules, lists } = problem;
  const drawn = saveLottery(problem);
  const usesMerits = (entry: number): boolean => {
    const school = lists.preferences.items[entry];
    const supervisor = lists.supervisors?.of[school] ?? -1;
    return rules?.unranked?.[supervisor < 0 ? school : lists.schoolIds.length + supervisor] !== 0;
  };
  return (student, entry) => {
    const found: { -readonly [Name in keyof Credentials]: number } = {};
    const keep = (name: keyof Credentials, value = NaN): void => {
      if (!Number.isNaN(value)) found[name] = value;
    };
    if (entry < 0 || usesMerits(entry))
      for (const [criterion, name] of MERITS) keep(name, criterionOf(rules, criterion, student, entry));
    if (drawn) keep('lottery', drawn.students?.[student] ?? criterionOf(rules, 'lottery', student, entry));
    if (found.lottery === undefined) keep('position', drawn?.atSchool?.[entry]);
    return found;
  };
}
