import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import type { Driver, Open } from './driver.js';
import { alert, expectCommandsToAgree, FORM, form, schools, seats } from './steps.js';

/** With Colour as the tier, the schools' order is ben, cy, ana, dee. */
async function firstRound(open: Open): Promise<Driver> {
  const app = await open();
  await app.upload({ [FORM]: form, 'schools.csv': schools });
  await app.choose('Role of Colour', 'Tier');
  for (const link of ['Next: your rules', 'Next: the result'])
    await app.click(app.page.getByRole('link', { name: link }));
  return app;
}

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
    // The driver answers no to every question.
    await app.upload({ 'schools.csv': schools });
    await app.go('Explore');
    await app.choose('Market', 'The paper: Figure 5');
    await app.go('Changes');
    expect(await seats(app)).toEqual(second);

    await app.click('Take back round 2');
    expect(await app.field('Changes for this round').innerText()).toContain('ben declines');
    await app.go('Your rules');
    expect(await app.field('Lottery seed').isDisabled()).toBe(false);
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
