import { afterEach, expect, test, vi } from 'vitest';
import { startChromium } from './chromium.js';

const unavailable = () => Promise.reject(new Error('not for this machine'));

afterEach(() => vi.restoreAllMocks());

test('without a browser, the tests say that they were skipped and how to enable them', async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(await startChromium({}, unavailable)).toBeUndefined();
  expect(write.mock.calls.join()).toMatch(
    /SKIPPED.*not for this machine.*apt-get install chromium.*SMCUT_CHROMIUM/,
  );
});

test('where a browser is required, its absence is a failure', async () => {
  await expect(startChromium({ SMCUT_REQUIRE_BROWSER: '1' }, unavailable)).rejects.toThrow('are required');
});

test('a browser that was named is not replaced by another', async () => {
  await expect(startChromium({ SMCUT_CHROMIUM: 'no-such-browser' }, unavailable)).rejects.toThrow(
    'no-such-browser',
  );
});
