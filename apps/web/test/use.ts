import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import type { Driver, Open } from './driver.js';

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

/** Starts work that would take minutes, and waits for its first progress. */
async function startLongWork(app: Driver) {
  await app.go('Solve');
  await app.choose('Market', 'Random market');
  await app.enter('Students', 200);
  await app.enter('Schools', 200);
  await app.go('Two stages');
  await app.field('Samples').fill('100000');
  await app.page.keyboard.press('Enter');
  await app.page.waitForFunction(() => Number(document.querySelector('progress')?.value) > 0);
}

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
    test('long work shows progress, can be cancelled, and leaves the page working', async () => {
      const app = await open();
      await startLongWork(app);
      await app.click('Cancel');
      expect(await app.page.getByRole('status').innerText()).toContain('Cancelled');
      expect(await app.button('CSV').isDisabled()).toBe(true);

      await app.page.keyboard.press('Enter');
      await app.page.waitForFunction(() => Number(document.querySelector('progress')?.value) > 0);
      await app.press('Escape');
      expect(await app.button('Run again').count()).toBe(1);

      await app.enter('Samples', 7);
      expect((await app.figures()).Scenarios).toBe(7);
    });

    test('another view does not wait for long work, and keeps its settings', async () => {
      const app = await open();
      await startLongWork(app);
      await app.go('Solve');
      await app.choose('Minimise', 'Min-regret');
      await app.go('Siblings');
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

    test('every view fits a phone, in the dark too', async () => {
      const app = await open({ viewport: { width: 340, height: 700 }, colorScheme: 'dark' });
      for (const view of VIEWS) {
        await app.go(view);
        expect(await app.page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(
          340,
        );
      }
      const brightness = () =>
        app.page.evaluate(() => {
          const { backgroundColor, color } = getComputedStyle(document.body);
          return [backgroundColor, color].map((colour) =>
            Number(colour.match(/\d+/)) > 128 ? 'light' : 'dark',
          );
        });
      expect(await brightness()).toEqual(['dark', 'light']);
      await app.page.emulateMedia({ colorScheme: 'light' });
      expect(await brightness()).toEqual(['light', 'dark']);
    });

    test.each([
      ['light', 1280],
      ['dark', 360],
    ] as const)('axe-core finds nothing serious in any view: %s, %i wide', async (colorScheme, width) => {
      const app = await open({ colorScheme, viewport: { width, height: 800 } });
      await app.page.evaluate(axe.source);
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
        expect(await seriousFindings(app), view).toEqual([]);
      }
      await app.go('Your data');
      await app.upload({ 'a.csv': 'x,y\n1,2\n', 'b.csv': 'x,y\n1,2\n' });
      expect(await seriousFindings(app), 'files that cannot be used').toEqual([]);
    });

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
