// Installs our packages without a registry. Their tarballs stay in the user's project, so `npm ci` works
// there with no checkout. npm must be given every one that is needed, or it would look for the rest online.
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, sep } from 'node:path';
import { ASIDE, build, install, root, run } from './workspace.js';

const VENDOR = 'vendor/smcut';
const OUR_TARBALL = /^smcut-.*-[0-9a-f]{8}\.tgz$/;
const OTHER_LOCKS = ['pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'];
const NPM_INSTALL = ['npm', 'install', '--no-audit', '--no-fund'];

/** @param {string} folder */
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** What can be installed, by full name. */
const packages = new Map(
  [...readdirSync(join(root, 'packages')).map((name) => `packages/${name}`), 'apps/cli']
    .map((path) => join(root, path))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => [manifestOf(folder).name, { folder, ...manifestOf(folder) }]),
);

const USAGE = `Run this in your own project's folder:
  node PATH/TO/smcut/install.js NAME...          installs these packages, and those that they need
  node PATH/TO/smcut/install.js --global smcut   installs the command for all folders
The names are ${[...packages.keys()].map((name) => posix.basename(name)).join(', ')}.`;

/**
 * @param {string} fault
 * @returns {never}
 */
function refuse(fault) {
  console.error(`error: ${fault}\n\n${USAGE}`);
  process.exit(2);
}

/** @param {string} word With or without the scope. */
const fullName = (word) =>
  [word, `@smcut/${word}`].find((name) => packages.has(name)) ?? refuse(`there is no package "${word}"`);

/** @param {string[]} names */
function withDependencies(names) {
  const needed = new Set(names);
  for (const name of needed)
    for (const other of Object.keys(packages.get(name).peerDependencies ?? {})) needed.add(other);
  return [...needed].sort();
}

/**
 * Builds and packs into a temporary folder. A file's name has a hash of its contents, as versions do not
 * change between commits, and npm would keep what it had under an old name.
 * @param {string[]} names
 * @returns {{ name: string, path: string, file: string }[]}
 */
function pack(names) {
  const scratch = mkdtempSync(join(tmpdir(), 'smcut-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  install();
  build(...names);
  const selection = names.map((name) => `--filter=${name}`);
  run(['pnpm', ...selection, 'pack', '--pack-destination', scratch], ['ignore', 'ignore', 2]);
  return names.map((name) => {
    const stem = `${name.replace('@', '').replace('/', '-')}-${packages.get(name).version}`;
    const path = join(scratch, `${stem}.tgz`);
    const hash = createHash('sha256').update(readFileSync(path)).digest('hex').slice(0, 8);
    return { name, path, file: `${stem}-${hash}.tgz` };
  });
}

/**
 * Those of an earlier run are installed again, as they must all come from one commit.
 * @param {string} project
 */
function installedIn(project) {
  if (!existsSync(join(project, 'package.json'))) return [];
  const { dependencies, devDependencies } = manifestOf(project);
  return Object.entries({ ...dependencies, ...devDependencies })
    .filter(([name, source]) => packages.has(name) && source.includes(VENDOR))
    .map(([name]) => name);
}

/**
 * @param {string} project
 * @param {string[]} wanted
 */
function installInto(project, wanted) {
  if ((project + sep).startsWith(realpathSync(root) + sep))
    refuse('this folder is inside the checkout of smcut');
  const tarballs = pack(withDependencies([...wanted, ...installedIn(project)]));
  const vendor = join(project, VENDOR);
  mkdirSync(vendor, { recursive: true });
  for (const { path, file } of tarballs) copyFileSync(path, join(vendor, file));
  const sources = Object.fromEntries(tarballs.map(({ name, file }) => [name, `file:${VENDOR}/${file}`]));

  const lock = OTHER_LOCKS.find((name) => existsSync(join(project, name)));
  if (lock) {
    console.log(`Packed into ${VENDOR}, but not installed: with ${lock}, this is not a project of npm.`);
    console.log('In package.json, add these to both "dependencies" and "resolutions", and then install:');
    console.log(JSON.stringify(sources, null, 2));
    return;
  }

  // Without a manifest here, npm would install into a folder above.
  if (!existsSync(join(project, 'package.json')))
    writeFileSync(join(project, 'package.json'), '{\n  "private": true,\n  "type": "module"\n}\n');
  run([...NPM_INSTALL, ...Object.entries(sources).map((entry) => entry.join('@'))], ASIDE, project);
  for (const old of readdirSync(vendor))
    if (OUR_TARBALL.test(old) && !tarballs.some(({ file }) => file === old)) rmSync(join(vendor, old));
  console.log(`Installed ${Object.keys(sources).join(', ')}. Keep ${VENDOR} with your project.`);
}

/** @param {string[]} words */
export function main(words) {
  if (words.includes('--help') || words.includes('-h')) return console.log(USAGE);
  const names = words.filter((word) => word !== '--global').map(fullName);
  if (names.length === 0) refuse('name at least one package');
  if (!words.includes('--global')) return installInto(realpathSync('.'), names);
  if (names.some((name) => name !== 'smcut')) refuse('only the command, smcut, is installed with --global');
  const [{ path }] = pack(['smcut']);
  run([...NPM_INSTALL, '--global', path], ASIDE, process.cwd());
  console.log('Installed the command smcut.');
}
