// Seat more students by using the ties that a lottery throws away.
import { Market, type Matching, studentOptimalMatching } from '@smcut/lattice';
import { improve, mostPlaced } from '@smcut/ties';

// An inner list is a tie.
const market = Market.from(
  {
    students: [
      { id: 'ana', preferences: [['north', 'south']] },
      { id: 'ben', preferences: ['north'] },
      { id: 'cy', preferences: ['east', 'west'] },
      { id: 'dee', preferences: ['east'] },
    ],
    schools: [
      { id: 'north', priorities: [['ana', 'ben']] },
      { id: 'south', priorities: ['ana'] },
      { id: 'east', priorities: [['cy', 'dee']] },
      { id: 'west', priorities: ['cy'] },
    ],
  },
  { tieBreak: 'listed' },
);

const seats = (matching: Matching): string =>
  market.studentIds.map((id) => `${id} ${matching.schoolOf(id) ?? '-'}`).join(', ');

const lottery = studentOptimalMatching(market);
console.log(`lottery: ${seats(lottery)}`);

const { matching, gained } = improve(lottery);
console.log(`improved: ${seats(matching)}; ${gained.join(', ')} gained and nobody lost`);

// This seats dee too, at the price of cy's first choice.
const most = await mostPlaced(market);
console.log(`most placed: ${seats(most.matching)}; ${most.optimal ? 'proven' : 'not proven'}`);
