// The one entry for the browser tests, so that they share a browser and a server.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { preview, type PreviewServer } from 'vite';
import { afterAll, beforeAll, describe } from 'vitest';
import { startChromium } from './chromium.js';
import { testData } from './data.js';
import { type Open, opener } from './driver.js';
import { testFiles } from './files.js';
import { testKeeping } from './keeping.js';
import { testOpening } from './opening.js';
import { testPolicy } from './policy.js';
import { testProjects } from './projects.js';
import { testRounds } from './rounds.js';
import { testRules } from './rules.js';
import { testSeveral } from './several.js';
import { testUse } from './use.js';
import { testViews } from './views.js';
import { testWhatIf } from './what-if.js';

const root = join(import.meta.dirname, '..');
const chromium = await startChromium();

describe.skipIf(!chromium)('the built page', () => {
  let server: PreviewServer | undefined;
  let open: Open;

  beforeAll(async () => {
    if (!existsSync(join(root, 'dist/index.html')))
      throw new Error('The page is not built: run npm run build.');
    server = await preview({ root, preview: { port: 0 }, logLevel: 'silent' });
    if (chromium && server.resolvedUrls) open = await opener(chromium, server.resolvedUrls.local[0]);
  });

  afterAll(async () => {
    await chromium?.close();
    await server?.close();
  });

  const opening: Open = (options) => open(options);
  describe('Your data', () => testData(opening));
  describe('Your rules', () => testRules(opening));
  describe('The policy', () => testPolicy(opening));
  describe('Projects', () => testProjects(opening));
  describe('Several seats, periods and couples', () => testSeveral(opening));
  describe('What if', () => testWhatIf(opening));
  describe('The result and its changes', () => testRounds(opening));
  describe('Keeping', () => testKeeping(opening));
  describe('Opening', () => testOpening(opening));
  for (const suite of [testViews, testFiles, testUse]) suite(opening);
});
