import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import { alert, expectCommandsToAgree, FORM, form, schools, seats, workbook } from './steps.js';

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
    await app.click('Reset my corrections');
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
    const app = await open();
    await app.upload({
      'book.xlsx': await workbook({ Old: form.replace('dee', 'old'), New: form, Schools: schools }),
    });
    expect(await alert(app)).toContain('“This table holds”');
    await app.choose('This table holds', 'Students’ choices', 'book.xlsx, sheet New');
    expect(await app.card('book.xlsx, sheet Old').locator('h3').innerText()).toContain('Not used');

    await app.begin({ 'choices.csv': form, 'schools.csv': schools });
    const extra = await workbook({ Sheet1: 'student,tier\nana,2\nben,2\ncy,2\ndee,1' });
    await app.upload({ 'from head office.xlsx': extra }, 'Add files…');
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

    const { name, bytes } = await app.download('Save the roles');
    expect(bytes.toString()).not.toContain('ana');
    await app.click('Reset my corrections');
    await app.upload({ 'odd.json': '{ "tables": [null] }' }, 'Use saved roles…');
    expect(await alert(app)).toContain('odd.json does not hold the roles');
    await app.upload({ [name]: bytes }, 'Use saved roles…');
    expect(await roles()).toEqual(expected);
    await app.choose('Role of Colour', 'Merit score');
    expect(await roles()).toEqual(expected.with(5, 'Merit score'));
  });

  test('gives a template that opens without a warning, and loads no workbook reader before', async () => {
    const app = await open();
    const { name, bytes } = await app.download('Get a template workbook');
    expect(app.requests.join()).not.toContain('/xlsx-');
    await app.upload({ [name]: bytes });
    expect(app.requests.join()).toContain('/xlsx-');
    expect(await app.page.getByRole('banner').innerText()).toContain('8 students · 5 schools · 2 families');
    expect(await app.field('Role of Tier').inputValue()).toBe('Tier');
    expect(await app.card('template.xlsx, sheet Notes').innerText()).toContain('One row for each student');
    expect(await app.text()).not.toContain('Worth checking');
  });

  test('solves a template that is filled in, with its Reserves and Notes left as they were', async () => {
    const app = await open();
    const entries = unzipSync((await app.download('Get a template workbook')).bytes);
    const renamed = Object.entries(entries).map(
      ([path, bytes]) => [path, strToU8(strFromU8(bytes).replaceAll('>Ashgrove<', '>Zinnia<'))] as const,
    );
    await app.upload({ 'ours.xlsx': Buffer.from(zipSync(Object.fromEntries(renamed))) });
    expect(await app.rows('ours.xlsx, sheet Reserves')).toEqual([]);
    await app.go('The result');
    expect((await app.rows('Every school'))[0][0]).toContain('Zinnia');
    expect(await app.text()).not.toContain('Before you send offers');
  });

  test('says how to be rid of reserves that are left over', async () => {
    const app = await open();
    const Reserves = 'School,Group,Seats\nAshgrove,low income,1';
    await app.upload({ 'old.xlsx': await workbook({ 'Form responses': form, Schools: schools, Reserves }) });
    expect(await alert(app)).toContain('choose “Nothing to use” under “This table holds”');
    await app.choose('This table holds', 'Nothing to use', 'old.xlsx, sheet Reserves');
    expect(await app.text()).not.toMatch(/To mend|is not used/);
  });

  test('takes a form that is named for projects as the students’ choices, when it is told', async () => {
    const app = await open();
    const name = 'Project Preferences (Responses).csv';
    await app.upload({ [name]: form, 'schools.csv': schools });
    await app.choose('This table holds', 'Students’ choices', name);
    await app.go('The result');
    expect((await app.figures()).Placed).toBe(2);
  });

  test('gives the fault and place of a broken file whose name says nothing', async () => {
    const app = await open();
    const broken = { 'export.csv': `${form}1/2/2026 9:20,"eve,north,south,1,\n` };
    const fault = 'export.csv, row 6: a quote is not closed';
    await app.upload(broken);
    expect(await alert(app)).toContain(fault);
    await app.begin({ ...broken, 'schools.csv': schools });
    expect(await alert(app)).toContain(fault);
    await app.begin({ [FORM]: form, 'schools.csv': schools, 'extra.xlsx': 'no workbook' });
    await app.drop(broken);
    expect(await app.text()).toContain(fault);
    expect(await app.text()).toMatch(/extra\.xlsx: (?!this is not used)/);
  });

  test.each(['this page', 'the first release'])(
    'keeps the later form, and asks about namesakes, with roles saved by %s',
    async (saver) => {
      const app = await open();
      const older =
        'Timestamp,Email,Your name,1st choice,2nd choice\n2026-02-02 9:00,a@example.org,ana,north,south\n2026-02-02 9:05,b@example.org,ben,north,south\n';
      await app.upload({ [FORM]: older, 'schools.csv': schools });
      const roles =
        saver === 'this page'
          ? (await app.download('Save the roles')).bytes
          : readFileSync(join(import.meta.dirname, 'released/mapping.json'));
      await app.begin({
        'new.csv': `${older}2026-02-01 8:00,a@example.org,ana,south,\n`,
        'schools.csv': schools,
        'mapping.json': roles,
      });
      await app.choose('Forms sent twice', 'Keep the latest');
      expect(await app.text()).toContain('kept row 2 for "ana", and not row 4');
      await app.drop({ 'new.csv': `${older}2026-02-03 8:00,other@example.org,ana,south,\n` });
      expect(await alert(app)).toMatch(/"ana".*differ in "Email"/);
    },
  );

  test('saves a column that the user set aside as not used', async () => {
    const app = await open();
    const files = { [FORM]: form.replace('Colour', 'Tier'), 'schools.csv': schools };
    await app.upload(files);
    await app.choose('Role of Tier', 'Not used');
    const { name, bytes } = await app.download('Save the roles');
    await app.begin(files);
    expect(await app.field('Role of Tier').inputValue()).toBe('Tier');
    await app.drop({ [name]: bytes });
    expect(await app.field('Role of Tier').inputValue()).toBe('Not used');
    expect(await app.files()).toEqual([FORM, 'schools.csv']);
  });

  test('points a mistyped school to the right one, before or after the seats are typed, and edits them', async () => {
    const app = await open();
    await app.upload({ [FORM]: form.replace('ben,north', 'ben,nroth').replace('dee,south', 'dee,suoth') });
    await app.click('nroth: Mistyped?');
    await app.choose('“nroth” should be', 'north');
    for (const [school, count] of Object.entries({ north: 3, south: 1, suoth: 1 }))
      await app.enter(school, count);
    await app.reload();
    await app.click('Use these seats');
    expect(await app.rows('schools.csv')).toHaveLength(3);

    await app.click('Edit the seats');
    await app.click('suoth: Mistyped?');
    await app.choose('“suoth” should be', 'south');
    await app.enter('south', 2);
    await app.click('Use these seats');
    expect(await app.rows('schools.csv')).toEqual([
      ['north', '3'],
      ['south', '2'],
    ]);
    await app.go('Changes');
    await app.decline('ana');
    await app.click('Make the offers of round 2');
    const second = ['ana: declined', 'ben: north', 'cy: north', 'dee: south'];
    expect(await seats(app)).toEqual(second);
    await expectCommandsToAgree(app, 2);

    const { name, bytes } = await app.download('Save work');
    await app.begin({ [name]: bytes });
    expect(await seats(app)).toEqual(second);
    await app.click('Take back round 2');
    await app.go('Your data');
    await app.click('Remove: “nroth” counts as “north”');
    expect(await alert(app)).toContain('unknown school "nroth"');
  });

  test('mends a mistyped school in a file whose encoding was given', async () => {
    const app = await open();
    const choices = Buffer.from('student;choice 1;choice 2\nNúñez;nroth;south\nben;north;south\n', 'latin1');
    await app.upload({ 'choices.csv': choices, 'schools.csv': schools });
    await app.enter('Encoding', 'windows-1252');
    await app.click('nroth: Mistyped?');
    await app.choose('“nroth” should be', 'north');
    await app.click('Use these seats');
    expect((await app.rows('choices.csv'))[0]).toEqual(['Núñez', 'north', 'south']);
  });

  test('mends a mistyped school for a student who also chose the right one', async () => {
    const app = await open();
    await app.upload({ [FORM]: form.replace('ben,north,south', 'ben,nroth,north'), 'schools.csv': schools });
    await app.click('nroth: Mistyped?');
    await app.choose('“nroth” should be', 'north');
    await app.click('Use these seats');
    expect(await app.text()).toContain('"ben" lists "north" twice');
    expect(await app.page.getByRole('alert').count()).toBe(0);
  });

  test('mends a mistyped school in a workbook, and only among the choices', async () => {
    const app = await open();
    const Choices = 'student,choice 1,choice 2,tier\nana,101,102,11\nben,11,102,12\ncy,101,102,13';
    await app.upload({ 'book.xlsx': await workbook({ Choices, Schools: 'school,seats\n101,1\n102,1' }) });
    await app.choose('“11” should be', '101');
    await app.click('Use these names');
    expect(await app.rows('book.xlsx, sheet Choices')).toEqual([
      ['ana', '101', '102', '11'],
      ['ben', '101', '102', '12'],
      ['cy', '101', '102', '13'],
    ]);
    await app.go('Changes');
    await app.decline('ana');
    await app.click('Make the offers of round 2');
    expect(await seats(app)).toContain('ben: 101 new offer');
    await expectCommandsToAgree(app, 2);
  });
}
