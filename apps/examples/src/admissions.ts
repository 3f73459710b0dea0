// Admit by tier and lottery number with a reserved seat, and then offer a declined seat down the waiting lists.
import { fill, marketFrom, waitlistsOf } from '@smcut/admissions';
import { studentOptimalMatching } from '@smcut/lattice';

const market = marketFrom({
  students: [
    { id: 'ana', preferences: ['north', 'south'], tier: 1, lottery: 40 },
    { id: 'ben', preferences: ['north', 'south'], tier: 2, lottery: 12 },
    { id: 'cy', preferences: ['north', 'south'], tier: 2, lottery: 77, groups: ['low-income'] },
    { id: 'dee', preferences: ['north', 'south'], tier: 2, lottery: 31 },
  ],
  schools: [
    { id: 'north', capacity: 2, reserves: [{ group: 'low-income', seats: 1 }] },
    { id: 'south', capacity: 1 },
  ],
});

const matching = studentOptimalMatching(market);
for (const { school, waiting } of waitlistsOf(matching))
  console.log(`${school} admits ${matching.studentsAt(school).join(', ')}; waiting: ${waiting.join(', ')}`);

for (const { student, to, chain } of fill(matching, { declines: ['ana'] }).offers)
  console.log(
    `${student} is offered ${to}: ${chain.map((step) => `${step.student} ${step.cause}`).join(', ')}`,
  );
