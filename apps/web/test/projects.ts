import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import {
  alert,
  expectCommandsToAgree,
  expectSound,
  forecastOf,
  openedAt,
  pick,
  savedPolicy,
  SCREENS,
  seats,
} from './steps.js';

// In the order of the rows ana takes Moss, which is all that ben wants.
const UNRANKED = {
  'choices.csv': 'student,choice 1,choice 2\nana,Moss,Ferns\nben,Moss,\ncy,Tides,Ferns\n',
  'projects.csv':
    'project,capacity,supervisor,supervisor capacity\nMoss,1,Oduya,2\nFerns,1,Oduya,2\nTides,1,Lind,1\n',
  'policy.yaml': 'lottery: { tieBreak: listed }',
};

const MINIMUMS = {
  'choices.csv': 'student,choice 1,choice 2\nana,Moss,Ferns\nben,Moss,Ferns\ncy,Tides,Ferns\ndee,Ferns,\n',
  'projects.csv': 'project,capacity,minimum\nMoss,2,2\nFerns,3,2\nTides,3,2\n',
};

// Moss prefers ana, so the only stable matching leaves ben out.
const RANKED = {
  'choices.csv': 'student,choice 1,choice 2\nana,Moss,Ferns\nben,Moss,\n',
  'priorities.csv': 'project,choice 1,choice 2\nMoss,ana,ben\nFerns,ana,\n',
  'projects.csv': 'project,capacity\nMoss,1\nFerns,1\n',
};

export function testProjects(open: Open) {
  test('tells a coordinator without rankings what the best allocation gives, and lets her choose it', async () => {
    const app = await openedAt(open, 'The result', UNRANKED);
    expect(await app.card('Best allocation').innerText()).toContain(
      'gives 3 placed, 2 first choices and a mean rank of 1.33, against 2 placed, 2 first choices and a mean rank of 1.00',
    );
    await app.click('Use the best allocation');
    await app.reload();
    expect(await seats(app)).toEqual(['ana: Ferns', 'ben: Moss', 'cy: Tides']);
    expect(await app.card('Best allocation').count()).toBe(0);
    expect((await app.download('Supervisors’ loads (CSV)')).bytes.toString()).toContain('Oduya,2,2');
    await app.go('Your rules');
    expect(await app.field('Best allocation within the ties').isChecked()).toBe(true);
    expect(await savedPolicy(app)).toEqual({ lottery: { tieBreak: 'listed' }, searchTies: true });
    await app.go('Changes');
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    expect(await seats(app)).toContain('ana: Moss new offer');
    await expectCommandsToAgree(app, 2);
  });

  test('keeps to minimum sizes, and offers nothing that would leave them aside', async () => {
    const app = await openedAt(open, 'Your rules', MINIMUMS);
    expect(await app.card('How seats are given').locator('.option label').allInnerTexts()).toEqual([
      'Minimum sizes',
      'Best allocation, whatever the priorities',
    ]);
    await app.go('The result');
    expect(await seats(app)).toEqual(['ana: Moss', 'ben: Moss', 'cy: Ferns', 'dee: Ferns']);
    expect((await app.rows('Every school'))[2].slice(0, 2)).toEqual([
      'Tides does not run: needs at least 2',
      '0/3',
    ]);
    await app.click('Explain cy');
    expect(await app.card('Every student').innerText()).toMatch(/Tides.*does not run/);
    await app.go('What if');
    await app.click('More seats');
    expect(await app.text()).toContain('cannot be worked out with minimum sizes');
    for (const step of ['Explore', 'Changes']) {
      await app.go(step);
      expect(await app.text()).toContain('cannot be worked out with minimum sizes');
    }
    await expectCommandsToAgree(app, 1);
    await app.upload({ 'policy.yaml': 'waivers: all' });
    expect(await alert(app)).toContain('“Waivers” cannot be combined with minimum sizes');
  });

  test('sets the priorities aside on request, and does not call that stable', async () => {
    const app = await openedAt(open, 'Your rules', RANKED);
    const best = 'Best allocation, whatever the priorities';
    expect(await forecastOf(app, best)).toMatch(/2 placed \+1[^]*1 student better off, 1 worse off/);
    await pick(app, best);
    await app.go('The result');
    expect(await seats(app)).toEqual(['ana: Ferns', 'ben: Moss']);
    expect(await app.text()).toMatch(
      /Priorities did not decide[^]*Would both rather be together[^]*ana\s+Moss/,
    );
    expect(await app.text()).not.toMatch(/fair complaint|cut-off/i);
    await app.go('Changes');
    expect(await app.text()).toContain(`cannot be worked out with “${best}”`);
    await expectCommandsToAgree(app, 1);
  });

  test('keeps ties as ties on request, or says that it cannot', async () => {
    const app = await openedAt(open, 'Your rules', {
      'choices.csv': 'student,choice 1,tier\nana,Moss,1\nben,Moss,1\ncy,Moss,2\n',
      'projects.csv': 'project,capacity\nMoss,2\n',
    });
    await pick(app, 'Stability without a lottery (super)');
    await app.go('The result');
    expect(await seats(app)).toEqual(['ana: Moss', 'ben: Moss', 'cy: no seat']);
    await app.upload({ 'projects.csv': 'project,capacity\nMoss,1\n' });
    await app.go('The result');
    expect(await alert(app)).toContain('no matching is super-stable');
  });

  test('has menus for the aims and for the lowest choice', async () => {
    const app = await openedAt(open, 'Your rules', UNRANKED);
    await app.choose('First aim', 'Most first choices, on both sides');
    await pick(app, 'Best allocation within the ties');
    await app.choose('Lowest choice allowed', 'Choice 1');
    await app.reload();
    expect(await savedPolicy(app)).toMatchObject({
      objectives: ['most-placed', 'rank-maximal'],
      searchTies: true,
      maxRank: 1,
    });
    await app.go('The result');
    expect(await app.figures()).toMatchObject({ Placed: 2, 'First choices': 2 });
  });

  test.each(SCREENS)('fits, and axe-core finds nothing serious: %s, %i wide', async (colorScheme, width) => {
    const app = await openedAt(open, 'The result', UNRANKED, { colorScheme, width });
    await expectSound(app, 'the offer of the best allocation');
    await app.go('Your data');
    await app.begin(MINIMUMS);
    for (const step of ['Your rules', 'The result', 'Changes']) {
      await app.go(step);
      await expectSound(app, step);
    }
  });
}
