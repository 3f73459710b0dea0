// Let a student waive a priority that cannot help her, and see who gains by it.
import { Market } from '@smcut/lattice';
import { waive } from '@smcut/waivers';

const market = Market.from({
  students: { ana: ['north', 'south'], ben: ['south', 'north'], cy: ['north', 'east'] },
  schools: { north: ['ben', 'cy', 'ana'], south: ['ana', 'ben'], east: ['cy'] },
});

const { plain, top, passedOver } = waive(market, { consenting: ['cy'] });
for (const { student, school } of top) {
  const before = plain.schoolOf(student);
  console.log(
    before === school ? `${student} stays at ${school}` : `${student} moves from ${before} to ${school}`,
  );
}
for (const { student, school } of passedOver(top)) console.log(`${student} is passed over at ${school}`);
