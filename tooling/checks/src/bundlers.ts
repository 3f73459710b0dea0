// Bundles a user's program for a browser, with no setting that could mend an import.
import { dirname, join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { attempt } from './shell.js';
import { root } from './workspace.js';

export interface Bundle {
  readonly code: string;
  /** The installed packages that it read. */
  readonly packages: readonly string[];
  readonly warnings: readonly string[];
}

export async function withEsbuild(entry: string, options: BuildOptions = {}): Promise<Bundle> {
  const { metafile, outputFiles, warnings } = await build({
    ...options,
    entryPoints: [entry],
    absWorkingDir: dirname(entry),
    bundle: true,
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  return {
    code: outputFiles[0].text,
    packages: [...new Set(packages)],
    warnings: warnings.map(({ text }) => text),
  };
}

/**
 * Builds the page in `folder` into its `dist`. Vite does not fail on a Node built-in, but leaves a stub that
 * fails in the browser, so this returns its warnings of those.
 */
export async function withVite(folder: string): Promise<string[]> {
  const { status, stderr } = await attempt([join(root, 'node_modules/.bin/vite'), 'build'], folder);
  if (status !== 0) throw new Error(stderr);
  return stderr.split('\n').filter((line) => line.includes('externalized'));
}
