// Packages are released one at a time, so each may use only what the others promise to keep.
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { programOf } from '../src/compiler.js';
import { privateUses } from '../src/private-names.js';
import { libraries, projectFiles, root } from '../src/workspace.js';

test('no package uses a name that another tags @alpha or @internal', () => {
  const sources = projectFiles().filter((path) => /^packages\/[^/]+\/src\/.*\.ts$/.test(path));
  const program = programOf(
    sources.map((path) => join(root, path)),
    { customConditions: ['@smcut/source'] },
  );
  const uses = privateUses(
    program,
    libraries.map(({ folder }) => folder),
  );
  expect(uses.map(({ file, name, tag }) => `${relative(root, file)}: ${name} (@${tag})`)).toEqual([]);
});
