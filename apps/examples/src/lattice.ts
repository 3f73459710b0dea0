// Every stable matching of a small market, and why another matching is not stable.
import { checkStability, Market, Matching, Sublattice } from '@smcut/lattice';

const market = Market.from({
  students: [
    { id: 'ana', preferences: ['north', 'east', 'south'] },
    { id: 'ben', preferences: ['east', 'south', 'north'] },
    { id: 'cy', preferences: ['south', 'north', 'east'] },
  ],
  schools: [
    { id: 'north', priorities: ['ben', 'cy', 'ana'] },
    { id: 'east', priorities: ['cy', 'ana', 'ben'] },
    { id: 'south', priorities: ['ana', 'ben', 'cy'] },
  ],
});

const lattice = Sublattice.of(market);
console.log(`${lattice.count().count} stable matchings, from the students' best to the schools':`);
for (const matching of lattice)
  console.log(`  ${market.studentIds.map((id) => `${id} at ${matching.schoolOf(id)}`).join(', ')}`);

const proposal = Matching.from(market, [
  { student: 'ana', school: 'north' },
  { student: 'ben', school: 'south' },
  { student: 'cy', school: 'east' },
]);
for (const { student, school } of checkStability(proposal).blockingPairs)
  console.log(`The proposal is not stable: ${student} and ${school} would rather be together.`);
