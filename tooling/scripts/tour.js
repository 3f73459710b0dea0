// What `npm start` shows with no arguments: the example town, solved under each rule by the built command.
import { execFileSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { command, root } from './workspace.js';

const RULES = [
  { name: 'Deferred acceptance', flags: [] },
  { name: 'Best stable matching for families', flags: ['--objective', 'siblings'] },
  { name: 'Ties used, harming nobody', flags: ['--improve'] },
  { name: 'Ties used, placing the most', flags: ['--objective', 'most-placed,student-optimal'] },
  { name: 'Sibling priority', flags: ['--sibling-priority'] },
];
const HEADINGS = ['', 'Placed', 'First choices', 'Families together', 'Worse off'];

/** @param {{ fromRank: number, toRank: number }} move */
const isWorse = ({ fromRank, toRank }) => toRank > fromRank;

/**
 * @param {string[][]} rows The first column is text, and the others are numbers.
 * @returns {string[]}
 */
function aligned(rows) {
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join('  '),
  );
}

/** @returns {string} */
export function tour() {
  const town = relative('.', join(root, 'apps/cli/examples/town')) || '.';
  const results = RULES.map(({ flags }) => {
    const words = [command, 'solve', town, '--json', ...flags];
    return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8', stdio: 'pipe' }));
  });
  const table = aligned([
    HEADINGS,
    ...results.map(({ standing, moved }, index) =>
      [
        RULES[index].name,
        standing.matched,
        standing.rankCounts[0],
        standing.siblingsTogether,
        moved.filter(isWorse).length,
      ].map(String),
    ),
  ]);
  const { students, schools, seats } = results[0].market;
  return [
    `A made-up town: ${students} children, and ${seats} seats at ${schools} schools, with tiers, ties and siblings.`,
    '',
    ...table,
    '',
    'The first row is what other tools give. To see a row in full, with who moved:',
    ...RULES.map(({ flags }) => ['  npm start -- solve', town, ...flags].join(' ')),
    '',
    'For your own files without a terminal, serve the page: npm run web',
  ].join('\n');
}
