// Keep siblings at one school without giving up stability, and see who moves for it.
import { Market } from '@smcut/lattice';
import { keepTogether } from '@smcut/siblings';

const market = Market.from({
  students: [
    { id: 'ana', preferences: ['north', 'south'] },
    { id: 'ben', preferences: ['south'] },
    { id: 'cy', preferences: ['south', 'north'] },
  ],
  schools: [
    { id: 'north', capacity: 1, priorities: ['cy', 'ana'] },
    { id: 'south', capacity: 2, priorities: ['ben', 'ana', 'cy'] },
  ],
});

const { groups, baseline, together, moved } = await keepTogether(market, [['ana', 'ben']]);

console.log(
  `Families together: ${together} of ${groups}, against ${baseline} in the student-optimal matching`,
);
for (const { student, from, to } of moved) console.log(`  ${student} moves from ${from} to ${to}`);
