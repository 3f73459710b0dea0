// Installs and builds the workspace with nothing but Node and npm, and skips what is current.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const command = join(root, 'apps/cli/dist/smcut.js');

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const notSource = new Set(['node_modules', 'dist', 'test', '.turbo']);

/**
 * Runs a shell line in the root, with pnpm and the workspace's tools on the path.
 * @param {string} line
 * @param {import('node:child_process').StdioOptions} stdio
 * @returns {number} The exit status.
 */
export function runWithTools(line, stdio = 'inherit') {
  const env = {
    ...process.env,
    PATH: join(root, 'node_modules/.bin') + delimiter + process.env.PATH,
    TURBO_TELEMETRY_DISABLED: '1',
    npm_config_global: 'false',
    npm_config_call: line,
  };
  return spawnSync(`npx --yes --package ${packageManager}`, { cwd: root, env, stdio, shell: true }).status ?? 1;
}

/**
 * @param {string} path
 * @returns {string[]} The name, size and time of every source file at or below `path`.
 */
function describeFiles(path) {
  const stats = statSync(path);
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => !notSource.has(name))
    .flatMap((name) => describeFiles(join(path, name)));
}

/**
 * Runs `line` unless it has succeeded since `inputs` last changed. Its output goes to standard error.
 * @param {{ name: string, line: string, inputs: string[], output: string }} step
 */
function ensure({ name, line, inputs, output }) {
  const stamp = join(root, `node_modules/.smcut-${name}`);
  const files = inputs.flatMap((input) => describeFiles(join(root, input)));
  const fingerprint = createHash('sha256').update(files.join('\n')).digest('hex');
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;
  const status = runWithTools(line, ['ignore', 2, 2]);
  if (status !== 0) process.exit(status);
  writeFileSync(stamp, fingerprint);
}

export function ensureBuilt() {
  ensure({
    name: 'install',
    line: 'pnpm install --frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false',
    inputs: ['pnpm-lock.yaml'],
    output: join(root, 'node_modules/.pnpm'),
  });
  ensure({
    name: 'build',
    line: 'turbo run build --output-logs=errors-only',
    inputs: ['packages', 'apps', 'tooling', 'pnpm-lock.yaml', 'tsconfig.base.json'],
    output: command,
  });
}
