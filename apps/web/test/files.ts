import { readMatching, readProblem, writeProblem } from '@smcut/io';
import { generate } from '@smcut/jobs';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { Open } from './driver.js';

// Two stable matchings. Students' first choices cost 1 + 1 + 2 + 3, and their seconds 2 + 2 + 1 + 1.
const tables = {
  'preferences.csv': 'student,choice 1,choice 2\nana,north,south\nNúñez,south,north\ncy,,\n',
  'priorities.csv': 'school,choice 1,choice 2,choice 3\nnorth,Núñez,ana,\nsouth,ana,cy,Núñez\n',
  'schools.csv': 'school,capacity\nnorth,1\nsouth,1\n',
};

const SUM = 'Sum of both sides’ ranks';

const [IMAGE, SCRIPT, FORMULA] = ['<img src=x>', '"></title></svg><script>alert(1)</script>', '=1+1'];
const oddNames = JSON.stringify({
  students: [
    { id: IMAGE, preferences: [SCRIPT, 'plain'] },
    { id: FORMULA, preferences: ['plain', SCRIPT] },
  ],
  schools: [
    { id: SCRIPT, capacity: 1, priorities: [FORMULA, IMAGE] },
    { id: 'plain', capacity: 1, priorities: [IMAGE, FORMULA] },
  ],
  siblings: [[IMAGE, FORMULA]],
  twoStage: { scenarios: [{ absentSchools: [SCRIPT] }] },
});

async function seatsIn(file: { name: string; bytes: Buffer }, source: Record<string, string>) {
  const files = Object.entries(source).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));
  const { problem } = await readProblem({ files });
  const { schools } = await readMatching(file, problem);
  return Array.from(schools, (school) => problem.lists.schoolIds[school] ?? null);
}

