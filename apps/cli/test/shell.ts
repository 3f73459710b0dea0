import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeEach } from 'vitest';

const app = join(import.meta.dirname, '..');
const home = mkdtempSync(join(tmpdir(), 'smcut-test-'));
// A copy, away from every node_modules, shows that the bundle needs nothing else.
for (const name of ['dist', 'package.json']) cpSync(join(app, name), join(home, name), { recursive: true });
afterAll(() => rmSync(home, { recursive: true }));

let folder: string;

/** Each test has a folder of its own, which holds `district.json`. */
beforeEach(() => {
  folder = mkdtempSync(join(home, 'case-'));
  copyFileSync(join(app, 'examples/district.json'), at('district.json'));
});

export const at = (name: string): string => join(folder, name);
export const read = (name: string): string => readFileSync(at(name), 'utf8');
export const write = (name: string, contents: string | Uint8Array): void => writeFileSync(at(name), contents);
export const listFolder = (): string[] => readdirSync(folder).sort();

/** @param line Arguments, with double quotes around those that hold spaces. */
export function start(line: string, nodeFlags: string[] = []): ChildProcessWithoutNullStreams {
  const args = Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
  return spawn(process.execPath, [...nodeFlags, join(home, 'dist/smcut.js'), ...args], { cwd: folder });
}

export interface Ending {
  status: number;
  stdout: string;
  stderr: string;
}

export async function smcut(line: string, input = ''): Promise<Ending> {
  const child = start(line);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, stdout, stderr };
}

/** The output of a command with `--json`, which must end with this status. */
export async function json(line: string, expected = 0) {
  const { status, stdout, stderr } = await smcut(`${line} --json`);
  if (status !== expected) throw new Error(`smcut ${line} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
