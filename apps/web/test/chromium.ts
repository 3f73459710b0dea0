/** Finds and starts a Chromium for the tests. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

export interface Chromium {
  readonly browser: Browser;
  stop(): Promise<void>;
}

async function launch(executablePath: string, env = process.env): Promise<Chromium> {
  const browser = await chromium.launch({ executablePath, args: OFFLINE, env });
  return { browser, stop: () => browser.close() };
}

/**
 * The Chromium that npm delivers, with the libraries and fonts that it ships for machines that lack them.
 * The package's own loader is not used: it runs whatever it finds at a fixed path in the temporary folder.
 */
async function launchPackaged(): Promise<Chromium> {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('the packaged one is for Linux on x64');
  const folder = mkdtempSync(join(tmpdir(), 'smcut-chromium-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const unpacked = (name: string) =>
    brotliDecompressSync(
      readFileSync(new URL(`../node_modules/@sparticuz/chromium/bin/${name}.br`, import.meta.url)),
    );
  try {
    writeFileSync(join(folder, 'chromium'), unpacked('chromium'), { mode: 0o700 });
    for (const name of ['al2023', 'fonts', 'swiftshader'])
      execFileSync('tar', ['-xoC', folder], { input: unpacked(`${name}.tar`) });
    writeFileSync(
      join(folder, 'fonts.conf'),
      `<fontconfig><dir>${folder}/fonts</dir><cachedir>${folder}/cache</cachedir></fontconfig>`,
    );
    const env = { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder };
    const { browser, stop } = await launch(join(folder, 'chromium'), env);
    return { browser, stop: () => stop().finally(remove) };
  } catch (error) {
    remove();
    throw error;
  }
}

/**
 * Tries SMCUT_CHROMIUM, then the PATH, then the packaged Chromium. If none starts, it says so and returns
 * undefined, or throws where SMCUT_REQUIRE_BROWSER is 1. One that was named must start.
 */
export async function startChromium(
  env = process.env,
  lastResort = launchPackaged,
): Promise<Chromium | undefined> {
  if (env.SMCUT_CHROMIUM) return launch(env.SMCUT_CHROMIUM);
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).filter(existsSync);
  let cause = '';
  for (const start of [...onPath.map((path) => () => launch(path)), lastResort]) {
    try {
      return await start();
    } catch (error) {
      cause = (error as Error).message.split('\n')[0];
    }
  }
  const news = `no Chromium could be started (${cause}). ${HOW_TO_ENABLE}`;
  if (env.SMCUT_REQUIRE_BROWSER === '1') throw new Error(`The browser tests are required, but ${news}`);
  process.stderr.write(`\nSKIPPED the browser tests: ${news}\n\n`);
  return undefined;
}
