import { join } from 'node:path';
import { expect, test } from 'vitest';
import { programOf } from '../src/compiler.js';
import { privateUses } from '../src/private-names.js';
import { scratchFolder, writeFiles } from '../src/shell.js';

const FROM = "'../lower/index.js'";

/** The source of a file of the upper package, and the names that it may not use. */
const cases = [
  [`import { open, Box } from ${FROM}; new Box().shown + open;`, []],
  [`import { early } from ${FROM};`, ['early']],
  [`import { early as other } from ${FROM};`, ['early', 'other']],
  [`import type { Shape } from ${FROM};`, ['Shape']],
  [`import { handedOn } from ${FROM};`, ['handedOn']],
  [`export { early } from ${FROM};`, ['early']],
  [`import * as lower from ${FROM}; lower.early;`, ['early']],
  [`export const { early } = await import(${FROM});`, ['early']],
  [`export const value = (await import(${FROM})).early;`, ['early']],
  [`import { Box } from ${FROM}; new Box().hidden;`, ['hidden']],
  ['/** @alpha */ export const early = 1; export const twice = 2 * early;', []],
];

const scratch = writeFiles(scratchFolder(), {
  'package.json': '{ "type": "module" }',
  'lower/index.ts': `
    export { Box, early, open, type Shape } from './parts.js';
    /** @alpha */
    export { handedOn } from './parts.js';`,
  'lower/parts.ts': `
    /** @alpha */
    export const early = 1;
    export const open = early;
    export const handedOn = 2;
    /** @internal */
    export interface Shape {}
    export class Box {
      shown = 1;
      /** @internal */
      hidden = 2;
    }`,
  ...Object.fromEntries(cases.map(([source], index) => [`upper/${index}.ts`, source])),
});
const files = cases.map((_, index) => join(scratch, `upper/${index}.ts`));
const uses = privateUses(programOf(files, { types: [] }), [join(scratch, 'lower'), join(scratch, 'upper')]);

test.each(cases.map((each, index) => [...each, files[index]]))('`%s` uses %j', (_, names, path) => {
  expect(uses.filter(({ file }) => file === path).map(({ name }) => name)).toEqual(names);
});

test('a package may use its own', () => {
  expect(uses.filter(({ file }) => !files.includes(file))).toEqual([]);
});
