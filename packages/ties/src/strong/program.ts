// With supervisors, strong and super stability as an integer program. One column excuses every pair, so the empty
// matching is a feasible start, and the notion can be met exactly if that column can be 0.
import type { ProgramBuilder, Terms } from '@smcut/exact';
import { Tied } from '../tied.js';
import type { Notion } from './blocking.js';

/** For each of these entries: the terms that say that the seats are full of those strictly ahead, and of those no worse. */
function closures(
  program: ProgramBuilder,
  tied: Tied,
  entries: number[],
  capacity: number,
): Map<number, [ahead: Terms, level: Terms]> {
  const seats = Math.min(capacity, entries.length + 1);
  const closed = new Map<number, [Terms, Terms]>();
  entries.sort((a, b) => tied.priorityOf(a) - tied.priorityOf(b));
  program.atMost(
    entries.map((entry) => [entry, 1]),
    seats,
  );
  let [total, ahead]: Terms[] = [[], seats === 0 ? [[-1, 1]] : []];
  for (let first = 0, end = 0; first < entries.length; first = end) {
    while (end < entries.length && tied.priorityOf(entries[end]) === tied.priorityOf(entries[first])) end++;
    const own = entries.slice(first, end);
    total = program.total([...total, ...own.map((entry) => [entry, 1] as const)], seats);
    const level = program.binary(false);
    program.atLeast([...total, [level, -seats]], 0);
    for (const entry of own) closed.set(entry, [ahead, [[level, 1]]]);
    ahead = [[level, 1]];
  }
  return closed;
}

/** Writes the program, whose first columns are the entries, and returns the column that excuses. */
export function writeNotion(program: ProgramBuilder, tied: Tied, notion: Notion): number {
  const {
    studentOf,
    market: {
      preferences: { start, items },
      capacities,
      supervisors,
    },
  } = tied;
  const bossOf = (entry: number): number => supervisors?.of[items[entry]] ?? -1;
  for (const entry of items.keys()) {
    program.binary(false);
    if (!tied.isOpen(entry)) program.atMost([[entry, 1]], 0);
  }
  const excuse = program.binary(true);
  const open = [...items.keys()].filter((entry) => tied.isOpen(entry));
  const byRanker = (seats: ArrayLike<number>, rankerOf: (entry: number) => number): number[][] => {
    const lists = Array.from(seats, (): number[] => []);
    for (const entry of open) lists[rankerOf(entry)]?.push(entry);
    return lists;
  };
  const atSchool = byRanker(capacities, (entry) => items[entry]);
  const limits = supervisors?.capacities ?? [];
  const ofSchool = new Map(
    atSchool.flatMap((own, school) => [...closures(program, tied, own, capacities[school])]),
  );
  const ofBoss = new Map(
    byRanker(limits, bossOf).flatMap((own, boss) => [...closures(program, tied, own, limits[boss])]),
  );
  const hasRoom = atSchool.map((own, school) => {
    const column = program.binary(false);
    program.atMost(
      [[column, 1], ...own.map((entry) => [entry, 1] as const)],
      Math.min(capacities[school], own.length + 1),
    );
    return column;
  });
  const between = (first: number, end: number): Terms =>
    Array.from({ length: end - first }, (_, i) => [first + i, 1]);
  for (let student = 0; student + 1 < start.length; student++)
    program.atMost(between(start[student], start[student + 1]), 1);

  for (const entry of open) {
    const [[ahead, level] = [[], []], [bossAhead, bossLevel] = [[], []]] = [
      ofSchool.get(entry),
      ofBoss.get(entry),
    ];
    const equals = between(tied.tieStart(entry), tied.tieEnd(entry));
    const content = [
      ...between(start[studentOf[entry]], tied.tieStart(entry)),
      ...(notion === 'super' ? [[entry, 1] as const] : equals),
    ];
    program.atLeast([...content, ...ahead, ...bossAhead, [excuse, 1]], 1);
    for (const [other] of notion === 'strong' ? equals : []) {
      const isColleague = bossOf(entry) >= 0 && bossOf(other) === bossOf(entry);
      if (other !== entry)
        program.atLeast(
          [[other, -1], ...level, ...(isColleague ? [[hasRoom[items[entry]], 1] as const] : bossLevel)],
          0,
        );
    }
  }
  return excuse;
}
