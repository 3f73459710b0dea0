import { saveLottery } from '@smcut/admissions';
import { ownersOf } from '@smcut/lattice';
import { rankAt } from '../build/lists.js';
import type { Problem } from '../problem.js';
import type { Cell, OutputTable } from './tables.js';

function* drawnRows({ lists, lottery }: Pick<Problem, 'lists' | 'lottery'>): Generator<Cell[]> {
  if (!lottery) return;
  const { studentIds, schoolIds } = lists;
  for (const [side, ids, order, ranked, ownerIds] of [
    ['student', studentIds, lottery.studentOrder, lists.priorities, schoolIds],
    ['school', schoolIds, lottery.schoolOrder, lists.preferences, studentIds],
  ] as const) {
    const numbers = side === 'student' ? lottery.numbers : undefined;
    if (order) {
      for (const [place, index] of order.entries())
        yield [side, ids[index], numbers?.[index] ?? place + 1, null, lottery.seed];
      continue;
    }
    if (side === 'student' && lists.supervisors) {
      // A supervisor's ties run across schools, so positions are those of the supervisor's list.
      const students = ownersOf(lists.preferences.start);
      for (const [entry, place] of saveLottery({ lists, lottery })?.atSchool?.entries() ?? [])
        if (!Number.isNaN(place))
          yield [side, ids[students[entry]], place, schoolIds[lists.preferences.items[entry]], lottery.seed];
      continue;
    }
    const { start, items } = ranked;
    for (let owner = 0; owner < ownerIds.length; owner++) {
      for (let i = start[owner]; i < start[owner + 1]; i++) {
        const [place, rank] = [i - start[owner] + 1, rankAt(ranked, owner, i)];
        const tied = rank < place || (i + 1 < start[owner + 1] && rankAt(ranked, owner, i + 1) === rank);
        if (tied) yield [side, ids[items[i]], place, ownerIds[owner], lottery.seed];
      }
    }
  }
}

/**
 * What was drawn, for audit: `side, id, position, list, seed`. A single lottery has a row for everyone in
 * it, luckiest first, and no `list`. Multiple lotteries have a row for each tied entry, with its position in
 * the list of the student or school in `list`. There are no rows if nothing was drawn.
 */
export function lotteryTable(problem: Pick<Problem, 'lists' | 'lottery'>): OutputTable {
  const rows = { [Symbol.iterator]: () => drawnRows(problem) };
  return { name: 'lottery', columns: ['side', 'id', 'position', 'list', 'seed'], rows };
}
