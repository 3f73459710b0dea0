import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { settled } from './driver.js';
import { findFirefox, startFirefox } from './marionette.js';
import { FORM, form } from './steps.js';

const path = findFirefox();
if (!path)
  process.stderr.write(
    '\nSKIPPED the journey in Firefox: none is on the PATH. Install it (on Debian: apt-get install firefox-esr), or set SMCUT_FIREFOX to its path.\n\n',
  );

test.skipIf(!path)(
  'Firefox goes from two exports, past a reload and a mistake, to a second round',
  async () => {
    const server = await preview({
      root: join(import.meta.dirname, '..'),
      preview: { port: 0 },
      logLevel: 'silent',
    });
    onTestFinished(() => server.close());
    const folder = mkdtempSync(join(tmpdir(), 'smcut-exports-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const { send, close } = await startFirefox(path ?? '');
    onTestFinished(close);

    const run = <T>(code: string) => send<T>('ExecuteScript', { script: `return ${code}`, args: [] });
    const settle = () => run(`(${settled.toString()})()`);
    const find = async (value: string) =>
      Object.values(await send<Record<string, string>>('FindElement', { using: 'xpath', value }))[0];
    const field = (label: string) => `//*[@id=//label[.="${label}"]/@for]`;
    const press = async (xpath: string) => {
      await send('ElementClick', { id: await find(xpath) });
      await settle();
    };
    const click = (words: string) => press(`(//button|//nav/a)[normalize-space()="${words}"]`);
    const type = async (xpath: string, text: string) => {
      await send('ElementSendKeys', { id: await find(xpath), text });
      await settle();
    };
    const open = (name: string, text: string) => {
      writeFileSync(join(folder, name), text);
      return type('//header//input[@type="file"]', join(folder, name));
    };
    const decline = async (student: string) => {
      await type(field('Student who declines'), student);
      await click('Add the decline');
    };
    const text = () => run<string>('document.body.innerText');

    await send('NewSession');
    await send('SetTimeouts', { implicit: 60_000, script: 60_000 });
    await send('Navigate', { url: server.resolvedUrls?.local[0] });
    await settle();
    await open(FORM, form);
    for (const school of ['north', 'south']) await type(field(school), '1');
    await click('Use these seats');
    await press('//select[@aria-label="Role of Colour"]/option[.="Tier"]');
    await open('newer.csv', `${form}2/2/2026 9:00,eve,south,,5,\n`);
    expect(await text()).toContain('1 new student: eve.');
    await click('Your rules');
    await press(field('One lottery, by id'));
    await click('Add an order by number');
    expect(await text()).toContain('Known for 8 of 8 applications');

    await send('Refresh');
    await settle();
    await click('Changes');
    await decline('cy');
    await click('Undo the change to round 2');
    await decline('ben');
    await click('Make the offers of round 2');
    expect(await text()).toMatch(
      /ana\s+south new offer[^]*ben\s+declined[^]*cy\s+north new offer[^]*--policy policy.json/,
    );

    await click('Erase…');
    await send('ElementClick', { id: await find('//button[.="Erase everything"]') });
    await expect.poll(() => text().catch(String), { timeout: 60_000 }).toContain('Example: ');
    expect(await run('indexedDB.databases()')).toEqual([]);
  },
);
