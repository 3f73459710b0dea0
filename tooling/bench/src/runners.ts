// Ways to run something once, in a process of its own, and measure it.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Finding, trials } from './trials.js';

export interface Measurement extends Partial<Finding> {
  readonly ms: number;
  readonly peakMiB?: number;
}

export type Runner = () => Measurement;

export const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const printedBy =
  (program: string, words: string[]): Runner =>
  () =>
    JSON.parse(execFileSync(program, words, { encoding: 'utf8' }));

export function trial<Name extends keyof typeof trials>(
  name: Name,
  ...given: Parameters<(typeof trials)[Name]>
): Runner {
  return printedBy(process.execPath, ['--expose-gc', here('child.js'), name, JSON.stringify(given)]);
}

/** Times a whole run of Node, from launch to exit. */
export function node(words: string[], { peak = false } = {}): Runner {
  const preload = peak ? ['--import', new URL('peak.js', import.meta.url).href] : [];
  return () => {
    const began = performance.now();
    const { status, output } = spawnSync(process.execPath, [...preload, ...words], {
      stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    });
    const ms = performance.now() - began;
    if (status !== 0) throw new Error(`node ${words.join(' ')} ended with status ${status}`);
    return { ms, peakMiB: peak ? Number(String(output[3])) : undefined };
  };
}

/** Compiles a C++ driver into `folder`. Returns null, with a notice, if that cannot be done. */
export function driver(
  name: string,
  debianPackage: string,
  folder: string,
): ((graph: string) => Runner) | null {
  const program = join(folder, name);
  const { status } = spawnSync('g++', ['-O3', '-march=native', '-o', program, here(`../native/${name}.cpp`)]);
  if (status === 0) return (graph) => printedBy(program, [graph]);
  console.error(`Skipping ${name}: it needs g++ and the Debian package ${debianPackage}.`);
  return null;
}
