import { writeProblem } from '@smcut/io';
import { generate } from '@smcut/jobs';
import { expect, test } from 'vitest';
import type { Open } from './driver.js';
import { alert, expectCommandsToAgree, forecastOf, pick } from './steps.js';

export function testRules(open: Open) {
  test.each([
    [['One lottery, by id', 'One draw for each family', 'Over and above']],
    [['A lottery at each school', 'Improve within the ties']],
    [['Place the most']],
    [['The order in the file', 'Sibling priority']],
  ])('gives what was forecast, and what the commands give: %j', async (options: string[]) => {
    const app = await open({ hash: '#rules' });
    await app.enter('Lottery seed', 7);
    let forecast = '';
    for (const option of options) {
      forecast = await forecastOf(app, option);
      await pick(app, option);
    }
    await app.go('The result');
    const { Placed, 'First choices': firsts } = await app.figures();
    expect(forecast).toMatch(new RegExp(`\\n${Placed} placed.*\\n${firsts} first choices`));

    await app.go('Changes');
    await app.decline('Dev Castro');
    await app.click('Make the offers of round 2');
    await app.click('Explain Ana Adler');
    expect(await app.card('Every student').innerText()).toMatch(/You have (a|no) seat/);
    await expectCommandsToAgree(app, 2);
  });

  test('points from the result to what the ties would gain, until they are used', async () => {
    const app = await open({ hash: '#rules' });
    for (const rule of [2, 1]) await app.click(`Remove: Priority ${rule}`);
    await app.go('The result');
    const hint = app.page.locator('.callout:visible', { hasText: 'Using the ties' });
    const [gained] = (await hint.innerText()).match(/\d+ students/) ?? [];
    const before = await app.figures();
    await app.click(hint.getByRole('link'));
    const forecast = await forecastOf(app, 'Improve within the ties');
    expect(forecast).toContain(`${gained} better off, none worse off`);
    await pick(app, 'Improve within the ties');
    await app.go('The result');
    expect(forecast).toContain(
      `first choices +${(await app.figures())['First choices'] - before['First choices']}`,
    );
    expect(await hint.count()).toBe(0);
  });

  test('counts families by campus in every round, where that is the rule', async () => {
    const app = await open();
    await app.upload({
      'choices.csv':
        'student,choice 1,tier,family\nana,A1,1,Roy\nben,A2,2,Roy\ncy,A2,1,\ndee,B1,1,Ito\neve,C1,1,Ito\nfay,C1,2,\n',
      'schools.csv': 'school,seats,campus\nA1,1,A\nA2,1,A\nB1,1,B\nC1,1,C\n',
    });
    await app.choose('Role of campus', 'Campus or activity');
    await app.go('Your rules');
    expect(await forecastOf(app, 'Sibling priority')).toContain('1 family on one campus +1');
    await pick(app, 'Sibling priority');
    await app.choose('A sibling’s claim holds', 'On the same campus');
    await app.go('Changes');
    await app.decline('fay');
    await app.click('Make the offers of round 2');
    expect((await app.figures())['Families on one campus']).toBe(1);
    await app.decline('fay');
    expect(await alert(app)).toContain('has declined already');
  });

  test('says why options do not go together, and lets the user step back', async () => {
    const app = await open({ hash: '#rules' });
    await pick(app, 'One draw for each family');
    await pick(app, 'The order in the file');
    expect(await alert(app)).toContain('“One draw for each family”');
    await pick(app, 'One draw for each family');
    expect(await app.page.getByRole('alert').count()).toBe(0);
  });

  test('tells what supervisors’ limits cost, and offers the ties but no reserves', async () => {
    const app = await open();
    const market = await generate('opposed', { students: 60, schools: 30, listLength: 5, supervisors: 8 });
    await app.upload({ 'projects.json': Buffer.from((await writeProblem(market, 'json')).files[0].bytes) });
    await app.go('Your rules');
    expect(await app.card('Supervisors').innerText()).toMatch(
      /8 supervisors[^]*Without the limits\s+\d+ placed/,
    );
    expect(await forecastOf(app, 'Place the most')).toMatch(/\d+ placed/);
    expect(await app.card('Reserved seats').innerText()).toContain('cannot be combined with supervisors');
  });
}