export function testFiles(open: Open) {
  describe('files', () => {
    test('solves tables, and gives the answer as CSV and as a workbook', async () => {
      const app = await open({ hash: '#solve' });
      await app.upload(tables);
      expect(await app.figures()).toMatchObject({ Placed: 2, Moved: 0 });
      expect(await app.card('Who moved').count()).toBe(0);
      await app.choose('Minimise', 'Egalitarian');
      expect(await app.figures()).toMatchObject({ [SUM]: 6, Placed: 2, Moved: 2 });
      await app.enter('Search students and schools', 'nunez');
      expect(await app.rows('Every student')).toEqual([['Núñez', 'north moved from south', '2', 'Explain']]);

      const csv = await app.download('CSV');
      expect(csv.name).toBe('solve.csv');
      expect(new TextDecoder().decode(csv.bytes).trim().split(/\r?\n/)).toEqual([
        'student,school,rank',
        'ana,south,2',
        'Núñez,north,2',
        'cy,,',
      ]);
      expect(await seatsIn(await app.download('Workbook'), tables)).toEqual(['south', 'north', null]);
    });

    test('opens problem files', async () => {
      const app = await open({ hash: '#solve' });
      const district = await app.figures();
      for (const format of ['json', 'yaml', 'glasgow'] as const) {
        const { files } = await writeProblem(await generate('district'), format);
        if (format !== 'json') await app.click('Start afresh');
        await app.upload(Object.fromEntries(files.map(({ name, bytes }) => [name, Buffer.from(bytes)])));
        await app.choose('Minimise', 'Egalitarian');
        expect(await app.field('Market').inputValue()).toBe('Your data');
        expect(await app.figures(), format).toEqual(district);
      }
    });

    test('gives an example as a workbook, which opens as the same market', async () => {
      const app = await open({ hash: '#two-stages' });
      const district = await app.figures();
      const { name, bytes } = await app.download('Get this market as a workbook');
      await app.upload({ [name]: bytes });
      expect(await app.field('Market').inputValue()).toBe('Your data');
      expect(await app.figures()).toEqual(district);
    });

    test('takes dropped files, and one more table joins them', async () => {
      const app = await open();
      await app.drop(tables);
      await app.drop({ 'siblings.csv': 'student,sibling\nana,Núñez\nana,nobody\n' });
      expect(await app.page.getByRole('banner').innerText()).toContain('3 students · 2 schools · 1 family');
      expect(await app.card('Your files').innerText()).toMatch(/siblings\.csv, row 3: .*"nobody"/);
    });

    test('names the file and row of a fault, shows no stale answer, and recovers', async () => {
      const app = await open({ hash: '#solve' });
      await app.upload({ ...tables, 'schools.csv': 'school,capacity\nnorth,1\nsouth,many\n' });
      for (const view of ['Solve', 'The result', 'Your data']) {
        await app.go(view);
        expect(await app.page.getByRole('alert').innerText()).toMatch(/schools\.csv, row 3.*many/);
        expect(await app.figures()).toEqual({});
      }
      expect((await app.rows('preferences.csv'))[0]).toEqual(['ana', 'north', 'south']);
      await app.upload({ 'schools.csv': tables['schools.csv'] }, 'Add files…');
      expect(await app.page.getByRole('alert').count()).toBe(0);
      await app.go('The result');
      expect((await app.figures()).Placed).toBe(2);
    });

    test('refuses broken files by name', async () => {
      const app = await open({ hash: '#solve' });
      const broken = { 'cut.json': '{ "students": [', 'text.xlsx': 'not a workbook', 'photo.png': '\x89PNG' };
      for (const [name, contents] of Object.entries(broken)) {
        await app.upload({ [name]: contents });
        expect(await app.page.getByRole('alert').innerText()).toContain(name);
        expect(await app.figures()).toEqual({});
        await app.click('Start afresh');
      }
    });

    test('lets the user say what a file is, and how to read it', async () => {
      const app = await open();
      const rest = { 'priorities.csv': tables['priorities.csv'], 'schools.csv': tables['schools.csv'] };
      await app.upload({ ...rest, 'a.csv': 'student,north,south\nana,9,5\nNúñez,5,9\ncy,,\n' });
      await app.choose('This table holds', 'Students’ choices', 'a.csv');
      await app.choose('Numbers are', 'Scores in choices only');
      await app.go('The result');
      expect((await app.rows('Every student'))[0]).toEqual(['ana', 'north', '1', 'Explain']);

      await app.begin(tables);
      expect(await app.field('Numbers are').inputValue()).toBe('Ranks: lower is better');
    });

    test('counts every member of a family in the rank gaps', async () => {
      const app = await open({ hash: '#explore' });
      await app.upload({ ...tables, 'siblings.csv': 'student,sibling,sibling\nana,Núñez,cy\n' });
      await app.choose('Minimise', 'Rank gaps');
      await app.click('School-optimal');
      // The ranks are 2, 2 and, with an empty list, 1.
      expect(await app.figures()).toMatchObject({ Cost: 1, Optimum: 0 });
    });

    test('keeps names as text in the page, the drawings, the reports and the downloads', async () => {
      const app = await open({ hash: '#solve' });
      const source = { [`${IMAGE}.json`]: oddNames };
      await app.upload(source);
      await app.click(`Explain ${IMAGE}`);
      await app.choose('Minimise', 'School-optimal');
      const csv = await app.download('CSV');
      expect(csv.bytes.toString()).toContain(`'${FORMULA}`);
      for (const file of [csv, await app.download('Workbook')])
        expect(await seatsIn(file, source)).toEqual(['plain', SCRIPT]);

      const reports: string[] = [];
      for (const view of ['Solve', 'Explore', 'Siblings', 'Two stages']) {
        await app.go(view);
        expect(await app.page.locator('.view:visible').innerText()).toContain(IMAGE);
        if (view !== 'Explore') reports.push((await app.download('Report')).bytes.toString());
      }
      await app.go('The result');
      for (const row of [`Explain ${IMAGE}`, `Open ${SCRIPT}`]) await app.click(row);
      expect(await app.card('Every school').innerText()).toContain(IMAGE);
      reports.push((await app.download('Report to print')).bytes.toString());
      expect(await app.page.locator('.node title').first().textContent()).toContain(SCRIPT);
      expect(await app.page.locator('main :is(img, script)').count()).toBe(0);

      const page = await app.page.context().newPage();
      onTestFinished(() => page.close());
      for (const report of reports) {
        await page.setContent(report);
        expect(await page.title()).toContain(`${IMAGE}.json`);
        expect(await page.getByRole('region', { name: 'The matching' }).innerText()).toContain(SCRIPT);
        expect(await page.locator('img, script').count()).toBe(0);
      }
    });
  });
}
