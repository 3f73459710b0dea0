// Treat both sides alike: an NP-hard objective, solved with a proof of optimality.
import { equalSides, minimizeExactly } from '@smcut/exact';
import { Market, studentOptimalMatching } from '@smcut/lattice';

// A ring of five, in which each school likes best the student who likes it least.
const ring = [0, 1, 2, 3, 4];
const around = (prefix: string, first: number): string[] =>
  ring.map((i) => prefix + ((first + i) % ring.length));
const market = Market.from({
  students: ring.map((i) => ({ id: `student${i}`, preferences: around('school', i) })),
  schools: ring.map((i) => ({ id: `school${i}`, priorities: around('student', i + 1) })),
});

const gap = equalSides();
const best = await minimizeExactly(market, gap, { timeLimit: 10 });

console.log(
  `Student-optimal: the sides' sums of ranks differ by ${gap.evaluate(studentOptimalMatching(market))}`,
);
console.log(`Best: they differ by ${best.values[0]}, ${best.optimal ? 'proven optimal' : 'not proven'}`);
console.log(`Students' ranks: ${market.studentIds.map((id) => best.matching.rankOf(id)).join(' ')}`);
