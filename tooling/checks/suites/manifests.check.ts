// What each library's package.json must say, so that a project holds one copy of it.
import { describe, expect, test } from 'vitest';
import { libraries, manifestOf } from '../src/workspace.js';

const isOurs = (name: string): boolean => libraries.some((library) => library.name === name);

describe.each(libraries)('$name', ({ folder, peers }) => {
  const { version, dependencies = {}, peerDependencies = {}, devDependencies = {} } = manifestOf(folder);
  const carets = Object.fromEntries(peers.filter(isOurs).map((name) => [name, 'workspace:^']));

  test('is at 1.0.0 or later, where a `^` range accepts a minor release', () =>
    expect(version).toMatch(/^[1-9]/));

  test('takes our packages, and no others, as peers under `workspace:^`', () => {
    expect(Object.keys(dependencies).filter(isOurs)).toEqual([]);
    expect(peerDependencies).toEqual(carets);
  });

  test('repeats its peers in devDependencies, by which turbo orders the builds', () =>
    expect(devDependencies).toMatchObject(carets));
});
