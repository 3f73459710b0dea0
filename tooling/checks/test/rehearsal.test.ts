import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rehearsalIn } from '../src/release/rehearsal.js';
import { scratchFolder } from '../src/shell.js';

const scratch = scratchFolder();

test.each([
  '',
  'https://registry.invalid/',
  'http://127.0.0.1.invalid:80/',
  'http://127.0.0.1:80@a.invalid/',
])('a rehearsal refuses the registry %j before it does anything', (url) => {
  expect(() => rehearsalIn(scratch, url)).toThrow('publishes only to');
  expect(readdirSync(scratch)).toEqual([]);
});
