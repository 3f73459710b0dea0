import { describe, expect, test } from 'vitest';
import type { Driver, Open } from './driver.js';
import { expectSound, FORM, form, schools, workbook } from './steps.js';

const VIEWS = [
  'Your data',
  'Your rules',
  'The result',
  'Changes',
  'Solve',
  'Explore',
  'Siblings',
  'Two stages',
];

/** Presses Tab until the focus is on what the selector matches. */
async function tabTo({ page }: Driver, selector: string) {
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press('Tab');
    if (await page.evaluate((selector) => document.activeElement?.matches(selector), selector)) return;
  }
  throw new Error(`the keyboard does not reach ${selector}`);
}

const progress = ({ page }: Driver) =>
  page.waitForFunction(() => Number(document.querySelector('progress')?.value) > 0);

export function testUse(open: Open) {
  describe('use', () => {
    test('long work shows progress, can be cancelled, and holds up no other view', async () => {
      const app = await open({ hash: '#two-stages' });
      await app.choose('Market', 'Random market');
      for (const field of ['Students', 'Schools']) await app.enter(field, 100);
      await app.field('Samples').fill('100000');
      await app.page.keyboard.press('Enter');
      await progress(app);
      await app.click('Cancel');
      expect(await app.page.getByRole('status').innerText()).toContain('Cancelled');
      expect(await app.button('CSV').isDisabled()).toBe(true);

      await app.page.keyboard.press('Enter');
      await progress(app);
      await app.go('Solve');
      await app.choose('Minimise', 'Min-regret');
      await app.page.getByRole('link', { name: 'Two stages' }).click();
      await app.button('Cancel').waitFor();
      await progress(app);
      await app.press('Escape');
      expect(await app.button('Run again').count()).toBe(1);
      await app.enter('Samples', 7);
      expect((await app.figures()).Scenarios).toBe(7);
      await app.go('Solve');
      expect(Object.keys(await app.figures())).toContain('Worst rank, either side');
    });

    test('saves and opens work while a long run goes on', async () => {
      const app = await open({ hash: '#two-stages' });
      await app.choose('Market', 'Random market');
      for (const field of ['Students', 'Schools']) await app.enter(field, 300);
      await app.field('Samples').fill('100000');
      await app.page.keyboard.press('Enter');
      await progress(app);
      const [file] = await Promise.all([app.page.waitForEvent('download'), app.button('Save work').click()]);
      expect(file.suggestedFilename()).toBe('smcut-round-1.zip');
      expect(await app.button('Cancel').count()).toBe(1);
      await app.drop({ [FORM]: form, 'schools.csv': schools });
      expect(await app.field('Market').inputValue()).toBe('Your data');
    });

    test('the keyboard keeps its place after Run again and Remove', async () => {
      const app = await open({ hash: '#two-stages' });
      const focused = (selector: string) =>
        app.page.evaluate((selector) => document.activeElement?.matches(selector), selector);
      await app.choose('Market', 'Random market');
      for (const field of ['Students', 'Schools']) await app.enter(field, 100);
      await app.field('Samples').fill('100000');
      await app.page.keyboard.press('Enter');
      await app.click('Cancel');
      await app.page.keyboard.press('Enter');
      await progress(app);
      expect(await focused('.view > .outcome')).toBe(true);
      await app.press('Escape');

      await app.go('Solve');
      await app.choose('Market', 'The paper: Figure 5');
      for (const student of ['a1', 'a2']) {
        await app.enter('Student', student);
        await app.click('Force');
      }
      await app.page.getByRole('button', { name: /^Remove: a1/ }).focus();
      await app.press('Enter');
      expect(await focused('[aria-label^="Remove: a2"]')).toBe(true);
      await app.press('Enter');
      expect(await focused('aside')).toBe(true);
    });

    test('needs neither light-dark() nor ::details-content', async () => {
      const app = await open();
      const rules = await app.page.evaluate(() =>
        [...document.styleSheets, ...document.adoptedStyleSheets].flatMap(({ cssRules }) =>
          Array.from(cssRules, ({ cssText }) => cssText),
        ),
      );
      expect(rules.join()).toContain('--accent:');
      expect(rules.join()).not.toContain('light-dark(');
      const states = await app.page.evaluate(() => {
        const fold = document.body.appendChild(
          Object.assign(document.createElement('details'), { className: 'fold' }),
        );
        return ['beforeprint', 'afterprint'].map((type) => dispatchEvent(new Event(type)) && fold.open);
      });
      expect(states).toEqual([true, false]);
    });

    test('the keyboard alone reaches the views and walks the drawings', async () => {
      const app = await open();
      await tabTo(app, '[href="#explore"]');
      await app.press('Enter');
      const start = await app.figures();
      await tabTo(app, '[aria-label="Rotation poset"] [data-rotation="1"]');
      await app.press('Enter');
      expect((await app.figures()).Eliminated).toBeLessThan(start.Eliminated);
      await app.click('Student-optimal');
      // The digraph is drawn anew at each step, and must give the focus back.
      await tabTo(app, '[aria-label="Cut digraph"] [data-rotation="1"]');
      for (const eliminated of [1, 0, 1]) {
        await app.press('Space');
        expect((await app.figures()).Eliminated).toBe(eliminated);
      }
    });

    test.each([
      ['light', 1280],
      ['dark', 340],
    ] as const)(
      'every view fits, and axe-core finds nothing serious: %s, %i wide',
      async (colorScheme, width) => {
        const app = await open({ colorScheme, width });
        const background = await app.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
        expect(Number(background.match(/\d+/)) > 128 ? 'light' : 'dark').toBe(colorScheme);
        for (const view of VIEWS) {
          await app.go(view);
          if (view === 'The result')
            for (const row of ['Explain Ben Adler', 'Open Ashgrove']) await app.click(row);
          if (view === 'Changes') {
            await app.decline('Ana Adler');
            await app.click('Make the offers of round 2');
            await app.decline('Ben Adler');
            await app.decline('nobody');
          }
          await expectSound(app, view);
        }
        await app.go('Your data');
        await app.upload({ 'a.csv': 'x,y\n1,2\n', 'b.csv': 'x,y\n1,2\n' });
        await expectSound(app, 'files that cannot be used');
        await app.begin({
          [FORM]: `${form}1/2/2026 9:20,eve,nroth,,1,\n`,
          'menu.csv': 'day,dish\nMonday,soup\n',
        });
        await app.click('nroth: Mistyped?');
        await expectSound(app, 'a form without seats');
        const many = Array.from({ length: 50 }, (_, index) => `pupil ${index}`);
        await app.drop({
          'schools.csv': schools,
          'newer.csv': form + many.map((name) => `1/3/2026 9:00,${name},north,,1,\n`).join(''),
        });
        await expectSound(app, 'a newer export');
        await app.drop({ 'other.xlsx': await workbook({ Sheet1: 'day,dish,price\nMonday,soup,2' }) });
        await expectSound(app, 'a question');
        await app.press('Escape');
        await app.click('Erase…');
        await expectSound(app, 'erasing');
        await app.click('Cancel');
        await app.go('Changes');
        await app.field('Paste a list').fill(many.join('\n'));
        await app.click('Add the list');
        expect(await app.text()).toContain('50 new declines');
        await expectSound(app, 'many declines');
        await app.go('Explore');
        await app.choose('Market', 'The paper: Figure 5');
        await app.choose('Minimise', 'Siblings apart, by activity');
        await expectSound(app, 'a certificate');
      },
    );

    test('the page’s policy allows no other origin', async () => {
      const app = await open();
      const policy = await app.page.locator('[http-equiv=Content-Security-Policy]').getAttribute('content');
      expect(policy).toContain("default-src 'none'");
      const sources = new Set(policy?.split('; ').flatMap((directive) => directive.split(' ').slice(1)));
      expect([...sources].sort()).toEqual(["'none'", "'self'", "'wasm-unsafe-eval'", 'blob:']);
      expect(app.page.workers().map((worker) => new URL(worker.url()).protocol)).toEqual(['blob:']);
    });
  });
}
