// Balance a student attribute across schools: any cost of a school's whole roster can be minimised exactly.
import { Market, type Matching, studentOptimalMatching } from '@smcut/lattice';
import { minimize, rosterCost, studentOptimal } from '@smcut/representability';

const market = Market.from({
  students: [
    { id: 'ana', preferences: ['hill', 'river'] },
    { id: 'ben', preferences: ['hill', 'river'] },
    { id: 'cy', preferences: ['river', 'hill'] },
    { id: 'dee', preferences: ['river', 'hill'] },
  ],
  schools: [
    { id: 'hill', capacity: 2, priorities: ['cy', 'dee', 'ana', 'ben'] },
    { id: 'river', capacity: 2, priorities: ['ana', 'ben', 'cy', 'dee'] },
  ],
});

const lowIncome = new Set(['cy', 'dee']);
const shareOf = (students: readonly string[]): number =>
  students.filter((student) => lowIncome.has(student)).length / Math.max(1, students.length);
const target = shareOf(market.studentIds);

const imbalance = rosterCost((roster) => roster.length * Math.abs(shareOf(roster) - target));
// Among the most balanced stable matchings, take the best for students.
const best = minimize(market, [imbalance, studentOptimal()]);

function show(title: string, matching: Matching): void {
  console.log(`${title}: imbalance ${imbalance.evaluate(matching)}`);
  for (const school of market.schoolIds) {
    const roster = matching.studentsAt(school);
    console.log(`  ${school}: ${roster.join(' and ')}, ${100 * shareOf(roster)}% low-income`);
  }
}

show('Student-optimal', studentOptimalMatching(market));
show('Balanced', best.matching);
