import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import { alert, firstRound, FORM, form, schools, seats, secondRound, workbook } from './steps.js';

const newer = `${form
  .replace(/.*ana.*\n/, '')
  .replace('dee,south,', 'dee,south,north')
  .replace('south,2', 'south,5')}2/2/2026 9:00,eve,north,,1,\n`;

export function testOpening(open: Open) {
  test('puts a newer export in the place of the old one, and says who changed', async () => {
    const app = await firstRound(open);
    await app.drop({ 'Jo’s form (Responses) (1).csv': newer });
    expect(await app.files()).toEqual(['Jo’s form (Responses) (1).csv', 'schools.csv']);
    expect((await app.card('Who changed').innerText()).split(/\n+/).slice(1)).toEqual([
      '1 new student: eve.',
      '1 student no longer there: ana.',
      'The choices of 1 student have changed: dee.',
      'The priority or group of 1 student has changed: cy.',
    ]);
    await app.upload({ 'download.xlsx': await workbook({ 'Form Responses 1': form }) }, 'Add files…');
    expect(await app.files()).toEqual(['download.xlsx', 'schools.csv']);
    expect(await app.field('Role of Colour').inputValue()).toBe('Tier');
  });

  test('asks about a form of other students, and about a workbook that has no plain place', async () => {
    const app = await firstRound(open);
    await app.drop({ 'other class.csv': form.replace(/ana|ben|cy|dee/g, 'other $&') });
    expect(await app.field('other class.csv').inputValue()).toBe(`Replaces ${FORM}`);
    await app.click('Cancel');
    await app.drop({ 'head office.xlsx': await workbook({ Sheet1: 'day,dish\nMonday,soup' }) });
    await app.click('Use with my work');
    expect(await app.files()).toEqual([FORM, 'head office.xlsx', 'schools.csv']);
    expect(await app.field('Role of Colour').inputValue()).toBe('Tier');
    await app.drop({
      'whole.xlsx': await workbook({ Choices: 'student,choice 1\nzed,north', Schools: schools }),
    });
    await app.click('Start afresh from here');
    expect(await app.files()).toEqual(['whole.xlsx']);
  });

  test('asks which file is meant where choices and priorities have the same headers', async () => {
    const app = await open();
    const pairs = 'student,school,rank\nana,north,1\nben,south,1\n';
    await app.upload({ 'preferences.csv': pairs, 'priorities.csv': pairs, 'schools.csv': schools });
    await app.drop({ 'export.csv': pairs });
    await app.choose('export.csv', 'Replaces priorities.csv');
    await app.click('Use with my work');
    expect(await app.files()).toEqual(['export.csv', 'preferences.csv', 'schools.csv']);
    expect(await app.card('export.csv').getByLabel('This table holds').inputValue()).toBe(
      'Schools’ priorities',
    );
  });

  test('keeps the declines that are gathered when a table is added', async () => {
    const app = await firstRound(open);
    await app.go('Changes');
    await app.decline('ben');
    await app.drop({ 'siblings.csv': 'student,sibling\nana,cy\n' });
    await app.click('Use from round 1');
    expect(await app.files()).toContain('siblings.csv');
    await app.go('Changes');
    expect(await app.text()).toContain('ben declines');
  });

  test('after a round, takes a newer export as late applicants, and asks about all else', async () => {
    const app = await secondRound(open);
    const second = await seats(app);
    await app.upload({ 'export (2).csv': `${form}2/2/2026 9:00,eve,north,,1,\n` });
    expect(await app.text()).toContain('1 late applicant: eve.');
    await app.upload({ 'schools.csv': schools.replace('north,1', 'north,2') });
    await app.click('Use from round 3 on');
    expect(await app.text()).toContain('A newer schools.csv');
    expect(await seats(app)).toEqual(second);

    await app.upload({ 'siblings.csv': 'student,sibling\nana,cy\n' });
    await app.click('Drop the later rounds, and use from round 1');
    expect(await app.button('Remove siblings.csv').isEnabled()).toBe(true);
    await app.click('Undo opening siblings.csv');
    await app.go('Changes');
    expect(await seats(app)).toEqual(second);
  });

  test('asks before other data change the first offers, once changes to them are gathered', async () => {
    const app = await firstRound(open);
    await app.go('Changes');
    await app.drop({ 'later.csv': `${form}2/2/2026 9:00,eve,north,,1,\n` });
    await app.click('Use from round 2 on');
    expect(await app.text()).toContain('1 late applicant: eve');
    await app.go('Your data');
    await app.drop({ 'schools.csv': schools.replace('north,1', 'north,0') });
    expect(await app.page.getByRole('dialog').innerText()).toContain('may change anybody’s seat');
  });

  test('tells a file’s fault, or that it holds replies, when it asks about it', async () => {
    const app = await firstRound(open);
    for (const [name, contents, said] of [
      ['stuff.xlsx', 'PK\x03\x04 and no more', /stuff.xlsx: .*workbook/],
      ['stuff.json', '{ "students": [\n}', /stuff.json, line 2/],
      ['answers.csv', 'student,accepted\nana,no\n', /Open a table of replies…/],
    ] as const) {
      await app.drop({ [name]: contents });
      expect(await app.page.getByRole('dialog').innerText()).toMatch(said);
      await app.click('Cancel');
    }
    await app.go('Your data');
    expect(await app.files()).toEqual([FORM, 'schools.csv']);
  });

  test('does not take saved roles for data', async () => {
    const app = await open();
    await app.drop({ 'mapping.json': '{ "tables": [] }' });
    expect(await alert(app)).toContain('Open your own files first');
    expect(await app.text()).toContain('made-up example');
  });
}
