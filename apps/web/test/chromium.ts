/** Finds and starts a Chromium for the tests. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const HOW_TO_ENABLE =
  'Install Chromium (on Debian: apt-get install chromium), or set SMCUT_CHROMIUM to its path.';

const launch = (executablePath: string) => chromium.launch({ executablePath, args: OFFLINE });

/**
 * Tries SMCUT_CHROMIUM, then the PATH. If none starts, it says so and returns undefined, or throws where
 * SMCUT_REQUIRE_BROWSER is 1. One that was named must start.
 */
export async function startChromium(env = process.env): Promise<Browser | undefined> {
  if (env.SMCUT_CHROMIUM) return launch(env.SMCUT_CHROMIUM);
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).filter(existsSync);
  let cause = 'none is on the PATH';
  for (const path of onPath) {
    try {
      return await launch(path);
    } catch (error) {
      cause = (error as Error).message.split('\n')[0];
    }
  }
  const news = `no Chromium could be started (${cause}). ${HOW_TO_ENABLE}`;
  if (env.SMCUT_REQUIRE_BROWSER === '1') throw new Error(`The browser tests are required, but ${news}`);
  process.stderr.write(`\nSKIPPED the browser tests: ${news}\n\n`);
  return undefined;
}
