/** Ranks, scores and tiers as the keys that lists are sorted by, and remarks on those that look amiss. */
import { type IdIndex, suggestion } from '../../build/ids.js';
import { quote, type Reporter } from '../../notes.js';
import type { ListContext } from '../../infer/context.js';
import { placeIn } from '../../infer/languages.js';
import type { Table } from '../../infer/table.js';

/** The sort key of a score, or NaN if the pair is unacceptable. */
export function scoreKey({ reporter }: Table, cell: string, score: number | undefined): number {
  if (score === undefined) reporter.error(`the score must be a number, not ${quote(cell)}`);
  else if (score < 0)
    reporter.warn('a negative score is read as a low one; only 0 and blank are unacceptable');
  return score ? -score : NaN;
}

/** The sort key of a rank, or NaN after an error. `certain` is whether a header says that it is one. */
export function rankKey(
  { reporter }: Table,
  cell: string,
  number: number | undefined,
  certain: boolean,
): number {
  const rank = number ?? placeIn(cell);
  if (rank === undefined || rank < 0) {
    reporter.error(`the rank must be a number from 1 up, not ${cell ? quote(cell) : 'blank'}`);
    return NaN;
  }
  // Halves are what a spreadsheet gives to tied places.
  if (!certain && (!Number.isInteger(2 * rank) || rank === 0.5)) {
    reporter.error(
      'fraction',
      () => `${quote(cell)} is not a rank; if higher numbers are better, add \`scores\``,
    );
  }
  return rank;
}

/** Says that numbers which no header explains were read as ranks, with a warning if few lists have a 1, or they look like ratings. */
export function noteRanksAssumed({ table }: ListContext, best: Float64Array, areRatings: boolean): void {
  const firsts = best.filter((rank) => rank <= 1).length;
  const lists = best.filter((rank) => rank < Infinity).length;
  const message = 'read the numbers as ranks, where 1 is best; if higher is better, add `scores`';
  table.reporter[areRatings || 4 * firsts < 3 * lists ? 'warn' : 'info'](message);
}

/** Tiers count before ranks and scores, which must be less than half of this. */
const TIER_SPAN = 2 ** 24;

export function keyWithTier(table: Table, tier: number | undefined, cell: string, key: number): number {
  if (tier === undefined)
    table.reporter.error(`the tier must be a number, not ${cell ? quote(cell) : 'blank'}`);
  else if (Math.abs(key) >= TIER_SPAN / 2 || !Number.isInteger(tier))
    table.reporter.error('beside ranks or scores, tiers must be whole, and the others below 8 million');
  return (tier ?? NaN) * TIER_SPAN + key;
}

/** A slip in a student's id makes a second student of one row, who then seldom has a first choice. */
export function noteMissingFirsts({ ids }: IdIndex, best: Float64Array, reporter: Reporter): void {
  let firsts = 0;
  for (let student = 0; student < best.length; student++) firsts += Number(best[student] === 1);
  if (2 * firsts <= ids.length || firsts === ids.length) return;
  best.forEach((rank, student) => {
    if (rank <= 1 || rank === Infinity) return;
    reporter.warn('no first', () => {
      const id = ids[student];
      return `the list of student ${quote(id)} starts at rank ${rank}${suggestion(id, ids.toSpliced(student, 1))}`;
    });
  });
}
