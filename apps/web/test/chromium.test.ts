import { afterEach, expect, test, vi } from 'vitest';
import { startChromium } from './chromium.js';

afterEach(() => vi.restoreAllMocks());

test('without a browser, the tests say that they were skipped and how to enable them', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(await startChromium({})).toBeUndefined();
  expect(write.mock.calls.join()).toMatch(
    /SKIPPED.*none is on the PATH.*apt-get install chromium.*SMCUT_CHROMIUM/,
  );
});

test('where a browser is required, its absence is a failure', async () => {
  await expect(startChromium({ SMCUT_REQUIRE_BROWSER: '1' })).rejects.toThrow('are required');
});

test('a browser that was named is not replaced by another', async () => {
  await expect(startChromium({ SMCUT_CHROMIUM: 'no-such-browser' })).rejects.toThrow('no-such-browser');
});
