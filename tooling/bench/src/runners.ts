// Ways to run something once, in a process of its own, and measure it.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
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

const trialAfter =
  (warmUpMs: number) =>
  <Name extends keyof typeof trials>(name: Name, ...given: Parameters<(typeof trials)[Name]>): Runner =>
    printedBy(process.execPath, [
      '--expose-gc',
      here('child.js'),
      name,
      JSON.stringify(given),
      `${warmUpMs}`,
    ]);

/** Times a first call, compilation included. */
export const trial = trialAfter(0);
/** Times a call after a second of others, as a server would see it. */
export const warmTrial = trialAfter(1000);

/** Words for Node that make it tell its peak memory. */
export const PEAK = ['--import', new URL('peak.js', import.meta.url).href];

function runNode(words: string[]): { output: string; peakMiB?: number } {
  const { status, output } = spawnSync(process.execPath, words, {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
    // Settings such as extra certificates slow Node's start, which would flatter a ratio to it.
    env: {},
  });
  if (status !== 0) throw new Error(`node ${words.join(' ')} failed: ${output[2]}`);
  return { output: output[1] ?? '', peakMiB: output[3] ? Number(output[3]) : undefined };
}

/** Times a whole run of Node, from launch to exit. */
export function wholeTime(words: string[]): Runner {
  return () => {
    const began = performance.now();
    const { peakMiB } = runNode(words);
    return { ms: performance.now() - began, peakMiB };
  };
}

export const command = here('../../../apps/cli/dist/smcut.js');

/** Times a whole command that writes its seats to a CSV file. The value tells one set of seats from another. */
export function seatsTime(words: string[], out: string): Runner {
  const run = wholeTime([...PEAK, command, ...words, '--out', out]);
  return () => {
    const measured = run();
    const seats = readFileSync(out, 'utf8').match(/^[^,\n]*,[^,\n]*/gm) ?? [];
    return { ...measured, value: createHash('sha256').update(seats.join('\n')).digest().readUInt32BE() };
  };
}

/** The command's own clock, from integer lists to the checked answer. The peak is that of the whole run. */
export function solveTime(words: string[]): Runner {
  return () => {
    const { output, peakMiB } = runNode([...PEAK, command, ...words, '--json', '--timings']);
    const { timings, value, values } = JSON.parse(output);
    return { ms: timings.solveMs, value: value ?? values[0], peakMiB };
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
