import { writeWorkbook } from '@smcut/io';
import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import { alert, expectCommandsToAgree, FORM, form, schools, seats } from './steps.js';

export function testData(open: Open) {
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
    expect(await app.card(FORM).innerText()).toContain('Not used: “Timestamp”, “Colour”, “Remarks”');
    expect(await app.rows('menu.csv')).toEqual([['Monday', 'soup']]);
    for (const file of ['menu.csv', 'logo.png'])
      expect(await app.card(file).locator('h3').innerText()).toContain('Not used');
    await app.go('The result');
    expect(await app.page.locator('main').innerText()).toMatch(/check \d points? under Your data/);
  });

  test('asks for the seats that a form lacks, and mends a reading with the controls that its messages name', async () => {
    const app = await open();
    await app.upload({ [FORM]: `${form}1/3/2026 8:00,ana,south,,3,\n` });
    expect(await app.field('Role of 1st choice').inputValue()).toBe('Choice');
    expect(await app.card('Your files').innerText()).toMatch(/south\s+Chosen by 4 students/);
    await app.field('north').fill('1');
    await app.field('south').fill('4');
    await app.click('Use these seats');
    expect(await app.rows('schools.csv')).toEqual([
      ['north', '1'],
      ['south', '4'],
    ]);
    expect(await alert(app)).toContain('“Keep the latest” under “Forms sent twice”');
    await app.choose('Forms sent twice', 'Keep the latest');
    expect(await app.card('Your files').innerText()).toContain('kept row 6 for "ana", and not row 2');
    await app.choose('Layout', 'A grid of numbers');
    expect(await alert(app)).toContain(FORM);
    await app.click('Undo my corrections');
    await app.go('Changes');
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    expect(await seats(app)).toContain('ana: south');
    await expectCommandsToAgree(app, 2);
  });

  test('asks whether namesakes are one child, before it asks for the seats', async () => {
    const app = await open();
    await app.upload({
      [FORM]:
        'Email,First name,Last name,1st choice\na@example.org,Sam,Roy,north\nb@example.org,Sam,Roy,south\nc@example.org,Li,Fox,north\n',
    });
    await app.choose('Role of First name', 'First name');
    await app.choose('Forms sent twice', 'Keep the latest');
    expect(await alert(app)).toMatch(/"Sam Roy".*differ in "Email"/);
    expect(await app.field('Role of Email').inputValue()).toBe('Detect');
    await app.choose('Role of Email', 'Not used');
    expect(await app.card('Your files').innerText()).toMatch(/north\s+Chosen by 1 student/);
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

  test('keeps the roles for a mended file, for another in its place, and for next year', async () => {
    const app = await open();
    const roles = () => app.card('next.csv').locator('thead option:checked').allTextContents();
    const shifted = form.replaceAll(/^(?=.)/gm, 'Note,');
    const expected = ['Not used', 'Not used', 'Student', 'Choice', 'Choice', 'Tier', 'Not used'];
    await app.upload({ [FORM]: form, 'schools.csv': schools });
    await app.choose('Role of Colour', 'Tier');
    await app.upload({ [FORM]: form.replace('dee', 'Dee'), 'schools.csv': schools });
    await app.upload({ 'next.csv': shifted }, `Replace ${FORM}`);
    expect(await roles()).toEqual(expected);

    await app.click(app.page.getByText('Settings for reading'));
    const { name, bytes } = await app.download('Save the roles');
    expect(bytes.toString()).not.toContain('ana');
    await app.click('Undo my corrections');
    await app.upload({ 'odd.json': '{ "tables": [null] }' }, 'Use saved roles…');
    expect(await alert(app)).toContain('odd.json does not hold the roles');
    await app.upload({ [name]: bytes }, 'Use saved roles…');
    expect(await roles()).toEqual(expected);
    await app.choose('Role of Colour', 'Merit score');
    expect(await roles()).toEqual(expected.with(5, 'Merit score'));
  });

  test('gives a template that opens with all its rules, and loads no workbook reader before', async () => {
    const app = await open();
    const { name, bytes } = await app.download('Get a template workbook');
    expect(app.requests.join()).not.toContain('/xlsx-');
    await app.upload({ [name]: bytes });
    expect(app.requests.join()).toContain('/xlsx-');
    expect(await app.page.getByRole('banner').innerText()).toContain('8 students · 5 schools · 2 families');
    expect(await app.field('Role of Tier').inputValue()).toBe('Tier');
    expect(await app.card('template.xlsx, sheet Notes').innerText()).toContain('One row for each student');
    await app.go('Your rules');
    expect(await app.card('Reserved seats').innerText()).toContain('hold 2 seats');
  });
}
