// What `npm start` shows with no arguments: the example town under each rule, and a district under its policy file.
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

/** @param {string} name */
const example = (name) => relative('.', join(root, 'apps/cli/examples', name)) || '.';

/** @param {string[]} words */
const solve = (words) =>
  JSON.parse(
    execFileSync(process.execPath, [command, 'solve', ...words, '--json'], {
      encoding: 'utf8',
      stdio: 'pipe',
    }),
  );

/** @returns {string[]} */
function district() {
  const words = [example('riverside'), '--policy', example('riverside.yaml')];
  const waiving = [...words, '--waivers', 'consenting'];
  const [{ market, policy, standing, fallback }, { waivers }] = [solve(words), solve(waiving)];
  /** @param {{ name: string }[]} rules */
  const named = (rules) => rules.map(({ name }) => `"${name}"`).join(', then ');
  return [
    `A made-up district of ${market.students} children states its rules in a policy file:`,
    `  ${named(policy.priority)}, with seats held for ${named(policy.reserves)}.`,
    `  ${standing.rankCounts[0]} get their first choice, and ${fallback.length} who are left over get the nearest free seat.`,
    `  With waivers, ${waivers.gained.length} get a better school and ${waivers.lost.length} a worse one.`,
    ...[words, waiving].map((each) => ['  npm start -- solve', ...each].join(' ')),
  ];
}

/** @returns {string} */
export function tour() {
  const town = example('town');
  const results = RULES.map(({ flags }) => solve([town, ...flags]));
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
    ...district(),
    '',
    'For your own files without a terminal, serve the page: npm run web',
  ].join('\n');
}
