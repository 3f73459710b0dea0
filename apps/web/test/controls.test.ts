import { reword } from '@smcut/jobs';
import { expect, test } from 'vitest';
import { asControl } from '../src/controls.js';

test.each([
  ['`decimal: point`', '“Point” under “Decimal mark”'],
  ['`scores`', '“Scores: higher is better” under “Numbers are”'],
  ['`encoding`', '“Encoding”'],
  ['`costs`', '“Costs” under “This table holds”'],
  ['`preferencesLayout: wide`', '“A row for each list” under “Layout”'],
  ['`constructor`', '`constructor`'],
])('%s is told as %s', (message, words) => expect(reword(message, asControl)).toBe(words));
