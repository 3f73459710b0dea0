import { readMatching, readProblem, withLottery, writeCsv } from '@smcut/io';
import { fill, solve, tablesOf } from '@smcut/jobs';
import { expect, test } from 'vitest';
import { earlierRoundOf, lotteryIn } from '../src/worker/earlier-round.js';

const FIRST = [
  'ana,north,1',
  'ana,south,1',
  'ben,north,1',
  'ben,south,2',
  'cy,south,1',
  'cy,east,1',
  'dee,north,1',
];
// Another order, a late applicant, and a choice that has gone.
const NEWER = ['eve,south,1', ...FIRST.filter((row) => row !== 'cy,east,1').reverse()];

test.each(['single', 'multiple', 'by-id'] as const)(
  'a result hands on what its table would: %s',
  async (tieBreak) => {
    const [first, newer] = await Promise.all(
      [FIRST, NEWER].map(async (rows) => {
        const preferences = {
          name: 'a.csv',
          bytes: Buffer.from(['student,school,rank', ...rows].join('\n')),
        };
        const schools = { name: 'b.csv', bytes: Buffer.from('school,seats\nnorth,1\nsouth,1\neast,1') };
        return (await readProblem({ preferences, schools }, { tieBreak, seed: 2 })).problem;
      }),
    );
    const solved = await solve(first);
    if (solved.kind !== 'solve') throw new Error('it has no matching');
    const second = fill(
      withLottery(first, lotteryIn(solved.tickets ?? [], first), { tieBreak }),
      earlierRoundOf(solved, first),
      {
        declines: ['ana', 'ben'],
        capacities: [{ school: 'east', capacity: 2 }],
      },
    );
    const third = fill(first, earlierRoundOf(second, first), { reinstate: ['ana'] });
    for (const result of [solved, second, third]) {
      const table = { name: 'round.csv', bytes: await writeCsv(tablesOf(result, first)[0]) };
      const { lottery, notes, ...round } = await readMatching(table, newer);
      expect(notes).toEqual([]);
      expect(earlierRoundOf(result, newer)).toEqual({ madeWith: {}, ...round });
      expect(lotteryIn(result.tickets ?? [], newer)).toEqual(lottery);
    }
  },
);
