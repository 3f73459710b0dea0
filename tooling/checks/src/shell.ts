import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';

export interface Finished {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program to its end, whatever its exit status. */
export async function attempt(
  [program, ...args]: readonly string[],
  cwd: string,
  variables: NodeJS.ProcessEnv = {},
): Promise<Finished> {
  const env = {
    ...process.env,
    INIT_CWD: undefined,
    NODE_PATH: undefined,
    NODE_ENV: undefined,
    ...variables,
  };
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status: child.exitCode, stdout, stderr };
}

/** Runs a program that must succeed, and returns its standard output. */
export async function run(
  words: readonly string[],
  cwd: string,
  variables?: NodeJS.ProcessEnv,
): Promise<string> {
  const { status, stdout, stderr } = await attempt(words, cwd, variables);
  if (status !== 0) throw new Error(`${words.join(' ')} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** A folder outside the checkout, removed when the calling suite ends. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'smcut-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes files, given by their paths within `folder`, and returns the folder. */
export function writeFiles(folder: string, files: Readonly<Record<string, string>>): string {
  for (const [name, contents] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
  return folder;
}
