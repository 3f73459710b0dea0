import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tour } from '../tour.js';
import { root } from '../workspace.js';

test('the README shows the table that `npm start` prints', () => {
  const [, table] = tour().split('\n\n');
  expect(table.split('\n')).toHaveLength(6);
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toContain(table);
});

test('the tour runs the district under its policy', () => {
  expect(tour()).toMatch(
    /"Has a sibling here".*\n.*\n {2}With waivers, [1-9]\d* get a better school and 0 a worse/,
  );
});
