// Objectives on the ranks that both sides get in matched pairs. None needs exponential weights.
import { ALWAYS, type Matching, type Sublattice } from '@smcut/lattice';
import { capRanks } from '../constraints.js';
import type { Term } from '../builder.js';
import type { Bottleneck, Profile } from '../model.js';

/** Item `i` counts the ranks of `i + 1` on both sides, up to the worst. */
function profileOf({ market, entries }: Matching): number[] {
  const counts: number[] = [];
  const count = (rank: number): void => {
    while (counts.length < rank) counts.push(0);
    counts[rank - 1]++;
  };
  entries.forEach((entry, student) => {
    if (entry < 0) return;
    count(market.studentRank(student, entry));
    count(market.schoolRank(entry));
  });
  return counts;
}

/** `sign` times the count of each rank that some rotation changes, best rank first. */
function rankCounts({ poset, market }: Sublattice, sign: number): Term[] {
  const changes = new Map<number, { gains: number[]; losses: number[] }>();
  const note = (kind: 'gains' | 'losses', move: number, entry: number): void => {
    for (const rank of [market.studentRank(poset.moveStudent[move], entry), market.schoolRank(entry)]) {
      const change = changes.get(rank) ?? { gains: [], losses: [] };
      changes.set(rank, change);
      change[kind].push(poset.moveRotation[move]);
    }
  };
  poset.moveFrom.forEach((entry, move) => note('losses', move, entry));
  poset.moveTo.forEach((entry, move) => note('gains', move, entry));
  const first = profileOf(poset.matchingOf(new Uint8Array(poset.count)));
  return [...changes]
    .sort(([a], [b]) => a - b)
    .map(([rank, { gains, losses }]) => ({
      name: `count of rank ${rank}`,
      evaluate: (matching) => sign * (profileOf(matching)[rank - 1] ?? 0),
      addTo(graph) {
        const { literals } = graph.lattice;
        graph.payWhen(ALWAYS, sign * (first[rank - 1] ?? 0));
        for (const rotation of gains) graph.payWhen(literals[rotation], sign);
        for (const rotation of losses) graph.payWhen(literals[rotation], -sign);
      },
    }));
}

/** The most first choices on both sides, then the most seconds, and so on. Its value counts each rank. */
export const rankMaximal = (): Profile => ({
  name: 'rank-maximal',
  evaluate: profileOf,
  levels: (lattice) => rankCounts(lattice, -1),
});

/** The fewest of the worst rank on both sides, then of the next worst, and so on. Its value counts each rank. */
export const generous = (): Profile => ({
  name: 'generous',
  evaluate: profileOf,
  levels: (lattice) => rankCounts(lattice, 1).reverse(),
  shortcut: minRegret(),
});

/** The worst rank on either side of a matched pair. */
export const minRegret = (): Bottleneck => ({
  name: 'min-regret',
  evaluate: (matching) => profileOf(matching).length,
  atMost: (limit) => capRanks({ students: limit, schools: limit }),
});
