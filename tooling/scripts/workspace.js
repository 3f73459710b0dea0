// Installs and builds the workspace with nothing but Node and npm, and skips what is current.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const command = join(root, 'apps/cli/dist/smcut.js');

const NOT_SOURCE = new Set(['node_modules', 'dist', 'test', '.turbo']);
/** Standard output belongs to what the user asked for, so preparation writes to standard error. */
export const ASIDE = ['ignore', 2, 2];

/**
 * Runs a program with the workspace's tools on the path, and exits with its status if it fails.
 * @param {string[]} words
 * @param {import('node:child_process').StdioOptions} stdio
 */
export function run([program, ...args], stdio = 'inherit', cwd = root) {
  const env = {
    ...process.env,
    PATH: join(root, 'node_modules/.bin') + delimiter + process.env.PATH,
    TURBO_TELEMETRY_DISABLED: '1',
    TURBO_NO_UPDATE_NOTIFIER: '1',
    npm_config_global: 'false',
    npm_config_loglevel: 'warn',
  };
  // On Windows the tools are batch files, which only a shell starts.
  const shell = process.platform === 'win32';
  const words = shell ? args.map((word) => `"${word}"`) : args;
  const { status, error } = spawnSync(program, words, { cwd, env, stdio, shell });
  if (error) console.error(`cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} path
 * @returns {string[]} The name, size and time of every source file at or below `path`.
 */
function describeFiles(path) {
  const stats = statSync(path);
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => !NOT_SOURCE.has(name))
    .flatMap((name) => describeFiles(join(path, name)));
}

/**
 * Takes a step unless it has succeeded since its inputs last changed.
 * @param {{ name: string, inputs: string[], output: string }} files
 * @param {() => void} step
 */
function unlessCurrent({ name, inputs, output }, step) {
  const stamp = join(root, `node_modules/.smcut-${name}`);
  const files = inputs.flatMap((input) => describeFiles(join(root, input)));
  const fingerprint = createHash('sha256').update(files.join('\n')).digest('hex');
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;
  step();
  writeFileSync(stamp, fingerprint);
}

export function install() {
  const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const flags = ['--frozen-lockfile', '--ignore-scripts', '--config.confirmModulesPurge=false'];
  unlessCurrent(
    { name: 'install', inputs: ['pnpm-lock.yaml'], output: join(root, 'node_modules/.pnpm') },
    () => run(['npx', '--yes', packageManager, 'install', '--prod=false', ...flags], ASIDE),
  );
  // Every tool reads the source, which is not whole without the compiled kernels.
  const kernels = readdirSync(join(root, 'packages'))
    .map((name) => `packages/${name}/assembly`)
    .filter((folder) => existsSync(join(root, folder)));
  const inputs = [...kernels, 'tooling/assembly', 'tooling/scripts/kernels.js'];
  unlessCurrent({ name: 'kernels', inputs, output: join(root, kernels[0], '../src/kernel.wasm.ts') }, () =>
    run(['node', 'tooling/scripts/kernels.js'], ASIDE),
  );
}

/** @param {string[]} filters The packages to build, as turbo selects them. What they need is built too. */
export function build(...filters) {
  const selection = filters.map((filter) => `--filter=${filter}`);
  run(['turbo', 'run', 'build', ...selection, '--output-logs=errors-only'], ASIDE);
}

/** Even with nothing to do, turbo takes longer than most runs of the command. */
export function buildCommand() {
  const inputs = ['packages', 'apps/cli', 'tooling/config', 'pnpm-lock.yaml', 'tsconfig.base.json'];
  unlessCurrent({ name: 'command', inputs, output: command }, () => build('smcut'));
}
