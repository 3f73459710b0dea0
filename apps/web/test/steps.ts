// What the tests of the four steps share. The built command is the measure of what the page gives.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished } from 'vitest';
import type { Driver } from './driver.js';

const COMMAND = join(import.meta.dirname, '../../cli/dist/smcut.js');

export const FORM = 'Jo’s form (Responses).csv';
export const form = `Timestamp,Your name,1st choice,2nd choice,Colour,Remarks
1/2/2026 9:00,ana,north,south,3,
1/2/2026 9:05,ben,north,south,1,none
1/2/2026 9:10,cy,north,south,2,
1/2/2026 9:15,dee,south,,4,
`;
export const schools = 'school,seats\nnorth,1\nsouth,1\n';

export const seats = async (app: Driver) =>
  (await app.rows('Every student')).map(([id, seat]) => `${id}: ${seat}`);
export const alert = (app: Driver) => app.page.getByRole('alert').innerText();

/** Runs the lines that the page shows, in a shell and among the saved files, and compares their seats with its own. */
export async function expectCommandsToAgree(app: Driver, rounds: number) {
  const folder = mkdtempSync(join(tmpdir(), 'smcut-work-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, bytes] of Object.entries(unzipSync((await app.download('Save work')).bytes))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const lines = await app.card('The same on the command line').locator('.commands').innerText();
  const written = (name: string) => readFileSync(join(folder, name), 'utf8');
  expect(written('commands.txt')).toBe(`${lines}\n`);
  execFileSync('sh', ['-ec', `smcut() { "$NODE" "$COMMAND" "$@"; }\n${lines}`], {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, COMMAND },
    stdio: 'pipe',
  });
  for (const [step, round] of [
    ['Changes', rounds],
    ['The result', 1],
  ] as const) {
    await app.go(step);
    const { name, bytes } = await app.download('Seats (CSV)');
    expect(name).toBe(`round-${round}.csv`);
    expect(bytes.toString()).toBe(written(name));
  }
}
