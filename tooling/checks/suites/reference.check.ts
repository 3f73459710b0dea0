// Holds the generated parts of the manual to the records that they are written from.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { markersIn, parts, refreshed } from '../src/reference.js';
import { root } from '../src/workspace.js';

const pages = ['docs/commands.md', 'docs/rules.md'];
const textOf = (page: string): string => readFileSync(join(root, page), 'utf8');

test('every part has one place in the manual', () =>
  expect(pages.map(textOf).flatMap(markersIn).sort()).toEqual(Object.keys(parts).sort()));

test.each(pages)('%s is current (if not, run `npm run check -- reference --update`)', async (page) => {
  const filepath = join(root, page);
  const options = { ...(await resolveConfig(filepath)), filepath };
  await expect(await format(refreshed(textOf(page)), options)).toMatchFileSnapshot(filepath);
});
