import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import type { Driver, Open } from './driver.js';
import { FORM, form } from './steps.js';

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

function seriousFindings({ page }: Driver): Promise<string[]> {
  return page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
      resultTypes: ['violations'],
      preload: false,
    });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
  });
}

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
        await app.page.evaluate(axe.source);
        const expectSound = async (state: string) => {
          expect(await seriousFindings(app), state).toEqual([]);
          expect(
            await app.page.evaluate(() => document.documentElement.scrollWidth),
            state,
          ).toBeLessThanOrEqual(width);
        };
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
          await expectSound(view);
        }
        await app.go('Your data');
        await app.upload({ 'a.csv': 'x,y\n1,2\n', 'b.csv': 'x,y\n1,2\n' });
        await expectSound('files that cannot be used');
        await app.upload({ [FORM]: form, 'menu.csv': 'day,dish\nMonday,soup\n' });
        await expectSound('a form without seats');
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
