import { once } from 'node:events';
import {
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { at, listFolder, read, smcut, start, write } from './shell.js';

test('every command has an example in its help, and every flag is in the manual', async () => {
  const manual = readFileSync(new URL('../../../docs/commands.md', import.meta.url), 'utf8');
  const names = Array.from(
    (await smcut('--help')).stdout.matchAll(/^ {2}(?!smcut|help)([a-z][a-z-]+) {2}/gm),
    ([, name]) => name,
  );
  expect(names.length).toBeGreaterThan(15);
  for (const name of names) {
    const { status, stdout } = await smcut(`${name} --help`);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples?:\\n {2}smcut ${name}`));
    const flags = Array.from(stdout.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)/gm), ([, flag]) => flag);
    expect(flags.filter((flag) => !new RegExp(`\`${flag}[ \`]`).test(manual))).toEqual([]);
  }
});

test.each([
  ['solve missing.json', 'cannot read missing.json: there is no such file'],
  ['solve', 'name a problem file'],
  ['solve --preferences a.csv --preferences b.csv', "already has 'a.csv'"],
  ['explain district.json --student a --student b', "already has 'a'"],
  ['slove', 'Did you mean solve?'],
  ['solve district.json --objective best', 'Choose from student-optimal'],
  ['solve district.json --force "Ana Adlr=Dunmore"', '"Ana Adler"'],
  ['solve district.json --out seats.pdf', 'must end in one of .csv'],
  ['solve district.json --out nowhere/seats.csv', 'there is no folder nowhere'],
  ['solve district.json --priorities bad.csv', 'bad.csv, row 3: unknown student "Nobody"'],
  ['two-stage district.json --lambda -1', 'not negative'],
  ['two-stage district.json --lambda 1e308', 'too large to add up'],
  ['experiment --lambda 1e308 --samples 10 --fresh-samples 10', 'too large to add up'],
  ['two-stage district.json --evaluate seats.csv', 'the first stage is not stable'],
  ['reassign district.json --from seats.csv --capacity Dunmore', 'SCHOOL=SEATS'],
  ['two-stage district.json --samples 5', 'such as --leave-students 0.1'],
  ['siblings district.json --objective most-placed', 'use solve --objective most-placed,siblings'],
  ['solve district.json --title --no-names --out r.html', 'That is a flag'],
  ['two-stage district.json --leave-students 0.1 --replications 1e9', 'from 2 to 10000'],
  ['fill district.json --from seats.csv --capacity Dunmore=1e12', 'at most 2147483647 seats'],
  ['overbook district.json --decline-rate 1 --risk 0.1', 'must be below 1'],
  ['chances district.json --draws 0', '1 or more'],
  ['expand district.json --extra -1', '0 or more'],
  ['solve district.json --none-worse', '--none-worse needs --waivers'],
  ['solve district.json --encoding none', '--encoding must be'],
  ['solve district.json --cap "`seed`=1"', '"`seed`"'],
  ['mincut bad.csv', 'bad.csv: line 1: expected "p max'],
  ['generate city --students 200000 --out city.yaml', 'too large for YAML'],
])('%s is refused', async (line, cause) => {
  write('bad.csv', 'school,student,rank\nDunmore,Ana Adler,1\nDunmore,Nobody,2\n');
  write('seats.csv', 'student,school\nAna Adler,Dunmore\n');
  const { status, stdout, stderr } = await smcut(line);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, '']);
});

test('an input is never written over, under any name', async () => {
  const before = read('district.json');
  linkSync(at('district.json'), at('other.json'));
  const { status, stderr } = await smcut('solve district.json --out other.json');
  expect([status, stderr]).toEqual([
    2,
    'error: cannot write other.json: it would replace the input district.json\n',
  ]);
  expect(read('district.json')).toBe(before);
});

test('a run that fails leaves an earlier result as it was', async () => {
  write('seats.csv', 'earlier');
  expect((await smcut('solve district.json --max-rank 1 --out seats.csv')).status).toBe(1);
  expect((await smcut('solve district.json --cap Nobody=1 --out seats.csv')).status).toBe(2);
  expect([read('seats.csv'), listFolder()]).toEqual(['earlier', ['district.json', 'seats.csv']]);
});

test('a reader that leaves early is no failure', async () => {
  const child = start('generate city --students 5000');
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

test('a terminal gets a progress bar, and Ctrl-C leaves nothing behind', async () => {
  write('terminal.cjs', `process.stderr.isTTY = true; process.env.TERM = 'xterm';`);
  const child = start('two-stage district.json --leave-students 0.1 --samples 100000000 --out first.csv', [
    '--require',
    './terminal.cjs',
  ]);
  let shown = '';
  child.stderr.on('data', (data) => (shown += data).includes('scenarios') && child.kill('SIGINT'));
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(shown).toMatch(/\d+% +\d+ of \d+ scenarios/);
  expect(listFolder()).toEqual(['district.json', 'terminal.cjs']);
});

test('of two limits on ranks, both hold', async () => {
  expect((await smcut('solve district.json --max-rank 1 --max-rank 9')).status).toBe(1);
});

test('an empty folder is filled, not replaced', async () => {
  mkdirSync(at('tables'));
  const { ino } = statSync(at('tables'));
  expect((await smcut('convert district.json --out tables/./')).status).toBe(0);
  expect(statSync(at('tables')).ino).toBe(ino);
  expect(readdirSync(at('tables')).filter((name) => !name.endsWith('.csv'))).toEqual([]);
  expect((await smcut('validate tables')).status).toBe(0);
});

test('a link is followed, whether or not its file is there yet', async () => {
  symlinkSync('real.csv', at('middle.csv'));
  symlinkSync('middle.csv', at('link.csv'));
  for (const objective of ['student-optimal', 'school-optimal'])
    expect((await smcut(`solve district.json --objective ${objective} --out link.csv`)).status).toBe(0);
  expect(['link.csv', 'middle.csv'].map((name) => lstatSync(at(name)).isSymbolicLink())).toEqual([
    true,
    true,
  ]);
  expect(read('real.csv')).toMatch(/^student,school/);
});

test.each(['SIGHUP', 'SIGTERM', 'SIGINT'])('%s during a write leaves no stray file', async (signal) => {
  write(
    'signal.cjs',
    `const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (...paths) => (process.kill(process.pid, '${signal}'), renameSync(...paths));`,
  );
  await once(start('solve district.json --out seats.csv', ['--require', './signal.cjs']), 'close');
  expect(listFolder()).toEqual(['district.json', 'seats.csv', 'signal.cjs']);
});

test.each([
  ['validate big.yaml', 16],
  ['validate big.json', 500],
  ['validate big.xlsx', 400],
  ['validate big.txt', 500],
  ['mincut big.max', 500],
  ['validate district.json --costs big.csv', 2047],
])('%s is refused from its size', async (line, limit) => {
  // Reading a file of this size would fail with another message.
  const name = line.slice(line.indexOf('big.'));
  write(name, '');
  truncateSync(at(name), 3 * 2 ** 30);
  expect((await smcut(line)).stderr).toContain(`has 3072 MiB, and the limit for its format is ${limit} MiB`);
});

test("the reader's advice names flags", async () => {
  write('ranks.csv', 'student,north,south\nana,5,3\nben,2,9');
  write('seats.csv', 'school,capacity\nnorth,1\nsouth,1');
  expect((await smcut('validate --preferences ranks.csv')).stderr).toContain('--schools');
  const { stdout, stderr } = await smcut('validate --preferences ranks.csv --schools seats.csv --json');
  expect(stderr).toContain('add --scores');
  expect(stdout + stderr).not.toContain('`');
});
