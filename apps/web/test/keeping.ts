import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { Driver, type Open } from './driver.js';
import { alert, expectSound, firstRound, FORM, form, schools, seats, secondRound } from './steps.js';

const databases = (page: Page) =>
  page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));

/** Edits the text that the page kept, as another version of it might have written it. */
const editKept = (page: Page, change: { version?: number; from?: string; to?: string }) =>
  page.evaluate(async ({ version, from = '', to = '' }) => {
    const answerTo = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await answerTo(indexedDB.open('smcut /'));
    const records = database.transaction('records', 'readwrite').objectStore('records');
    const kept = await answerTo(records.get('history') as IDBRequest<{ version: number; json: string }>);
    await answerTo(
      records.put({ version: version ?? kept.version, json: kept.json.replaceAll(from, to) }, 'history'),
    );
    database.close();
  }, change);

async function secondTab({ page }: Driver): Promise<Driver> {
  const tab = new Driver(await page.context().newPage(), []);
  onTestFinished(() => tab.page.close());
  return tab;
}

export function testKeeping(open: Open) {
  test('has all as it was left after a reload, and can still undo it', async () => {
    const app = await open();
    expect(await app.button('Erase…').count()).toBe(0);
    await app.upload({ [FORM]: form });
    await app.enter('north', 1);
    await app.reload();
    expect(await app.field('north').inputValue()).toBe('1');
    await app.enter('south', 1);
    await app.click('Use these seats');
    await app.choose('Role of Colour', 'Tier');
    await app.go('Your rules');
    await app.enter('Lottery seed', 7);
    await app.go('Changes');
    await app.decline('ben');
    await app.click('Make the offers of round 2');
    await app.decline('cy');
    const before = await app.text();
    await app.reload();
    expect(await app.text()).toBe(before);
    expect(before).toMatch(/cy declines[^]*--seed 7/);

    await app.click('Undo the change to round 3');
    await app.click('Undo making round 2');
    await app.reload();
    await app.click('Redo making round 2');
    expect(await seats(app)).toContain('cy: north new offer');
  });

  test('undoes whatever replaces or removes work', async () => {
    const app = await firstRound(open);
    const saved = (await app.download('Save work')).bytes;
    await app.go('Your data');
    const before = await app.text();
    const steps: Record<string, () => Promise<void>> = {
      'removing schools.csv': () => app.click('Remove schools.csv'),
      'the change to schools.csv': () => app.drop({ 'schools.csv': schools.replace('1', '2') }),
      'the change of a rule or setting': () => app.click('Reset my corrections'),
      'starting afresh': () => app.click('Start afresh'),
    };
    for (const [step, take] of Object.entries(steps)) {
      await take();
      expect(await app.text(), step).not.toBe(before);
      await app.click(`Undo ${step}`);
      expect(await app.rows('schools.csv'), step).toEqual([
        ['north', '1'],
        ['south', '1'],
      ]);
      expect(await app.field('Role of Colour').inputValue(), step).toBe('Tier');
    }
    await app.go('Changes');
    await app.decline('ben');
    await app.drop({ 'older.zip': saved });
    await app.click(app.page.getByRole('button', { name: /^Undo opening/ }));
    await app.go('Changes');
    expect(await app.text()).toContain('ben declines');
  });

  test('follows another tab, and erases the work from both', async () => {
    const app = await secondRound(open);
    const tab = await secondTab(app);
    await tab.page.goto(app.page.url());
    await tab.settle();
    await tab.decline('cy');
    await app.page.bringToFront();
    await app.button('Remove: cy declines').waitFor();

    await app.click('Erase…');
    await app.click('Cancel');
    expect(await databases(app.page)).toEqual(['smcut /']);
    await app.click('Erase…');
    await app.button('Erase everything').click();
    for (const { page } of [app, tab]) {
      await page.getByText(/^Example: /).waitFor();
      expect(await page.getByRole('button', { name: /Undo|Erase/ }).count()).toBe(0);
    }
    expect(await databases(app.page)).toEqual([]);
  });

  test('says so if the browser keeps nothing, and still works', async () => {
    const { page } = await open();
    const app = await secondTab(new Driver(page, []));
    await app.page.addInitScript(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException('full', 'QuotaExceededError');
      };
    });
    await app.page.goto(page.url());
    await app.settle();
    await app.upload({ [FORM]: form, 'schools.csv': schools });
    expect(await alert(app)).toMatch(/will not keep your work.*“Save work”/);
    await expectSound(app, 'nothing kept');
    await app.go('The result');
    expect((await app.figures()).Placed).toBe(2);
  });

  test('leaves alone what another version kept', async () => {
    const app = await firstRound(open);
    await editKept(app.page, { version: 99 });
    await app.reload();
    expect(await alert(app)).toContain('earlier work that this page cannot open');
    await app.go('Your rules');
    await app.enter('Lottery seed', 3);
    await editKept(app.page, { version: 2 });
    await app.reload();
    await app.go('The result');
    expect(await seats(app)).toContain('ben: north');
  });

  test('says so if kept work no longer gives the seats that were seen', async () => {
    const app = await firstRound(open);
    await editKept(app.page, { from: 'tier', to: 'merit score' });
    await app.reload();
    expect(await alert(app)).toContain('differ from those that were saved');
    expect((await app.download('Download the earlier seats')).bytes.toString()).toContain('ben,north');
  });
}
