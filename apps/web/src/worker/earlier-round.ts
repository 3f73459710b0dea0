/** What a result hands on to the next round, or to an explanation. */
import type { SavedLottery } from '@smcut/admissions';
import { findId, madeWithOf, type Problem, type Ticket } from '@smcut/io';
import type { EarlierRound, FillResult, SolveResult } from '@smcut/jobs';
import type { Placement } from '@smcut/lattice';

type Finder = (id: string) => number;

function finderOf(problem: Problem, side: 'student' | 'school'): Finder {
  const indices = new Map(problem.lists[`${side}Ids`].map((id, index) => [id, index]));
  return (id) => indices.get(id) ?? findId(problem, side, id);
}

/** @param problem That of the result, or a newer one, whose students may be more and in another order. */
export function earlierRoundOf(result: SolveResult | FillResult, problem: Problem): EarlierRound {
  const [studentOf, schoolOf] = [finderOf(problem, 'student'), finderOf(problem, 'school')];
  const { length } = problem.lists.studentIds;
  const seatsIn = (rows: readonly Placement[]): Int32Array => {
    const seats = new Int32Array(length).fill(-1);
    for (const { student, school } of rows) if (school !== null) seats[studentOf(student)] = schoolOf(school);
    return seats;
  };
  const some = (ids: readonly string[] = []): number[] | undefined =>
    ids.length > 0 ? ids.map(studentOf).sort((a, b) => a - b) : undefined;
  const [mentioned, fingerprints] = [new Uint8Array(length), new Array<string>(length).fill('')];
  const marks = result.fingerprints?.split(' ');
  result.matching.forEach(({ student }, row) => {
    mentioned[studentOf(student)] = 1;
    fingerprints[studentOf(student)] = marks?.[row] ?? '';
  });
  const later: Partial<FillResult> = result.kind === 'fill' ? result : {};
  return {
    schools: seatsIn(result.matching),
    mentioned,
    fingerprints,
    madeWith: madeWithOf(result),
    policy: result.policy,
    declined: some(later.declined),
    late: some(later.late),
    reinstated: some(later.reinstated),
    gaveUp: later.gaveUp && seatsIn(later.gaveUp),
    capacities: later.capacities?.length
      ? later.capacities.map(({ school, capacity }) => ({ school: schoolOf(school), capacity }))
      : undefined,
  };
}

/** What the tickets say of choices that are gone is of no use, and newcomers are left blank. */
export function lotteryIn(tickets: readonly Ticket[], problem: Problem): SavedLottery {
  const { studentIds, schoolIds, preferences } = problem.lists;
  const { start, items } = preferences;
  const studentOf = finderOf(problem, 'student');
  const saved: { -readonly [Part in keyof SavedLottery]: Float64Array } = {};
  const set = (part: keyof SavedLottery, index: number, value?: number): void => {
    if (value === undefined) return;
    const { length } = part === 'students' ? studentIds : items;
    (saved[part] ??= new Float64Array(length).fill(NaN))[index] = value;
  };
  for (const { student: id, lottery, draws = [] } of tickets) {
    const student = studentOf(id);
    const choices = items.subarray(start[student], start[student + 1]);
    set('students', student, lottery);
    draws.forEach(([school, position], place) => {
      const choice = choices.findIndex((item) => schoolIds[item] === school);
      if (choice < 0) return;
      set('atStudent', start[student] + choice, place + 1);
      set('atSchool', start[student] + choice, position);
    });
  }
  return saved;
}
