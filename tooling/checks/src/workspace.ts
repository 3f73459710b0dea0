import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './shell.js';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** Something that users can import. */
export interface Entry {
  /** As in `@smcut/exact/threads`. */
  readonly specifier: string;
  /** The path of its built declarations. */
  readonly types: string;
}

export interface Package {
  readonly name: string;
  readonly folder: string;
  readonly entries: readonly Entry[];
  /** The names of those of ours that it needs. */
  readonly peers: readonly string[];
}

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly dependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly publishConfig?: object;
  readonly exports?: Record<string, string | { import: { types: string } }>;
}

export const manifestOf = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function readPackage(folder: string): Package {
  const { name, exports = {}, peerDependencies = {} } = manifestOf(folder);
  const entries = Object.entries(exports).flatMap(([path, target]) =>
    typeof target === 'string'
      ? []
      : { specifier: posix.join(name, path), types: join(folder, target.import.types) },
  );
  return { name, folder, entries, peers: Object.keys(peerDependencies) };
}

export const libraries = readdirSync(join(root, 'packages')).map((name) =>
  readPackage(join(root, 'packages', name)),
);
export const cli = readPackage(join(root, 'apps/cli'));
export const published = [...libraries, cli];

/** A library and those of ours that it needs, by their full names. */
export function withDependencies(name: string): string[] {
  const library = libraries.find((each) => each.name === name);
  return library ? [name, ...library.peers.flatMap(withDependencies)] : [];
}

/** The files that git holds or would add, by their paths from the root. */
export function projectFiles(): string[] {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const paths = execFileSync('git', args, { cwd: root, encoding: 'utf8' }).split('\0');
  return paths.filter((path) => path !== '' && existsSync(join(root, path)));
}

/** Makes the tarballs that would be published, and returns their paths by name. */
export async function pack(
  packages: readonly Package[],
  destination: string,
): Promise<Record<string, string>> {
  const selection = packages.map(({ name }) => `--filter=${name}`);
  const packed: { name: string; filename: string }[] = JSON.parse(
    await run(['pnpm', ...selection, 'pack', '--json', '--pack-destination', destination], root),
  );
  return Object.fromEntries(packed.map(({ name, filename }) => [name, filename]));
}
