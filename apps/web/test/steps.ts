// An office's way through the four steps. The built command is the measure of what the page gives.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { writeProblem, writeWorkbook } from '@smcut/io';
import { generate } from '@smcut/jobs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { Driver, Open } from './driver.js';

const COMMAND = join(import.meta.dirname, '../../cli/dist/smcut.js');

const FORM = 'Jo’s form (Responses).csv';
const form = `Timestamp,Your name,1st choice,2nd choice,Colour,Remarks
1/2/2026 9:00,ana,north,south,3,
1/2/2026 9:05,ben,north,south,1,none
1/2/2026 9:10,cy,north,south,2,
1/2/2026 9:15,dee,south,,4,
`;
const schools = 'school,seats\nnorth,1\nsouth,1\n';

const seats = async (app: Driver) => (await app.rows('Every student')).map(([id, seat]) => `${id}: ${seat}`);
const alert = (app: Driver) => app.page.getByRole('alert').innerText();
const pick = (app: Driver, label: string) => app.click(app.field(label));
const forecastOf = (app: Driver, label: string) =>
  app.page
    .locator('.option', { has: app.field(label) })
    .locator('.forecast')
    .innerText();

/** Runs the lines that the page shows, in a shell and among the saved files, and compares their seats with its own. */
async function expectCommandsToAgree(app: Driver, rounds: number) {
  const folder = mkdtempSync(join(tmpdir(), 'smcut-work-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, bytes] of Object.entries(unzipSync((await app.download('Save work')).bytes))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const lines = await app.card('The same on the command line').locator('pre').innerText();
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

function testData(open: Open) {
  test('shows every column and table, also those that are not used', async () => {
    const app = await open();
    await app.upload({
      [FORM]: form,
      'schools.csv': schools,
      'menu.csv': 'day,dish\nMonday,soup\n',
      'logo.png': 'x',
    });
    expect((await app.rows(FORM))[1]).toEqual(['1/2/2026 9:05', 'ben', 'north', 'south', '1', 'none']);
    expect(await app.field('Role of Your name').inputValue()).toBe('Student');
    expect(await app.card(FORM).innerText()).toContain('Not used: Timestamp, Colour, Remarks.');
    expect(await app.rows('menu.csv')).toEqual([['Monday', 'soup']]);
    for (const file of ['menu.csv', 'logo.png'])
      expect(await app.card(file).locator('h3').innerText()).toContain('Not used');
  });

  test('mends a reading that fails, with the controls that its messages name', async () => {
    const app = await open();
    await app.upload({ [FORM]: `${form}1/3/2026 8:00,ana,south,,3,\n` });
    expect(await alert(app)).toContain('“Seats at every school”');
    expect(await app.rows(FORM)).toHaveLength(5);
    await app.enter('Seats at every school', 4);
    expect(await alert(app)).toContain('“Keep the latest” under “Forms sent twice”');
    await app.choose('Forms sent twice', 'Keep the latest');
    await app.choose('Layout', 'A grid of numbers');
    expect(await alert(app)).toContain(FORM);
    await app.click('Undo my corrections');
    await app.go('Changes');
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    expect(await seats(app)).toContain('ana: south');
    await expectCommandsToAgree(app, 2);
  });

  test('lets the user choose between sheets, and name a workbook that is added to tables', async () => {
    const sheet = (name: string, text: string) => {
      const [columns, ...rows] = text
        .trim()
        .split('\n')
        .map((line) => line.split(','));
      return { name, columns, rows };
    };
    const app = await open();
    const sheets = [sheet('Old', form.replace('dee', 'old')), sheet('New', form), sheet('Schools', schools)];
    await app.upload({ 'book.xlsx': Buffer.from(await writeWorkbook(sheets)) });
    expect(await alert(app)).toContain('“This table holds”');
    await app.choose('This table holds', 'Students’ choices', 'book.xlsx, sheet New');
    expect(await app.card('book.xlsx, sheet Old').locator('h3').innerText()).toContain('Not used');

    await app.upload({ 'choices.csv': form, 'schools.csv': schools });
    const extra = await writeWorkbook([sheet('Sheet1', 'student,tier\nana,2\nben,2\ncy,2\ndee,1')]);
    await app.upload({ 'from head office.xlsx': Buffer.from(extra) }, 'Add files…');
    await app.choose('This table holds', 'Students’ tiers and numbers', 'from head office.xlsx');
    await app.go('The result');
    expect(await seats(app)).toContain('dee: south');
    await app.go('Your rules');
    expect(await app.card('Priorities').innerText()).toContain('by tier');
  });

  test('reads a table whose name and headers say nothing, once the user has said what they are', async () => {
    const app = await open();
    await app.upload({ 'x.csv': 'Qa;Qb;Qc;Qd\nAna;Nord;Süd;\nBen;Süd;Nord;hello\n' });
    await app.choose('This table holds', 'Students’ choices');
    await app.enter('Seats at every school', 1);
    await app.enter('Row of the headers', 1);
    await app.choose('Role of Qd', 'Not used');
    expect(await app.page.getByRole('banner').innerText()).toContain('2 students · 2 schools');
    await app.go('Changes');
    await app.decline('Ben');
    await app.click('Make the offers of round 2');
    await expectCommandsToAgree(app, 2);
  });

  test('gives a template that opens with all its rules, and loads no workbook reader before', async () => {
    const app = await open();
    const { name, bytes } = await app.download('Get a template workbook');
    expect(app.requests.join()).not.toContain('/xlsx-');
    await app.upload({ [name]: bytes });
    expect(await app.page.getByRole('banner').innerText()).toContain('8 students · 5 schools · 2 families');
    expect(await app.field('Role of Tier').inputValue()).toBe('Tier');
    expect(await app.card('template.xlsx, sheet Notes').innerText()).toContain('One row for each student');
    await app.go('Your rules');
    expect(await app.card('Reserved seats').innerText()).toContain('hold 2 seats');
  });
}

function testRules(open: Open) {
  test.each([
    [[]],
    [['One lottery, by id', 'One draw for each family', 'Over and above']],
    [['A lottery at each school', 'Improve within the ties']],
    [['Place the most']],
    [['The order in the file', 'At the same school']],
  ])('gives what was forecast, and what the commands give: %j', async (options: string[]) => {
    const app = await open({ hash: '#rules' });
    if (options.length > 0) await app.enter('Lottery seed', 7);
    let forecast = await forecastOf(app, 'One lottery for all schools');
    for (const option of options) {
      forecast = await forecastOf(app, option);
      await pick(app, option);
    }
    await app.go('The result');
    const { Placed, 'First choices': firsts } = await app.figures();
    expect(forecast).toMatch(new RegExp(`: ${Placed} placed[^,]*, ${firsts} first choices`));

    await app.go('Changes');
    for (const [round, student] of ['Dev Castro', 'Cleo Brandt'].entries()) {
      await app.decline(student);
      await app.click(`Make the offers of round ${round + 2}`);
    }
    await app.click('Explain Ana Adler');
    expect(await app.card('Every student').innerText()).toMatch(/You have (a|no) seat/);
    await expectCommandsToAgree(app, 3);
  });

  test('says why options do not go together, and lets the user step back', async () => {
    const app = await open({ hash: '#rules' });
    await pick(app, 'One draw for each family');
    await pick(app, 'The order in the file');
    expect(await alert(app)).toContain('“One draw for each family”');
    await pick(app, 'One draw for each family');
    expect(await app.page.getByRole('alert').count()).toBe(0);
  });

  test('tells what supervisors’ limits cost, and offers nothing that they rule out', async () => {
    const app = await open();
    const market = await generate('opposed', { students: 60, schools: 30, listLength: 5, supervisors: 8 });
    await app.upload({ 'projects.json': Buffer.from((await writeProblem(market, 'json')).files[0].bytes) });
    await app.go('Your rules');
    expect(await app.card('Supervisors').innerText()).toMatch(
      /8 supervisors[^]*Without the limits: \d+ placed/,
    );
    expect(await app.card('Using the ties').innerText()).toContain('cannot be combined with supervisors');
  });
}

/** With Colour as the tier, the schools' order is ben, cy, ana, dee. */
async function firstRound(open: Open): Promise<Driver> {
  const app = await open();
  await app.upload({ [FORM]: form, 'schools.csv': schools });
  await app.choose('Role of Colour', 'Tier');
  for (const link of ['Next: your rules', 'Next: the result'])
    await app.click(app.page.getByRole('link', { name: link }));
  return app;
}

function testRounds(open: Open) {
  test('shows the seats, cut-offs, waiting lists and reasons, and none of the theory', async () => {
    const app = await firstRound(open);
    expect(await app.figures()).toEqual({ Placed: 2, 'First choices': 1, 'Without a seat': 2 });
    expect(await seats(app)).toEqual(['ana: no seat', 'ben: north', 'cy: south', 'dee: no seat']);
    expect((await app.rows('Every school'))[0].join()).toMatch(/^north\nben \(tier 1.*,1\/1,2,Open$/);
    await app.click('Open north');
    expect(await app.field('Waiting list').locator('td:nth-child(2)').allInnerTexts()).toEqual(['cy', 'ana']);
    await app.click('Explain cy');
    const reason = 'You are 1st on its waiting list';
    expect(await app.card('Every student').innerText()).toContain(reason);
    expect(await app.page.locator('main').innerText()).not.toMatch(/market|rotation|λ|Who moved/i);
    const files = {
      'Reasons (CSV)': reason,
      'Waiting lists (CSV)': 'north,1,cy',
      'Cut-offs (CSV)': 'north,1,1,0,2,ben',
    };
    for (const [button, text] of Object.entries(files))
      expect((await app.download(button)).bytes.toString()).toContain(text);
  });

  test('gives a cut-off as a place on the school’s own list, where there are no tiers or lottery', async () => {
    const app = await open();
    const priorities = 'school,choice 1,choice 2,choice 3\nnorth,cy,ben,ana\nsouth,cy,dee,ana\n';
    await app.upload({ [FORM]: form, 'schools.csv': schools, 'priorities.csv': priorities });
    await app.go('The result');
    const cutoffs = (await app.rows('Every school')).map(([cutoff]) => cutoff);
    expect(cutoffs).toEqual(['north\ncy (no. 1 on its list)', 'south\ndee (no. 2 on its list)']);
  });

  test('takes declines, seats and late applicants round after round, and again from saved work', async () => {
    const app = await firstRound(open);
    await app.go('Changes');
    await app.decline('bem');
    expect(await alert(app)).toContain('"bem"');
    await app.upload(
      { 'replies.csv': 'student,status\nben,declined\ncy,accepted\n' },
      'Open a table of replies…',
    );
    await app.click('Make the offers of round 2');
    expect(await seats(app)).toEqual([
      'ana: south new offer',
      'ben: declined',
      'cy: north new offer',
      'dee: no seat',
    ]);

    await app.upload(
      { 'export (2).csv': `${form}2/2/2026 9:00,eve,north,south,1,\n` },
      'Open the newer file…',
    );
    await app.field('School').fill('south');
    await app.field('Seats now').fill('2');
    await app.click('Set the seats');
    await app.click('Make the offers of round 3');
    const third = ['ana: south', 'ben: declined', 'cy: north', 'dee: no seat', 'eve: south new offer'];
    expect(await seats(app)).toEqual(third);
    await app.decline('cy');
    const { name, bytes } = await app.download('Save work');

    const later = await open();
    await later.upload({ [name]: bytes });
    expect(await seats(later)).toEqual(third);
    expect(await later.page.getByRole('alert').count()).toBe(0);
    await later.click('Make the offers of round 4');
    expect((await seats(later)).slice(3)).toEqual(['dee: south new offer', 'eve: north new offer']);
    await expectCommandsToAgree(later, 4);
  });

  test('keeps the rounds safe from other rules, other files and other markets', async () => {
    const app = await firstRound(open);
    await app.go('Changes');
    await app.upload({ 'late.csv': form.replace(/.*ana.*\n/, '') }, 'Open the newer file…');
    await app.click('Make the offers of round 2');
    expect(await alert(app)).toContain('lacks 1 of the earlier applicants, such as "ana"');
    await app.click('Take back round 2');
    await app.click(`Remove: A newer ${FORM}`);
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    const second = await seats(app);

    await app.go('Your rules');
    expect(await app.field('Lottery seed').isDisabled()).toBe(true);
    // The driver answers no to every question.
    await app.upload({ 'schools.csv': schools });
    await app.go('Explore');
    await app.choose('Market', 'The paper: Figure 5');
    await app.go('Changes');
    expect(await seats(app)).toEqual(second);
  });

  test('says so if saved work no longer gives the seats that were saved', async () => {
    const app = await firstRound(open);
    const entries = unzipSync((await app.download('Save work')).bytes);
    const edited = zipSync({
      ...entries,
      'data/schools.csv': strToU8(schools.replace('south,1', 'south,2')),
    });
    await app.upload({ 'edited.zip': Buffer.from(edited) });
    expect(await alert(app)).toContain('differ from those that were saved, for 1 student: ana.');
  });

  test('refuses a zip file that is not saved work, and keeps what is open', async () => {
    const app = await firstRound(open);
    const index = (text: string) => Buffer.from(zipSync({ 'work.json': strToU8(text) }));
    for (const [contents, cause] of [
      [Buffer.from('no zip'), 'it is damaged'],
      [Buffer.from(zipSync({ 'schools.csv': strToU8(schools) })), 'unpack it'],
      [index('{ "format": "smcut work", "version": 1 }'), 'it is damaged'],
      [index('{ "format": "smcut work", "version": 2 }'), 'newer version'],
    ] as const) {
      await app.upload({ 'old.zip': contents });
      expect(await alert(app)).toMatch(new RegExp(`old.zip cannot be opened: .*${cause}`));
    }
    expect((await app.figures()).Placed).toBe(2);
  });
}

export function testSteps(open: Open) {
  describe('Your data', () => testData(open));
  describe('Your rules', () => testRules(open));
  describe('The result and its changes', () => testRounds(open));
}
