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
}

interface Manifest {
  readonly name: string;
  readonly exports?: Record<string, string | { import: { types: string } }>;
}

function readPackage(folder: string): Package {
  const { name, exports = {} }: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).flatMap(([path, target]) =>
    typeof target === 'string'
      ? []
      : { specifier: posix.join(name, path), types: join(folder, target.import.types) },
  );
  return { name, folder, entries };
}

export const libraries = readdirSync(join(root, 'packages')).map((name) =>
  readPackage(join(root, 'packages', name)),
);
export const cli = readPackage(join(root, 'apps/cli'));

/** The files that git holds or would add, by their paths from the root. */
export function projectFiles(): string[] {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const paths = execFileSync('git', args, { cwd: root, encoding: 'utf8' }).split('\0');
  return paths.filter((path) => path !== '' && existsSync(join(root, path)));
}

/** Makes the tarball that would be published, and returns its path. */
export async function pack({ name, folder }: Package, destination: string): Promise<string> {
  const tarball = join(destination, `${posix.basename(name)}.tgz`);
  await run(['pnpm', 'pack', '--out', tarball], folder);
  return tarball;
}
