import { expect, test } from 'vitest';
import type { Driver, Open } from './driver.js';
import {
  expectCommandsToAgree,
  expectSound,
  forecastOf,
  openedAt,
  pick,
  savedPolicy,
  SCREENS,
  seats,
} from './steps.js';

const CLUBS = { 'schools.csv': 'school,seats\nChess,1\nArt,2\nJudo,1\n' };
const IN_ORDER = { 'policy.yaml': 'lottery: { tieBreak: listed }' };

const days = `Name,Day,First choice,Second choice
ana,Mon,Chess,Art
ana,Tue,Chess,Judo
ben,Mon,Chess,Art
ben,Tue,Chess,Art
cy,Tue,Art,Chess
`;
const PERIODS = { ...CLUBS, ...IN_ORDER, 'choices.csv': days };

const COUPLES = {
  'choices.csv': 'applicant,choice 1,choice 2\nCy,North,Moss\nDi,Moss,Lake\n',
  'couples.csv':
    'Applicant 1,Applicant 2,Rank,Program 1,Program 2\nAna,Bo,1,North,North\nAna,Bo,2,North,Moss\n',
  'priorities.csv': 'hospital,1,2,3\nNorth,Cy,Ana,Bo\nMoss,Bo,Di,Cy\nLake,Di,,\n',
  'schools.csv': 'hospital,posts\nNorth,2\nMoss,1\nLake,1\n',
};

// Cy displaces Bo at Moss, which frees North for Cy, which lets the couple back in.
const NEVER_STABLE = {
  'choices.csv': 'applicant,choice 1,choice 2\nCy,North,Moss\n',
  'couples.csv': 'Applicant 1,Applicant 2,Rank,Program 1,Program 2\nAna,Bo,1,North,Moss\n',
  'priorities.csv': 'hospital,1,2\nNorth,Ana,Cy\nMoss,Cy,Bo\n',
  'schools.csv': 'hospital,posts\nNorth,1\nMoss,1\n',
};

/** No step fails, and the result points to nothing that is missing. Ends on the changes. */
async function expectRefusals(app: Driver, obstacle: string) {
  expect(await app.page.getByRole('link', { name: /^Next: declines/ }).count()).toBe(0);
  for (const step of ['What if', 'Solve', 'Explore', 'Siblings', 'Two stages', 'Changes']) {
    await app.go(step);
    expect(await app.text(), step).toContain(`cannot be worked out with ${obstacle}`);
    expect(await app.page.getByRole('alert').count(), step).toBe(0);
  }
}

export function testSeveral(open: Open) {
  test('shows none of them for data that have none', async () => {
    const app = await open({ hash: '#rules' });
    expect(await app.text()).not.toMatch(/period|couple|Minimum sizes|Several seats/);
  });

  test('gives every student several seats on request, with one row for each student', async () => {
    const choices = 'student,choice 1,choice 2,choice 3\nana,Chess,Art,Judo\nben,Chess,Judo,Art\ncy,Art,,\n';
    const app = await openedAt(open, 'Your data', { ...CLUBS, ...IN_ORDER, 'choices.csv': choices });
    await app.click(app.page.getByText(/^Settings for reading/));
    await app.enter('Seats for each student', 2);
    await app.go('The result');
    await app.reload();
    expect(await app.page.getByRole('alert').count()).toBe(0);
    expect(await seats(app)).toEqual([
      'ana: Chess 1st choice\nArt 2nd choice',
      'ben: Judo 2nd choice\nArt 3rd choice',
      'cy: no seat\nno seat',
    ]);
    expect(await app.figures()).toMatchObject({ 'Seats given': 4, 'Still needed': 2 });
    expect(await app.text()).not.toMatch(/Explain|Reasons \(CSV\)/);
    await app.click('Open Art');
    expect(await app.field('Waiting list').innerText()).toContain('cy');
    await expectRefusals(app, 'several seats for a student');
    await expectCommandsToAgree(app, 1);
  });

  test('gives a seat in each period, with turns or without repeats', async () => {
    const app = await openedAt(open, 'Your rules', PERIODS);
    expect(await app.card('Fallback').innerText()).toContain('cannot be combined with periods');
    expect(await forecastOf(app, 'Take turns at going first')).toMatch(
      /3 students with a first choice at least once \+1[^]*1 student better off, 1 worse off/,
    );
    await pick(app, 'Take turns at going first');
    await pick(app, 'No repeats');
    await app.reload();
    expect(await savedPolicy(app)).toMatchObject({ noRepeats: true, fairOrder: true });
    await app.go('The result');
    expect(await seats(app)).toEqual([
      'ana: Mon: Chess 1st choice\nTue: Judo 2nd choice',
      'ben: Mon: Art 2nd choice\nTue: Chess 1st choice',
      'cy: Mon: chose nothing\nTue: Art 1st choice',
    ]);
    await app.click('Open Tue: Chess');
    expect(await app.card('Every school').locator('.explanation').innerText()).toBe('ben');
    expect((await app.download('Rosters (CSV)')).bytes.toString()).toContain('Tue,Judo,ana');
    await expectRefusals(app, 'periods');
    await expectCommandsToAgree(app, 1);
  });

  test('says who changed in one period of a newer export', async () => {
    const app = await openedAt(open, 'Your data', PERIODS);
    await app.upload({ 'choices.csv': days.replace('ben,Tue,Chess,Art', 'ben,Tue,Art,Chess') });
    expect(await app.text()).toMatch(/1 student[^:]*: ben/);
  });

  test('places a couple by their joint list, and explains it to each', async () => {
    const app = await openedAt(open, 'Your rules', COUPLES);
    expect(await app.card('Reserved seats').innerText()).toContain('cannot be combined with couples');
    await app.choose('First aim', 'Most students placed');
    expect(await savedPolicy(app)).toEqual({ objectives: ['most-placed'] });
    await app.go('The result');
    expect((await app.rows('Every student')).slice(2).map((row) => row.slice(0, 3))).toEqual([
      ['Ana', 'North in a couple with Bo', '2'],
      ['Bo', 'Moss in a couple with Ana', '2'],
    ]);
    await app.click('Explain Bo');
    expect(await app.card('Every student').innerText()).toContain(
      'You and Ana have your 2nd choice together',
    );
    expect((await app.download('Couples (CSV)')).bytes.toString()).toContain('Ana,Bo,North,Moss,2');
    await expectRefusals(app, 'couples');
    await expectCommandsToAgree(app, 1);
  });

  test('says so when couples leave no stable matching', async () => {
    const app = await openedAt(open, 'The result', NEVER_STABLE);
    expect(await app.text()).toContain('there is no stable matching');
    expect(await app.text()).not.toContain('leave nobody a fair complaint');
  });

  test.each(SCREENS)('fits, and axe-core finds nothing serious: %s, %i wide', async (colorScheme, width) => {
    const app = await openedAt(open, 'Your rules', PERIODS, { colorScheme, width });
    await expectSound(app, 'the rules of periods');
    for (const step of ['The result', 'What if', 'Explore']) {
      await app.go(step);
      await expectSound(app, step);
    }
    await app.go('Your data');
    await app.begin(NEVER_STABLE);
    await app.go('The result');
    await expectSound(app, 'couples');
  });
}
