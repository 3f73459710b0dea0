// A program may read a result's fields by position, so new ones go at the end.
import { expect, test } from 'vitest';
import { explain, reassign, siblings, solve } from '../src/index.js';
import { feasible, problemOf } from './cases.js';

const problem = await problemOf(
  {
    students: ['ana', 'ben'].map((id) => ({ id, preferences: ['north'] })),
    schools: [{ id: 'north', capacity: 1 }],
    siblings: [['ana', 'ben']],
  },
  { tieBreak: 'single' },
);
const explained = feasible(await explain(problem, { student: 'ana' }));
const outcome = 'matched market lottery room standing studentOptimal eliminated moved';

test.each([
  [
    'solve',
    await solve(problem),
    `kind objectives values optimal bound method tolerance studentOptimalValues constraints ${outcome} matching`,
  ],
  [
    'siblings',
    await siblings(problem),
    `kind by groups together baseline optimal bound method objectives values constraints ${outcome} conflict families matching`,
  ],
  [
    'reassign',
    await reassign(problem, Int32Array.of(0, -1)),
    'kind value secondCost downgrades lambda scenario matched market lottery standing moved arrived left matching',
  ],
  ['explain', explained, 'kind objectives student school rank stableSchools choices market lottery'],
  ['a choice', explained.choices[0], 'school rank priority cutoff capacity stable allowed status'],
])('%s starts with the fields of the first release', (_, result, released) => {
  const fields = released.split(' ');
  expect(Object.keys(result).slice(0, fields.length)).toEqual(fields);
});
