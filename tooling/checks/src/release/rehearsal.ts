// Releases a copy of the built workspace to a local registry, by the commands of a real release.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { run, writeFiles } from '../shell.js';
import { manifestOf, published, root } from '../workspace.js';
import { assertLoopback } from './registry.js';

export interface Rehearsal {
  /** Adds a changeset. */
  note(name: string, bump: 'patch' | 'minor' | 'major'): void;
  /** Applies the changesets, and gives each package's version by its name. */
  version(): Promise<Record<string, string>>;
  publish(): Promise<void>;
}

const REGISTRY_KEYS = ['registry', '@smcut:registry'];
const ROOT_FILES = ['package.json', 'pnpm-workspace.yaml', 'LICENSE', '.changeset'];

/** Returns the folder of each package's copy, by its name. */
function copyWorkspace(copy: string, registries: Record<string, string>): Record<string, string> {
  const folders = Object.fromEntries(
    published.map(({ name, folder }) => [name, join(copy, relative(root, folder))]),
  );
  for (const path of ROOT_FILES) cpSync(join(root, path), join(copy, path), { recursive: true });
  for (const { name, folder, peers } of published) {
    cpSync(folder, folders[name], { recursive: true, filter: (path) => basename(path) !== 'node_modules' });
    const manifest = manifestOf(folder);
    const publishConfig = { ...manifest.publishConfig, ...registries };
    // Nothing is built here, so the copy does without the private packages.
    writeFiles(folders[name], {
      'package.json': JSON.stringify({ ...manifest, publishConfig, devDependencies: {} }),
    });
    // pnpm reads the version for `workspace:^` through this link.
    for (const peer of peers) {
      const link = join(folders[name], 'node_modules', peer);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(folders[peer], link);
    }
  }
  return folders;
}

/** An environment without the caller's settings and tokens, in which npm knows only `registries`. */
function sealedEnvironment(home: string, registries: Record<string, string>): NodeJS.ProcessEnv {
  // npm wants a token before it will publish, though this registry does not.
  const settings = { ...registries, [`${registries.registry.replace('http:', '')}:_authToken`]: 'none' };
  const lines = Object.entries(settings).map((setting) => setting.join('='));
  writeFiles(home, { '.npmrc': lines.join('\n'), 'global.npmrc': '' });
  return {
    ...Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined])),
    PATH: process.env.PATH,
    HOME: home,
    npm_config_registry: registries.registry,
    npm_config_userconfig: join(home, '.npmrc'),
    npm_config_globalconfig: join(home, 'global.npmrc'),
    npm_config_update_notifier: 'false',
  };
}

export function rehearsalIn(scratch: string, registry: string): Rehearsal {
  assertLoopback(registry);
  const registries = Object.fromEntries(REGISTRY_KEYS.map((key) => [key, registry]));
  const copy = join(scratch, 'workspace');
  const folders = copyWorkspace(copy, registries);
  const environment = sealedEnvironment(join(scratch, 'home'), registries);
  const inCopy = (...words: string[]): Promise<string> => run(words, copy, environment);
  const changeset = join(root, 'node_modules/.bin/changeset');

  return {
    note(name, bump) {
      const file = `.changeset/rehearsal-${basename(name)}.md`;
      writeFiles(copy, { [file]: `---\n'${name}': ${bump}\n---\n\nA rehearsal.\n` });
    },
    async version() {
      await inCopy(changeset, 'version');
      return Object.fromEntries(published.map(({ name }) => [name, manifestOf(folders[name]).version]));
    },
    async publish() {
      for (const tool of ['npm', 'pnpm'])
        for (const key of REGISTRY_KEYS) {
          const found = (await inCopy(tool, 'config', 'get', key)).trim();
          if (found !== registry) throw new Error(`${tool} has ${found} for its ${key}, and not ${registry}`);
        }
      await inCopy(changeset, 'publish', '--no-git-tag');
    },
  };
}
