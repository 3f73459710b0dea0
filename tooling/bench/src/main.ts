// Usage: npm run bench -- [GROUP...] [--runs N]. Prints a Markdown table, and fails if two answers differ.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Contest, groups } from './contests.js';
import type { Measurement } from './runners.js';

const rounded = (amount: number): string => amount.toLocaleString('en', { maximumSignificantDigits: 3 });

function describe({ ms, peakMiB, note }: Measurement): string {
  const time = ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
  return [time, peakMiB && `${rounded(peakMiB)} MiB`, note].filter(Boolean).join(', ');
}

/** The contestants take turns, so that a busy moment is shared. Each keeps its best run. */
function hold({ work, ours, peers = {}, sameAnswer }: Contest, runs: number): string[] {
  const entrants = [['smcut', ours] as const, ...Object.entries(peers)];
  const rounds = Array.from({ length: runs }, () => entrants.map(([name, run]) => ({ name, ...run() })));
  const byTime = (a: Measurement, b: Measurement): number => a.ms - b.ms;
  const [own, ...others] = entrants.map((_, i) => rounds.map((round) => round[i]).sort(byTime)[0]);
  const dissenter = sameAnswer && rounds.flat().find(({ value }) => value !== own.value);
  if (dissenter)
    throw new Error(`${work}: smcut found ${own.value}, and ${dissenter.name} ${dissenter.value}`);

  const [rival] = others.sort(byTime);
  if (!rival) return [work, describe(own), '', ''];
  const ratio =
    own.ms < rival.ms ? `${rounded(rival.ms / own.ms)}× faster` : `${rounded(own.ms / rival.ms)}× its time`;
  return [work, describe(own), `${rival.name}: ${describe(rival)}`, ratio];
}

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '5' } },
  allowPositionals: true,
  strict: false,
});
const understood = Object.keys(values).length === 1 && /^[1-9]\d*$/.test(String(values.runs));
if (!understood || !positionals.every((name) => Object.hasOwn(groups, name))) {
  console.error(`Usage: npm run bench -- [GROUP...] [--runs N]\nGroups: ${Object.keys(groups).join(', ')}`);
  process.exit(2);
}

const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
printRow(['Work', 'smcut', 'Beside', 'Ratio']);
printRow(['---', '---', '---', '---']);
const folder = mkdtempSync(join(tmpdir(), 'smcut-bench-'));
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(groups)) {
    for await (const contest of groups[name](folder))
      printRow(hold(contest, contest.runs ?? Number(values.runs)));
  }
} finally {
  rmSync(folder, { recursive: true });
}
