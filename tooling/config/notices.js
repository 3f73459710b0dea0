import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** @param {string} folder Of an installed package. */
function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`==== ${name} ${version} (${license}) ====`, ...texts].join('\n\n');
}

/**
 * Writes the licences of the libraries in a bundle beside it, as those licences ask.
 * @type {import('esbuild').Plugin}
 */
export const thirdPartyNotices = {
  name: 'third-party-notices',
  setup({ initialOptions: { outdir }, onEnd }) {
    onEnd(({ metafile }) => {
      if (!metafile) return;
      const folders = Object.keys(metafile.inputs).flatMap(
        (path) => /^(?!\(disabled\)).*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
      );
      const notices = [...new Set(folders)].sort().map(noticeOf);
      mkdirSync(outdir, { recursive: true });
      writeFileSync(join(outdir, 'third-party-notices.txt'), `${notices.join('\n\n\n')}\n`);
    });
  },
};
