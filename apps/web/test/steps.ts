// What the tests of the four steps share. The built command is the measure of what the page gives.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { writeWorkbook } from '@smcut/io';
import { readPolicy } from '@smcut/jobs';
import axe from 'axe-core';
import { unzipSync } from 'fflate';
import { expect, onTestFinished } from 'vitest';
import type { Driver, Files, Open } from './driver.js';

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

export const pick = (app: Driver, label: string) => app.click(app.field(label));
export const forecastOf = (app: Driver, label: string) =>
  app.page
    .locator('.option', { has: app.field(label) })
    .locator('.forecast')
    .innerText();
export const savedPolicy = async (app: Driver) =>
  (await readPolicy(await app.download('Save the policy'))).policy;

export async function openedAt(open: Open, step: string, files: Files, opening?: Parameters<Open>[0]) {
  const app = await open(opening);
  await app.upload(files);
  await app.go(step);
  return app;
}

export const SCREENS = [
  ['light', 1280],
  ['dark', 340],
] as const;

/** A workbook, from each sheet's rows as plain CSV. */
export async function workbook(sheets: Record<string, string>): Promise<Buffer> {
  const tables = Object.entries(sheets).map(([name, text]) => {
    const [columns, ...rows] = text
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return { name, columns, rows };
  });
  return Buffer.from(await writeWorkbook(tables));
}

/** With Colour as the tier, the schools' order is ben, cy, ana, dee. */
export async function firstRound(open: Open): Promise<Driver> {
  const app = await open();
  await app.upload({ [FORM]: form, 'schools.csv': schools });
  await app.choose('Role of Colour', 'Tier');
  for (const link of ['Next: your rules', 'Next: the result'])
    await app.click(app.page.getByRole('link', { name: link }));
  return app;
}

export async function secondRound(open: Open): Promise<Driver> {
  const app = await firstRound(open);
  await app.go('Changes');
  await app.decline('ben');
  await app.click('Make the offers of round 2');
  return app;
}

/** The page fits its width, and axe-core finds nothing serious in it. */
export async function expectSound({ page }: Driver, state: string) {
  if (await page.evaluate(() => !('axe' in window))) await page.evaluate(axe.source);
  const findings = await page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
      resultTypes: ['violations'],
      preload: false,
    });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
  });
  expect(findings, state).toEqual([]);
  expect(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    state,
  ).toBeLessThanOrEqual(0);
}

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
  for (const round of new Set([rounds, 1])) {
    await app.go(round > 1 ? 'Changes' : 'The result');
    const { name, bytes } = await app.download('Seats (CSV)');
    expect(name).toBe(`round-${round}.csv`);
    expect(bytes.toString()).toBe(written(name));
  }
}
