import { readProblem, writeProblem } from '@smcut/io';
import { chances, generate, type Policy, solve } from '@smcut/jobs';
import { expect, test } from 'vitest';
import type { Driver, Open } from './driver.js';
import { exported, office, state } from './office.js';
import { alert, expectSound, seats } from './steps.js';

const BY_EXAM = 'priority:\n  - highest: student.exam\n';

const answer = (app: Driver) => app.card('Answer').innerText();

async function ask(app: Driver, question: string, fields: Record<string, string | number> = {}) {
  await app.click(question);
  for (const [label, value] of Object.entries(fields)) await app.field(label).fill(String(value));
  await app.click('Work it out');
}

async function problemUnder({ lottery }: Policy = {}) {
  const files = Object.entries(exported).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));
  return (await readProblem({ files }, lottery)).problem;
}

export function testWhatIf(open: Open) {
  test('sets two policies side by side by group, and keeps the other until it is used', async () => {
    const app = await office(open, BY_EXAM);
    await app.go('What if');
    await app.click('Change its rules');
    await app.click('Add a condition');
    await state(app, 'Priority 2', { Column: 'Student’s Low income' });
    await app.click('Move up: Priority 2');
    await app.reload();
    expect(await app.card('The other policy').innerText()).toMatch(/1\. Low income.* differs/);
    await app.choose('By group', 'Low income');
    await ask(app, 'Two policies', { 'Lotteries to draw': 20 });
    expect(await answer(app)).toContain('1 student better off, and 2 worse');
    expect(await app.text()).toMatch(
      /no\s+4\s+0\s+2\s+1\s+2\s+yes\s+2\s+1\s+0\s+1\s+0[^]*Luck, or the policy\?[^]*Eve Park/,
    );
    expect((await app.download('Report without names')).bytes.toString()).not.toMatch(/Eve|\bs5\b/);
    await app.click('Swap, and use this one');
    expect(await app.text()).toContain('have changed since this was worked out');
    await app.go('The result');
    expect(await seats(app)).toContain('s5 (Eve Park): Alder');
  });

  test('runs each policy on its own lottery, where they differ', async () => {
    const [own, other] = [{ seed: 4 }, { tieBreak: 'listed' }] as const;
    const app = await office(open, `lottery: ${JSON.stringify(own)}`);
    await app.go('What if');
    await app.upload({ 'other.json': JSON.stringify({ lottery: other }) }, 'Open a policy…');
    await ask(app, 'Two policies');
    const [from, to] = await Promise.all(
      [own, other].map(async (lottery) => {
        const result = await solve(await problemUnder({ lottery }));
        return result.kind === 'solve' ? result.matching : [];
      }),
    );
    const moves = from.flatMap(({ student, school }, row) =>
      school === to[row].school ? [] : `${student},${school ?? ''},${to[row].school ?? ''}`,
    );
    const rows = (await app.download('CSV')).bytes.toString().trim().split('\n').slice(1);
    expect(moves.length).toBeGreaterThan(0);
    expect(rows.map((row) => row.split(',').slice(0, 3).join())).toEqual(moves);
  });

  test('gives the library’s chances, also for a student by name and a list that they think of', async () => {
    const app = await office(open);
    await app.go('What if');
    await ask(app, 'Chances', { 'Lotteries to draw': 200 });
    const known = await chances(await problemUnder(), { draws: 200 });
    const chance = known.kind === 'chances' && known.chances[4].schools.Alder;
    expect((await app.download('CSV')).bytes.toString()).toContain(`s5,Alder,${chance},`);
    await app.click(app.page.getByText('Another list that this student'));
    await app.choose('Choice 1', 'Cedar');
    await ask(app, 'Chances', { Student: 'eve park' });
    expect(await app.text()).toMatch(/s5 \(Eve Park\)[^]*Cedar\s+100%/);
    await ask(app, 'Chances', { Student: 'nobody' });
    expect(await alert(app)).toContain('"nobody"');
  });

  test('says where to add seats, within limits, and how many offers to make', async () => {
    const app = await office(open, BY_EXAM);
    await app.go('What if');
    await ask(app, 'More seats', { 'Seats to add': 2 });
    expect(await app.text()).toMatch(/no plan does better[^]*Alder\s+2/);
    await app.click(app.page.getByText('The most that single schools'));
    await ask(app, 'More seats', { Alder: 0 });
    expect(await app.text()).toMatch(/With 1 more seat[^]*Birch\s+1/);
    // Of three offers, all are accepted 1 time in 8.
    await ask(app, 'Extra offers', { 'Offers declined, %': 50, 'Risk of overflow, %': 13 });
    expect(await app.text()).toMatch(/Alder\s+2\s+3\s+3/);
    await ask(app, 'Extra offers', { 'Risk of overflow, %': 12 });
    expect(await answer(app)).toContain('0 more offers');
  });

  test('shows progress, goes on behind the other steps, and can be cancelled', async () => {
    const app = await open();
    const market = await generate('city', { students: 3000, schools: 30, tiers: 3 });
    await app.upload({ 'city.json': Buffer.from((await writeProblem(market, 'json')).files[0].bytes) });
    await app.go('What if');
    await app.click('Chances');
    await app.field('Lotteries to draw').fill('1000000');
    await app.button('Work it out').click();
    const passes = (done: number) =>
      app.page.waitForFunction((least) => {
        const { value = 0 } =
          document.querySelector<HTMLProgressElement>('[aria-label="Working it out"]') ?? {};
        return value > least && value;
      }, done);
    await passes(0);
    await app.go('The result');
    expect((await app.figures()).Placed).toBeGreaterThan(0);
    await passes(Number(await (await passes(0)).jsonValue()));
    await app.page.getByRole('link', { name: 'What if' }).click();
    await app.click('Cancel');
    await expect.poll(() => app.page.workers().length).toBe(1);
    await ask(app, 'Chances', { 'Lotteries to draw': 5 });
    expect(await answer(app)).toContain('over 5 lotteries');
  });

  test.each([
    ['light', 1280],
    ['dark', 340],
  ] as const)(
    'every answer fits, and axe-core finds nothing serious: %s, %i wide',
    async (colorScheme, width) => {
      const app = await open({ hash: '#what-if', colorScheme, width });
      await app.click('Change its rules');
      await app.click('Remove: Priority 2');
      await app.choose('By group', 'Zone');
      await app.field('Lotteries to draw').fill('10');
      for (const question of ['Two policies', 'Chances', 'More seats', 'Extra offers']) {
        await ask(app, question);
        expect(await app.card('Answer').count(), question).toBe(1);
        await expectSound(app, question);
      }
    },
  );
}
