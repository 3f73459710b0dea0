// What a package's README must do where it is installed, with no repository around it.
import { posix } from 'node:path';
import { brokenLinks, parsePage } from './manual/page.js';

/** The first lines of a README, which must say how to install. */
const TOP = 10;

/** What the README's install command names, or null if its top has none. */
export function installedBy(readme: string): string[] | null {
  const top = readme.split('\n').slice(0, TOP).join('\n');
  const words = /^node \.\.\/smcut\/install\.js (.+)$/m.exec(top)?.[1];
  return words?.split(' ').filter((word) => !word.startsWith('--')) ?? null;
}

/** Those of our packages that its programs import, without the scope. */
export function importedBy(readme: string): string[] {
  return [...new Set(Array.from(readme.matchAll(/ from '@smcut\/([a-z-]+)/g), (match) => match[1]))];
}

/** @param files Those of the tarball, by their paths within the package. */
export function linksOutOf(readme: string, files: readonly string[]): string[] {
  const path = 'package/README.md';
  const inside = files.map((file) => posix.join('package', file));
  return brokenLinks(path, new Map([[path, parsePage(readme)]]), inside);
}

/** The pages of the manual that it names, as it cannot link to them. */
export const pagesNamedBy = (readme: string): string[] =>
  Array.from(readme.matchAll(/`(docs\/[^`]+)`/g), (match) => match[1]);

/** Those of `names` that stand nowhere in its code, whether inline or in a block. */
export function unmentioned(readme: string, names: readonly string[]): string[] {
  const words = new Set(readme.match(/```[^]*?```|`[^`]+`/g)?.flatMap((code) => code.split(/\W+/)));
  return names.filter((name) => !words.has(name));
}
