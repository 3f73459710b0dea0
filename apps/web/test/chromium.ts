/** Finds and starts a Chromium for the tests. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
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

function launch(executablePath: string, env = process.env): Promise<Browser> {
  return chromium.launch({ executablePath, args: OFFLINE, env });
}

function onPath(): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).filter(existsSync);
}

/** The Chromium that npm delivers, with the libraries that it ships for machines that lack them. */
async function launchPackaged(): Promise<Browser> {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('the packaged Chromium is for Linux on x64');
  const { default: packaged } = await import('@sparticuz/chromium');
  const path = await packaged.executablePath();
  const libraries = join(tmpdir(), `smcut-chromium-${process.getuid?.()}`);
  const archive = readFileSync(
    new URL('../node_modules/@sparticuz/chromium/bin/al2023.tar.br', import.meta.url),
  );
  mkdirSync(libraries, { recursive: true });
  execFileSync('tar', ['-xC', libraries], { input: brotliDecompressSync(archive) });
  return launch(path, {
    ...process.env,
    LD_LIBRARY_PATH: join(libraries, 'lib'),
    FONTCONFIG_PATH: join(tmpdir(), 'fonts'),
  });
}

/**
 * Tries SMCUT_CHROMIUM, then the PATH, then the packaged Chromium. If none starts, it says so and returns
 * undefined, or throws where SMCUT_REQUIRE_BROWSER is 1.
 */
export async function startChromium(): Promise<Browser | undefined> {
  if (process.env.SMCUT_CHROMIUM) return launch(process.env.SMCUT_CHROMIUM);
  let cause = '';
  for (const start of [...onPath().map((path) => () => launch(path)), launchPackaged]) {
    try {
      return await start();
    } catch (error) {
      cause = String(error).split('\n')[0];
    }
  }
  const news = `no Chromium could be started (${cause}). ${HOW_TO_ENABLE}`;
  if (process.env.SMCUT_REQUIRE_BROWSER === '1')
    throw new Error(`The browser tests are required, but ${news}`);
  process.stderr.write(`\nSKIPPED the browser tests: ${news}\n\n`);
  return undefined;
}
