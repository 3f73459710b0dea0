/** Works the built page as a user would, and notes all that it logs and fetches. */
import { readFileSync } from 'node:fs';
import type { Browser, Locator, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

interface Opening {
  readonly hash?: string;
  readonly width?: number;
  readonly colorScheme?: 'light' | 'dark';
}

export type Open = (opening?: Opening) => Promise<Driver>;

/** File names, each with its contents. */
export type Files = Record<string, string | Buffer>;

/** Runs in the page, and waits until nothing has been at work for a few frames, as one task may start another. */
export async function settled(): Promise<void> {
  for (let quiet = 0; quiet < 4; quiet++) {
    await new Promise(requestAnimationFrame);
    const busy = [...document.querySelectorAll('[aria-busy=true]')].some((part) => !part.closest('[hidden]'));
    if (busy || !document.querySelector('main')) quiet = -1;
  }
}

export class Driver {
  constructor(
    readonly page: Page,
    readonly requests: readonly string[],
  ) {}

  settle(): Promise<void> {
    return this.page.evaluate(settled);
  }

  card(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string): Locator {
    return this.page.getByLabel(label, { exact: true }).filter({ visible: true });
  }

  async click(target: string | Locator): Promise<void> {
    await (typeof target === 'string' ? this.button(target) : target).click();
    await this.settle();
  }

  go(view: string): Promise<void> {
    return this.click(this.page.getByRole('navigation').getByRole('link', { name: view }));
  }

  /** @param card The one that has the field, if several have one of that name. */
  async choose(field: string, label: string, card?: string): Promise<void> {
    await (card ? this.card(card).getByLabel(field, { exact: true }) : this.field(field)).selectOption({
      label,
    });
    await this.settle();
  }

  async decline(student: string): Promise<void> {
    await this.field('Student who declines').fill(student);
    await this.click('Add the decline');
  }

  async enter(field: string, text: string | number): Promise<void> {
    await this.field(field).fill(String(text));
    await this.press('Tab');
  }

  async press(key: string): Promise<void> {
    await this.page.keyboard.press(key);
    await this.settle();
  }

  async upload(files: Files, button = 'Open files…'): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(button).click()]);
    await chooser.setFiles(
      Object.entries(files).map(([name, contents]) => ({
        name,
        mimeType: '',
        buffer: Buffer.from(contents),
      })),
    );
    await this.settle();
  }

  /** Opens files in the place of all the work. */
  async begin(files: Files): Promise<void> {
    await this.click('Start afresh');
    await this.upload(files);
  }

  async drop(files: Files): Promise<void> {
    const entries = Object.entries(files).map(
      ([name, contents]) => [name, [...Buffer.from(contents)]] as const,
    );
    await this.page.evaluate((entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, bytes] of entries) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, entries);
    await this.settle();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settle();
  }

  /** The names of the files that are open. */
  files(): Promise<string[]> {
    return this.card('Your files')
      .getByRole('button', { name: /^Replace / })
      .evaluateAll((buttons) => buttons.map(({ ariaLabel }) => String(ariaLabel).replace('Replace ', '')));
  }

  /** The text of the step or view on show. */
  text(): Promise<string> {
    return this.page.locator('main').innerText();
  }

  async download(button: string): Promise<{ name: string; bytes: Buffer }> {
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.button(button).click()]);
    await this.settle();
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  /** The headline numbers on show, by label. */
  async figures(): Promise<Record<string, number>> {
    const tiles = await this.page.locator('.figures > div:visible').allInnerTexts();
    const parts = tiles.map((tile) => tile.split('\n'));
    return Object.fromEntries(
      parts.map(([label, value]) => [label, Number(value.replaceAll(',', '').replace('−', '-'))]),
    );
  }

  /** The text of each cell in the body of a card's table. */
  rows(card: string): Promise<string[][]> {
    return this.card(card)
      .locator('tbody')
      .first()
      .evaluate(({ rows }: HTMLTableSectionElement) =>
        Array.from(rows, ({ cells }) => Array.from(cells, (cell) => cell.innerText.trim())),
      );
  }
}

/**
 * Clearing what the page kept and loading it again takes half the time that a new tab does.
 * Every test that opens it also checks that it logged nothing, and fetched only its own files.
 */
export async function opener(browser: Browser, url: string): Promise<Open> {
  const context = await browser.newContext();
  const page = await context.newPage();
  const [logged, requests]: string[][] = [[], []];
  context.on('console', (message) => logged.push(message.text()));
  context.on('weberror', (failure) => logged.push(String(failure.error())));
  context.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
  const isOwn = (request: string) =>
    /^(assets\/[\w.-]+)?$/.test(request.replace(`GET ${url}`, '')) || request.startsWith(`GET blob:${url}`);
  const devtools = await context.newCDPSession(page);
  return async ({ hash = '', width = 1280, colorScheme = 'light' } = {}) => {
    onTestFinished(() => {
      const foreign = requests.splice(0).filter((request) => !isOwn(request));
      expect([...logged.splice(0), ...foreign]).toEqual([]);
    });
    await page.setViewportSize({ width, height: 720 });
    await page.emulateMedia({ colorScheme });
    await page.goto('about:blank');
    await devtools.send('Storage.clearDataForOrigin', {
      origin: new URL(url).origin,
      storageTypes: 'indexeddb',
    });
    await page.goto(url + hash);
    const driver = new Driver(page, requests);
    await driver.settle();
    return driver;
  };
}
