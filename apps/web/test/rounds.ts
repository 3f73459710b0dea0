import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import {
  alert,
  expectCommandsToAgree,
  firstRound,
  FORM,
  form,
  schools,
  seats,
  secondRound,
  workbook,
} from './steps.js';

export function testRounds(open: Open) {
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
      'Rosters (CSV)': 'south,1,cy',
      'Report to print': 'How the files were read',
      'Cut-offs (CSV)': 'north,1,1,0,2,ben',
    };
    for (const [button, text] of Object.entries(files))
      expect((await app.download(button)).bytes.toString()).toContain(text);
    await app.enter('Title', 'Offers for May');
    const published = (await app.download('Report without names')).bytes.toString();
    expect(published).toContain('<h1>Offers for May</h1>');
    expect(published).not.toMatch(/\b(ana|ben|cy|dee|Jo)\b/);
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
      {
        'export (2).csv': `${form.replace('dee,south,', 'dee,south,north')}2/2/2026 9:00,eve,north,south,1,\n`,
      },
      'Open the newer file…',
    );
    expect(await app.card('Next round').innerText()).toMatch(
      /1 late applicant: eve\.[^]*have changed: dee\./,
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
    expect(await alert(app)).toContain('lacks 1 of the earlier applicants, such as "ana"');
    expect(await app.button('Make the offers of round 2').isDisabled()).toBe(true);
    await app.click(`Remove: A newer ${FORM}`);
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    const second = await seats(app);

    await app.go('Your rules');
    expect(await app.field('Lottery seed').isDisabled()).toBe(true);
    await app.upload({ 'schools.csv': schools });
    await app.click('Cancel');
    await app.go('Explore');
    await app.choose('Market', 'The paper: Figure 5');
    await app.go('Changes');
    expect(await seats(app)).toEqual(second);

    await app.click('Take back round 2');
    await app.click('Withdraw the offers');
    expect(await app.field('Changes for this round').innerText()).toContain('ben declines');
    await app.go('Your rules');
    expect(await app.field('Lottery seed').isDisabled()).toBe(false);
  });

  test('opens all of the work that the first release saved', async () => {
    const app = await open();
    await app.upload({ 'work.zip': readFileSync(join(import.meta.dirname, 'released/work.zip')) });
    expect(await seats(app)).toEqual([
      'ana: south',
      'ben: declined',
      'cy: north',
      'dee: no seat',
      'eve: south new offer',
    ]);
    expect(await app.page.getByRole('alert').count()).toBe(0);
    expect(await app.text()).toContain(`Round 3: new seats at 1 school, a newer ${FORM}.`);
    expect(await app.field('Changes for this round').innerText()).toContain('cy declines');
    expect(await app.page.locator('.commands').innerText()).toContain(
      '--mapping mapping.json --tie-break by-id --seed 7 --improve',
    );
    await expectCommandsToAgree(app, 3);
  });

  test('takes a long pasted list, respects its acceptances, and lets each decline be removed', async () => {
    const app = await open();
    const names = Array.from({ length: 90 }, (_, index) => `Lee, no. ${index}`);
    await app.upload({
      'choices.csv': `student,choice 1\n${names.map((name) => `"${name}",north\n`).join('')}`,
      'schools.csv': schools,
    });
    await app.go('Changes');
    await app.field('Paste a list').fill(names[89]);
    await app.click('Add the list');
    await app
      .field('Paste a list')
      .fill(
        `Name\tAccepted\tPhone\n${names.map((name, index) => `${name}\t${index < 60 ? 'no' : index < 70 ? '' : 'Yes'}\t1`).join('\n')}`,
      );
    await app.click('Add the list');
    expect(await app.text()).toMatch(
      /60 new declines and 20 acceptances[^]*as they accept: .?Lee, no. 89[^]*ignored "Phone"/,
    );
    await app.enter('Search the changes', 'no. 0');
    await app.click(`Remove: ${names[0]} declines`);
    await app.enter('Search the changes', '');
    await app.click('Show 19 more');
    await app.click(`Remove: ${names[1]} declines`);
    const left = await app.field('Changes for this round').getByRole('listitem').allInnerTexts();
    expect(left.map((text) => Number(text.match(/\d+/))).reverse()).toEqual([...names.keys()].slice(2, 60));
  });

  test('reads acceptances from a workbook, and refuses replies that are unclear', async () => {
    const app = await secondRound(open);
    for (const [list, fault] of [
      ['student,accepted\nana,perhaps', 'row 2: "perhaps" under "accepted"'],
      ['student,status,accepted\nana,declined,yes', 'row 2: this row both accepts and declines'],
      ['student,accepted\nana,no\nana,yes', '"ana" both accepts and declines'],
      ['student,status\nana,accepted elsewhere', 'says neither that they accept'],
      ['student,Coming?\nana,yes', 'change the header "Coming?" to “accepted”'],
      ['ana\tyes\ncy\tno', 'Paste it with its headers'],
      ['ana\nzed', 'row 2: unknown student "zed"'],
    ]) {
      await app.field('Paste a list').fill(list);
      await app.click('Add the list');
      expect(await alert(app)).toContain(fault);
      expect(await app.field('Changes for this round').count()).toBe(0);
    }
    await app.upload(
      { 'replies.xlsx': await workbook({ Sheet1: 'student,accepted\nana,yes\nben,yes\ncy,no' }) },
      'Open a table of replies…',
    );
    expect(await app.field('Changes for this round').innerText()).toMatch(/^cy declines\s+Remove$/);
    expect(await app.text()).toContain('gave up their seat in an earlier round: ben');
  });

  test('reads replies in a form’s own words', async () => {
    const app = await firstRound(open);
    await app.go('Changes');
    await app.upload(
      {
        'form.csv':
          'Timestamp,Who is it for?,Do you accept the offered place?\n1/3/2026,ana,Yes\n1/3/2026,ben,No\n',
      },
      'Open a table of replies…',
    );
    await app.field('Paste a list').fill('Child’s full name\tWhat now\ncy\tDecline\ndee\tI accept the offer');
    await app.click('Add the list');
    expect(await app.field('Changes for this round').innerText()).toMatch(
      /^cy declines\s+Remove\s+ben declines\s+Remove$/,
    );
  });

  test('points to no locked control, and takes a form that is sent again after a round', async () => {
    const app = await secondRound(open);
    await app.drop({ 'later.csv': `${form}2/2/2026 9:00,dee,north,,4,\n` });
    expect(await alert(app)).toContain('appears twice');
    expect(await app.text()).not.toMatch(/“Forms sent twice”|“Lottery”/);
    await app.click('Keep the later of two forms');
    expect(await app.text()).toContain('have changed: dee');
    await app.click('Make the offers of round 3');
    await expectCommandsToAgree(app, 3);
    expect(await app.text()).not.toContain('“Lottery”');
    for (const step of ['Your rules', 'Your data']) {
      await app.go(step);
      expect(await app.text()).not.toMatch(/mark (a )?column|add a table|under “|menu above/i);
    }
    expect(await app.button('Save the roles').isEnabled()).toBe(true);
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
      [index('{ "format": "smcut work", "version": 4 }'), 'newer version'],
    ] as const) {
      await app.upload({ 'old.zip': contents });
      expect(await alert(app)).toMatch(new RegExp(`old.zip cannot be opened: .*${cause}`));
    }
    expect((await app.figures()).Placed).toBe(2);
  });
}
