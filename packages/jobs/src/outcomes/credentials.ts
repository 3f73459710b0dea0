import { criterionOf, type Mark, reasonsOf, saveLottery } from '@smcut/admissions';
import type { Problem } from '@smcut/io';

/** The numbers that gave a student their place in one school's order. Those that play no part there are left out. */
export interface Credentials {
  readonly tier?: number;
  readonly score?: number;
  readonly meritRank?: number;
  readonly lottery?: number;
  /** Where each school has a draw of its own, the place in its list that the draw left them. */
  readonly position?: number;
  /** Where a lottery number is one that was drawn for a machine to read, the student's place in the whole draw. */
  readonly drawn?: { readonly place: number; readonly of: number };
  /** Present if the student has a guarantee there. */
  readonly guarantee?: true;
  /** Under an office's own rules, how the student stands on each line of its priorities. */
  readonly marks?: Mark[];
}

export type NumberName = 'tier' | 'score' | 'meritRank' | 'lottery' | 'position';

/** Undefined if the numbers are the office's own, or are places already. */
function placesInDraw({ lottery, rules }: Problem): Int32Array | undefined {
  const { numbers, studentOrder } = lottery ?? {};
  if (
    !numbers ||
    !studentOrder ||
    rules?.students?.lottery ||
    numbers.every((number) => Number.isInteger(number) && number < 1e7)
  )
    return undefined;
  const places = new Int32Array(studentOrder.length);
  studentOrder.forEach((student, place) => (places[student] = place + 1));
  return places;
}

const MERITS = [
  ['tier', 'tier'],
  ['score', 'score'],
  ['rank', 'meritRank'],
] as const;

/** For a student and one of their entries. With the entry -1, it gives what holds at every school. */
export function credentialsIn(problem: Problem): (student: number, entry: number) => Credentials {
  const { rules, lists } = problem;
  const [drawn, places, reasons] = [saveLottery(problem), placesInDraw(problem), reasonsOf(problem)];
  const usesMerits = (entry: number): boolean => {
    const school = lists.preferences.items[entry];
    const supervisor = lists.supervisors?.of[school] ?? -1;
    return rules?.unranked?.[supervisor < 0 ? school : lists.schoolIds.length + supervisor] !== 0;
  };
  return (student, entry) => {
    const found: { -readonly [Name in keyof Credentials]: Credentials[Name] } = {};
    const keep = (name: NumberName, value = NaN): void => {
      if (!Number.isNaN(value)) found[name] = value;
    };
    if (entry < 0 || usesMerits(entry))
      for (const [criterion, name] of MERITS) keep(name, criterionOf(rules, criterion, student, entry));
    if (drawn) keep('lottery', drawn.students?.[student] ?? criterionOf(rules, 'lottery', student, entry));
    if (found.lottery === undefined) keep('position', drawn?.atSchool?.[entry]);
    if (places) found.drawn = { place: places[student], of: places.length };
    const school = lists.preferences.items[entry];
    if (entry >= 0 && rules?.policy?.guaranteed?.[student] === school) found.guarantee = true;
    if (entry >= 0 && reasons) found.marks = reasons.marksOf(student, school);
    return found;
  };
}
